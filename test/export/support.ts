import {join} from 'node:path'
import {assertExit, display, displayEnv, header, lavapipe, lavapipeEnv, needs} from '../support/index.js'
import {runCli, runProgram, tempFolder, validationLayer} from '../support/index.js'

export const STRICT = ['-std=c11', '-pedantic', '-Wall', '-Wextra', '-Werror']

export function needsToRunC() {
  needs(header('GLFW/glfw3.h'), header('vulkan/vulkan.h'), lavapipe, validationLayer, display)
}

/** lavapipe on the tests' display, with every check that the validation layer has for synchronization. */
export async function checkedEnv() {
  const checks = [
    'VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT',
    'VALIDATION_CHECK_ENABLE_SYNCHRONIZATION_VALIDATION_QUEUE_SUBMIT',
  ]
  return {...lavapipeEnv(), ...(await displayEnv()), VK_LAYER_ENABLES: checks.join(':')}
}

/** Exports with these flags and compiles. Returns the program's path. */
export async function buildExport(flags: string[], compilerArguments: string[] = []) {
  const folder = tempFolder()
  assertExit(await runCli(['export', folder, ...flags], {env: lavapipeEnv()}), 0)
  const args = [...STRICT, 'main.c', ...compilerArguments, '-o', 'triangle', '-lglfw', '-lvulkan']
  assertExit(await runProgram('cc', args, {cwd: folder}), 0)
  return join(folder, 'triangle')
}

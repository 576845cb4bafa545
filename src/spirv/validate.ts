import {InputError} from '../errors.js'
import {Instruction} from './instructions.js'
import type {Shader} from './load.js'
import {runProgram} from './programs.js'
import {toBytes} from './structure.js'

const LONGEST_COMPLAINT = 1000

/** An older spirv-val refuses a module for naming a source language that it has not heard of, such as Slang. */
function withoutLanguage(original: Uint32Array): Uint32Array {
  const words = original.slice()
  for (const instruction = new Instruction(words); instruction.next();) {
    if (instruction.name === 'OpSource') words[instruction.start] = 0
  }
  return words
}

/** Runs Khronos's validator, where it is installed. Drivers check nothing, and crash on a bad module. */
export function validate({path, words, reflection}: Shader): void {
  const target = Number(reflection.version.slice(2)) > 5 ? 'vulkan1.3' : 'vulkan1.2'
  // What these two allow depends on features of the GPU, which are checked apart.
  const args = ['--target-env', target, '--scalar-block-layout', '--allow-localsizeid', '-']
  const finished = runProgram('spirv-val', args, toBytes(withoutLanguage(words)))
  if (finished?.ending !== 'failed') return
  const complaint = finished.stderr.trim().replace(/^error: (line \d+: )?/, '')
  const hint = complaint.slice(0, LONGEST_COMPLAINT) || 'Compile it again.'
  throw new InputError('invalid-spirv', `spirv-val finds that "${path}" is not valid for Vulkan.`, hint)
}

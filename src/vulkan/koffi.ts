import {existsSync} from 'node:fs'
import {join} from 'node:path'
import type * as Koffi from 'koffi'
import {Refusal} from '../errors.js'
import {once, requirePackage} from '../lazy.js'

// koffi runs each call on a stack of its own. Drivers compile shaders there, so give them what a C program has.
const STACK_SIZE = 8 * 1024 * 1024

/** koffi's entry point takes longer to pick its binary than the binary takes to load, so the usual one is tried first. */
function loadGlibcBinary(): unknown {
  const modules = requirePackage.resolve.paths('koffi')?.find((folder) => existsSync(join(folder, 'koffi')))
  if (process.platform !== 'linux' || !modules) return undefined
  try {
    return requirePackage(join(modules, `@koromix/koffi-linux-${process.arch}/linux_${process.arch}/koffi.node`))
  } catch {
    return undefined
  }
}

export const koffi = once((): typeof Koffi => {
  if (!process.arch.includes('64')) {
    throw new Refusal('unsupported-platform', `vkcli cannot run on ${process.arch}.`, 'Use a 64-bit build of Node.')
  }
  const loaded = (loadGlibcBinary() ?? requirePackage('koffi')) as typeof Koffi
  // It refuses to be configured again, and the head start may have been here first.
  if (loaded.config().sync_stack_size !== STACK_SIZE)
    loaded.config({sync_stack_size: STACK_SIZE, async_stack_size: STACK_SIZE})
  return loaded
})

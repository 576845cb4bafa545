import {constants} from 'node:fs'
import {once} from '../lazy.js'
import {loadLibrary} from './native.js'

const F_GETFL = 3
const F_SETFL = 4

/** Looks up what `leave` calls. That would wait for ever once another thread is stuck in loading a driver. */
export const prepareToLeave = once(() => {
  // Node's own options, such as a profiler, do their work in its shutdown.
  if (process.platform !== 'linux' || process.execArgv.length > 0 || process.env.NODE_V8_COVERAGE) return undefined
  const libc = loadLibrary(['libc.so.6'])?.library
  return (
    libc && {
      fflush: libc.func('int fflush(void *all)'),
      fcntl: libc.func('int fcntl(int descriptor, int command, int argument)') as (...args: number[]) => number,
      // Not `exit`, which would destroy V8's globals under its running threads.
      exit: libc.func('void _exit(int code)'),
    }
  )
})

/**
 * Ends the process at once, with `process.exitCode`. Node's own shutdown waits for V8's compiler threads, and now and
 * then for ever, when one of them is waiting for a garbage collection.
 */
export async function leave(): Promise<void> {
  const libc = prepareToLeave()
  if (!libc) return
  const {fflush, fcntl, exit} = libc
  // A failed write is reported a turn later.
  await new Promise((resolve) => setImmediate(resolve))
  process.emit('exit', Number(process.exitCode ?? 0))

  // Layers print through C's buffers.
  fflush(null)
  // Node makes a pipe non-blocking, and the next program to use it would not expect that.
  for (const descriptor of [0, 1, 2]) fcntl(descriptor, F_SETFL, fcntl(descriptor, F_GETFL, 0) & ~constants.O_NONBLOCK)
  exit(Number(process.exitCode ?? 0))
}

import {constants} from 'node:fs'
import {setImmediate as nextTurn} from 'node:timers/promises'
import {environmentIsFree} from './environment.js'
import {loadLibrary} from './native.js'

const F_GETFL = 3
const F_SETFL = 4

/**
 * Ends the process at once, with `process.exitCode`. Node's own shutdown waits for V8's compiler threads, and now and
 * then for ever, when one of them is waiting for a garbage collection.
 */
export async function leave(): Promise<void> {
  // Node's own options, such as a profiler, do their work in that shutdown.
  if (process.platform !== 'linux' || process.execArgv.length > 0 || process.env.NODE_V8_COVERAGE) return
  const libc = loadLibrary(['libc.so.6'])?.library
  if (!libc) return
  // A failed write is reported a turn later.
  await Promise.all([environmentIsFree(), nextTurn()])
  process.emit('exit', Number(process.exitCode ?? 0))

  // Layers print through C's buffers.
  libc.func('int fflush(void *all)')(null)
  // Node makes a pipe non-blocking, and the next program to use it would not expect that.
  const fcntl = libc.func('int fcntl(int descriptor, int command, int argument)') as (...args: number[]) => number
  for (const descriptor of [0, 1, 2]) fcntl(descriptor, F_SETFL, fcntl(descriptor, F_GETFL, 0) & ~constants.O_NONBLOCK)
  // Not `exit`, which would destroy V8's globals under its running threads.
  libc.func('void _exit(int code)')(Number(process.exitCode ?? 0))
}

import {setImmediate as nextTurn} from 'node:timers/promises'
import {environmentIsFree} from './environment.js'
import {loadLibrary} from './native.js'

function flushed(stream: NodeJS.WriteStream): Promise<unknown> | undefined {
  return stream.writable && stream.writableLength > 0 ? new Promise((resolve) => stream.write('', resolve)) : undefined
}

/**
 * Ends the process with `process.exitCode`, through C's `exit`. Node's own shutdown waits for V8's compiler threads,
 * and now and then for ever, when one of them is waiting for a garbage collection.
 */
export async function leave(): Promise<void> {
  // Node's own options, such as a profiler, do their work in that shutdown.
  if (process.platform !== 'linux' || process.execArgv.length > 0 || process.env.NODE_V8_COVERAGE) return
  const exit = loadLibrary(['libc.so.6'])?.library.func('void exit(int code)')
  if (!exit) return
  // A failed write is reported a turn later.
  await Promise.all([environmentIsFree(), flushed(process.stdout), flushed(process.stderr), nextTurn()])
  process.emit('exit', Number(process.exitCode ?? 0))
  exit(Number(process.exitCode ?? 0))
}

import {clock} from './clock.js'
import {EXIT} from './errors.js'

// On Windows, SIGBREAK is Ctrl-Break, and SIGHUP the closing of the console.
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const

// `npm start` passes on a Ctrl-C that the terminal has already delivered, so an echo is not a second request.
const ECHO_MILLISECONDS = 1000

let current: (() => void) | undefined

function listen(action: 'on' | 'off', listener?: () => void): void {
  if (listener) for (const name of SIGNALS) process[action](name, listener)
}

/** With no listener left, an echo that comes during the last words would kill the process. */
function ignoreEchoes(): void {
  const ignore = (): void => undefined
  listen('on', ignore)
  setTimeout(() => listen('off', ignore), ECHO_MILLISECONDS).unref()
}

/** While `work` runs, Ctrl-C aborts its signal so that it can tear down. A second Ctrl-C does not wait for that. */
export async function withInterrupts<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController()
  let firstAt: number | undefined
  const interrupt = (): void => {
    firstAt ??= clock()
    if (clock() - firstAt > ECHO_MILLISECONDS) process.exit(EXIT.interrupted)
    controller.abort()
  }
  listen('on', (current = interrupt))
  try {
    return await work(controller.signal)
  } finally {
    if (controller.signal.aborted) ignoreEchoes()
    listen('off', interrupt)
    current = undefined
  }
}

/** No listener runs while a native call hangs. So during `work`, Ctrl-C kills the process, as it would a C program. */
export async function killably<T>(work: () => Promise<T>): Promise<T> {
  listen('off', current)
  try {
    return await work()
  } finally {
    listen('on', current)
  }
}

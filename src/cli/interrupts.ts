import {clock} from '../clock.js'
import {EXIT} from '../errors.js'

// On Windows, SIGBREAK is Ctrl-Break, and SIGHUP the closing of the console.
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const

// `npm start` passes on a Ctrl-C that the terminal has already delivered, so an echo is not a second request.
const ECHO_MILLISECONDS = 1000

/** With no listener left, an echo that comes during the last words would kill the process. */
function ignoreEchoes(): void {
  const ignore = (): void => undefined
  for (const name of SIGNALS) {
    process.on(name, ignore)
    setTimeout(() => process.off(name, ignore), ECHO_MILLISECONDS).unref()
  }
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
  for (const name of SIGNALS) process.on(name, interrupt)
  try {
    return await work(controller.signal)
  } finally {
    if (controller.signal.aborted) ignoreEchoes()
    for (const name of SIGNALS) process.off(name, interrupt)
  }
}

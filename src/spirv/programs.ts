import {childEnvironment} from '../child-environment.js'
import {Interrupted, systemCodeOf} from '../errors.js'

export const PATIENCE_SECONDS = 30

export interface Finished {
  ending: 'passed' | 'failed' | 'crashed' | 'hung'
  /** The signal or the exit code. */
  cause: string
  stdout: Buffer
  stderr: string
}

/** Runs a program to its end, with a time limit. Undefined if it is not installed. */
export function runProgram(
  command: string,
  args: string[],
  input: string | Uint8Array,
  variables: Record<string, string> = {},
): Finished | undefined {
  const {spawnSync} = process.getBuiltinModule('node:child_process')
  const {error, status, signal, stdout, stderr} = spawnSync(command, args, {
    input,
    env: childEnvironment(variables),
    timeout: 1000 * PATIENCE_SECONDS,
    killSignal: 'SIGKILL',
    maxBuffer: Infinity,
    windowsHide: true,
  })
  if (status === null && signal === null) return undefined
  if (signal === 'SIGINT') throw new Interrupted()
  // Windows has no signals, and reports a crash as an exit code far above any that a program chooses.
  const failure = status === null || status > 255 ? 'crashed' : 'failed'
  const ending = systemCodeOf(error) === 'ETIMEDOUT' ? 'hung' : status === 0 ? 'passed' : failure
  return {ending, cause: signal ?? `exit code ${status}`, stdout, stderr: stderr.toString()}
}

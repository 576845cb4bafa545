import {resolve} from 'node:path'
import {InputError} from '../errors.js'
import {checkWritable, followLinks, isStream} from '../files/write.js'
import {sessionPath} from '../session/store.js'
import {startTrace} from '../trace/start.js'

export interface TraceFlags {
  trace?: boolean
  'trace-file'?: string
  session?: string
  output?: unknown
}

function refuseToOverwrite(file: string, {session, output}: TraceFlags): void {
  checkWritable(file)
  if (isStream(file)) return
  const isSame = (other: unknown): boolean =>
    typeof other === 'string' && followLinks(resolve(other)) === followLinks(resolve(file))
  const what = isSame(sessionPath(session)) ? 'the session file' : isSame(output) && 'the --output'
  if (what) throw new InputError('same-file', `the --trace-file "${file}" is also ${what}.`, 'Name another file.')
}

/** Returns the function that ends the trace. */
export function startTraceFor(flags: TraceFlags): () => void {
  const file = flags['trace-file']
  if (file !== undefined) refuseToOverwrite(file, flags)
  return startTrace({toTerminal: flags.trace, file})
}

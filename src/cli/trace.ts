import {refuseSameFile} from '../files/same-file.js'
import {checkWritable} from '../files/write.js'
import {sessionPath} from '../session/store.js'
import {startTrace} from '../trace/start.js'

export interface TraceFlags {
  trace?: boolean
  'trace-file'?: string
  session?: string
  output?: unknown
}

/** Returns the function that ends the trace. */
export function startTraceFor(flags: TraceFlags): () => void {
  const file = flags['trace-file']
  if (file !== undefined) {
    checkWritable(file)
    refuseSameFile('--trace-file', file, {'the session file': sessionPath(flags.session), 'the --output': flags.output})
  }
  return startTrace({toTerminal: flags.trace, file})
}

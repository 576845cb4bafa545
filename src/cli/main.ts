import {COMMANDS} from '../../commands/index.js'
import {Interrupted} from '../errors.js'
import {hasFlag} from './argv.js'
import {BaseCommand} from './base-command.js'
import {reportFailure} from './failure.js'
import {readRequest} from './find-command.js'
import {withInterrupts} from './interrupts.js'
import {printJson} from './json.js'

async function runCommand(id: string, argv: string[], signal: AbortSignal): Promise<number> {
  const {default: commandClass} = await (COMMANDS[id] as (typeof COMMANDS)[string])()
  const command = BaseCommand.create(commandClass, id, argv, signal)
  const result: unknown = await command.run().finally(() => command.endTrace?.())
  if (signal.aborted) throw new Interrupted()
  if (command.jsonEnabled()) printJson(result)
  return command.exitCode
}

/** Runs a command line, and returns its exit code. */
export async function main(argv: string[]): Promise<number> {
  const asJson = hasFlag(argv, '--json')
  try {
    const request = readRequest(argv)
    if (request.kind === 'run') return await withInterrupts((signal) => runCommand(request.id, request.argv, signal))
    const {runBuiltIn} = await import('./built-ins.js')
    await runBuiltIn(request, asJson)
    return 0
  } catch (error) {
    return reportFailure(error, asJson)
  }
}

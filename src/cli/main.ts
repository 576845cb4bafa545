import {awaitBeforeChanging} from '../vulkan/environment.js'
import {hasFlag} from './argv.js'
import {readRequest} from './find-command.js'

export {leave} from '../vulkan/leave.js'

/** Runs a command line, and returns its exit code. Each path imports only what it needs. */
export async function main(argv: string[], headStart?: Promise<void>): Promise<number> {
  const asJson = hasFlag(argv, '--json')
  if (headStart) awaitBeforeChanging(headStart)
  try {
    const request = readRequest(argv)
    if (request.kind === 'run') return await (await import('./run-command.js')).runCommand(request.id, request.argv)
    await (await import('./built-ins.js')).runBuiltIn(request, asJson)
    return 0
  } catch (error) {
    return (await import('./failure.js')).reportFailure(error, asJson)
  }
}

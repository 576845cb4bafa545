import {existsSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'
import type {Command} from '@oclif/core'
import {InputError, messageOf} from '../errors.js'
import type {Choice} from '../session/choice.js'
import {print} from '../ui/index.js'
import {bashCompletion} from './bash-completion.js'
import type {Request} from './find-command.js'
import {printJson} from './json.js'
import {readManifest} from './manifest.js'
import {overview} from './overview.js'

async function help(subject: string | undefined, asJson: boolean): Promise<void> {
  const id = subject === undefined || ['help', 'version'].includes(subject) ? undefined : subject.replaceAll(' ', ':')
  if (asJson) await (await import('./help.js')).showHelpAsJson(id)
  else if (id) await (await import('./help.js')).showHelp(id)
  else print(overview())
}

function showVersion(asJson: boolean): void {
  const {version} = readManifest()
  const [platform, node] = [`${process.platform}-${process.arch}`, process.version]
  if (asJson) printJson({version, platform, node})
  else print(`vkcli/${version} ${platform} node-${node}`)
}

/** oclif completes a flag's `options`. Its parser would refuse every other spelling, so only completion gets them. */
function offerCompletions(commands: Command.Loadable[]): void {
  for (const flag of commands.flatMap(({flags}) => Object.values(flags))) {
    if (flag.type === 'option') flag.options ??= (flag as Pick<Choice, 'completions'>).completions?.()
  }
}

async function runAutocomplete([first = '', ...rest]: string[]): Promise<void> {
  const config = await (await import('./oclif-config.js')).loadConfig()
  offerCompletions(config.commands)
  const isSubcommand = config.findCommand(`${first}:${rest[0]}`) !== undefined
  try {
    await (isSubcommand ? config.runCommand(`${first}:${rest[0]}`, rest.slice(1)) : config.runCommand(first, rest))
  } catch (error) {
    if (!(error instanceof Error && 'oclif' in error)) throw error
    const [reason] = messageOf(error).split('\n')
    throw new InputError('bad-usage', `autocomplete refused: ${reason}.`, 'Try: vkcli autocomplete --help')
  }
  const script = join(config.cacheDir, 'autocomplete/functions/bash/vkcli.bash')
  if (existsSync(script)) writeFileSync(script, bashCompletion(config.commands.filter(({hidden}) => !hidden)))
}

export async function runBuiltIn(request: Exclude<Request, {kind: 'run'}>, asJson: boolean): Promise<void> {
  if (request.kind === 'version') showVersion(asJson)
  else if (request.kind === 'help') await help(request.subject, asJson)
  else await runAutocomplete(request.argv)
}

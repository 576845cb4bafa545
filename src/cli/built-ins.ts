import {CommandHelp, Help, type Command, type Config} from '@oclif/core'
import {InputError, messageOf} from '../errors.js'
import {STAGE_NAMES} from '../session/choice.js'
import {heading, nextStep, paragraph, print, section, sections, style, table, type Block} from '../ui/index.js'
import {write} from '../ui/output.js'
import type {Request} from './find-command.js'
import {printJson} from './json.js'
import {loadConfig, readPackage} from './oclif-config.js'

/** Keeps the flags in the order that they were declared in, so that a command's own come first. */
class OrderedCommandHelp extends CommandHelp {
  protected override groupFlags(flags: Command.Flag.Any[]): ReturnType<CommandHelp['groupFlags']> {
    const order = Object.keys(this.command.flags)
    return super.groupFlags(flags.toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name)))
  }
}

class OrderedHelp extends Help {
  protected override CommandHelpClass = OrderedCommandHelp

  protected override log(...lines: string[]): void {
    write('stdout', `${lines.join(' ')}\n`)
  }
}

function commandList(commands: Command.Loadable[]): Block {
  const rows = commands.map(({id, summary, description}) => [
    style.code(id.replaceAll(':', ' ').padEnd('session reset'.length)),
    summary ?? description ?? '',
  ])
  return table(rows, {indent: 4})
}

/** The stages in their order, where oclif would sort them by name. */
function overview(config: Config): Block {
  const visible = config.commands.filter(({hidden}) => !hidden)
  const isStage = ({id}: Command.Loadable): boolean => STAGE_NAMES.some((name) => name === id)
  return sections(
    [heading(`vkcli ${config.version}`), paragraph(`${config.pjson.description}.`, 0)],
    'Usage: vkcli [COMMAND] [FLAGS]     With no command, it starts the tour.',
    section('The ten stages. Each performs those before it.', commandList(visible.filter(isStage))),
    section('Other commands', commandList(visible.filter((command) => !isStage(command)))),
    nextStep('vkcli', ['or', 'vkcli COMMAND --help']),
  )
}

async function showHelp(subject: string | undefined, asJson: boolean): Promise<void> {
  const config = await loadConfig()
  const id = subject === undefined || ['help', 'version'].includes(subject) ? undefined : subject.replaceAll(' ', ':')
  if (asJson) {
    const wanted = config.commands.filter((each) => !each.hidden && (!id || `${each.id}:`.startsWith(`${id}:`)))
    const commands = wanted.map(({id, summary, args, flags}) => ({name: id.replaceAll(':', ' '), summary, args, flags}))
    printJson({commands})
  } else if (id) await new OrderedHelp(config, {maxWidth: Math.min(100, process.stdout.columns || 80)}).showHelp([id])
  else print(overview(config))
}

function showVersion(asJson: boolean): void {
  const {name, version} = readPackage()
  const [platform, node] = [`${process.platform}-${process.arch}`, process.version]
  if (asJson) printJson({version, platform, node})
  else print(`${name}/${version} ${platform} node-${node}`)
}

async function runAutocomplete([first = '', ...rest]: string[]): Promise<void> {
  const config = await loadConfig()
  const isSubcommand = config.findCommand(`${first}:${rest[0]}`) !== undefined
  try {
    await (isSubcommand ? config.runCommand(`${first}:${rest[0]}`, rest.slice(1)) : config.runCommand(first, rest))
  } catch (error) {
    if (!(error instanceof Error && 'oclif' in error)) throw error
    const [reason] = messageOf(error).split('\n')
    throw new InputError('bad-usage', `autocomplete refused: ${reason}.`, 'Try: vkcli autocomplete --help')
  }
}

export async function runBuiltIn(request: Exclude<Request, {kind: 'run'}>, asJson: boolean): Promise<void> {
  if (request.kind === 'version') showVersion(asJson)
  else if (request.kind === 'help') await showHelp(request.subject, asJson)
  else await runAutocomplete(request.argv)
}

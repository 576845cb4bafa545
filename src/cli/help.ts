import {CommandHelp, Help, type Command} from '@oclif/core'
import {write} from '../ui/output.js'
import {printJson} from './json.js'
import {loadConfig} from './oclif-config.js'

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

/** `id` is oclif's, with a colon between words. */
export async function showHelp(id: string): Promise<void> {
  await new OrderedHelp(await loadConfig(), {maxWidth: Math.min(100, process.stdout.columns || 80)}).showHelp([id])
}

/** With no `id`, every command. */
export async function showHelpAsJson(id?: string): Promise<void> {
  const config = await loadConfig()
  const wanted = config.commands.filter((each) => !each.hidden && (!id || `${each.id}:`.startsWith(`${id}:`)))
  const commands = wanted.map(({id, summary, description, args, flags}) => ({
    name: id.replaceAll(':', ' '),
    summary: summary ?? description,
    args,
    flags,
  }))
  printJson({commands})
}

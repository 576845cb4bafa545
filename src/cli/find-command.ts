import {COMMANDS} from '../../commands/index.js'
import {InputError} from '../errors.js'
import {closest} from '../text/suggest.js'
import {asksForHelp} from './argv.js'

export type Request =
  | {kind: 'run'; id: string; argv: string[]}
  | {kind: 'help'; subject?: string}
  | {kind: 'version'}
  | {kind: 'autocomplete'; argv: string[]}

const DEFAULT_COMMAND = 'tour'
const BUILT_IN = ['help', 'version', 'autocomplete']

function subcommandsOf(topic: string): string[] {
  return Object.keys(COMMANDS).filter((id) => id.startsWith(`${topic} `))
}

function unknownCommand(words: string, candidates: string[], otherwise: string): InputError {
  const [near] = closest(words, candidates)
  const hint = near ? `Did you mean: vkcli ${near}` : otherwise
  return new InputError('unknown-command', `there is no command "${words}".`, hint)
}

/** The command, or the topic such as `report`, that the first words name. */
function findSubject([first = '', second]: string[]): string {
  if (Object.hasOwn(COMMANDS, `${first} ${second}`)) return `${first} ${second}`
  const subcommands = subcommandsOf(first)
  if (subcommands.length > 0 && second !== undefined && !second.startsWith('-')) {
    throw unknownCommand(
      `${first} ${second}`,
      subcommands,
      `There are: ${[...(Object.hasOwn(COMMANDS, first) ? [first] : []), ...subcommands].join(', ')}`,
    )
  }
  if (subcommands.length > 0 || BUILT_IN.includes(first)) return first
  if (Object.hasOwn(COMMANDS, first) && !first.includes(' ')) return first
  const firstWords = Object.keys(COMMANDS).map((id) => id.replace(/ .*/, ''))
  throw unknownCommand(first, [...new Set(firstWords), ...BUILT_IN], 'Try: vkcli --help')
}

/** Flags that take no value may also stand before the command: `vkcli --json devices`. */
function commandFirst(argv: string[]): string[] {
  const start = argv.findIndex((word) => !['--json', '--validate', '--trace', '--help', '-h'].includes(word))
  if (start <= 0 || argv[start]?.startsWith('-')) return argv
  return [...argv.slice(start), ...argv.slice(0, start)]
}

export function readRequest(given: string[]): Request {
  const argv = commandFirst(given)
  const [first = '-', ...rest] = argv
  const wantsHelp = asksForHelp(argv)
  if (['--version', '-v', 'version'].includes(first)) return {kind: 'version'}
  if (first.startsWith('-')) return wantsHelp ? {kind: 'help'} : {kind: 'run', id: DEFAULT_COMMAND, argv}
  if (first === 'help') return {kind: 'help', subject: /^[^-]/.test(rest[0] ?? '') ? findSubject(rest) : undefined}
  if (/^autocomplete(:script|:create)?$/.test(first) && !wantsHelp) return {kind: 'autocomplete', argv}

  const id = findSubject(argv)
  if (wantsHelp) return {kind: 'help', subject: id}
  if (Object.hasOwn(COMMANDS, id)) return {kind: 'run', id, argv: argv.slice(id.split(' ').length)}
  throw new InputError('missing-command', `${id} needs a second word.`, `There are: ${subcommandsOf(id).join(', ')}`)
}

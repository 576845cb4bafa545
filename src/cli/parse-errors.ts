import {stripVTControlCharacters} from 'node:util'
import {CliError, InputError} from '../errors.js'
import {commandLine} from '../text/quote.js'
import {closest} from '../text/suggest.js'

/** What oclif's parser adds to its errors. Their classes are not exported. */
interface ParseError extends Error {
  flags?: string[]
  args?: (string | {name: string})[]
}

async function unknownFlag(given: string, known: string[], id: string, seeHelp: string): Promise<InputError> {
  const [flag = given] = given.split('=')
  const name = flag.replace(/^-+/, '')
  const {STAGES} = await import('../stages/index.js')
  const owner = STAGES.find(({choices}) => choices.some((choice) => choice.name === name))
  if (owner && !known.includes(name)) {
    const hint = `It is a choice of the ${owner.name} stage.\nTry: ${commandLine(owner.name, '--help')}`
    return new InputError('unknown-flag', `${id} does not take ${flag}.`, hint)
  }
  const [near] = closest(name, known)
  return new InputError('unknown-flag', `there is no flag ${flag}.`, near ? `Did you mean --${near}?` : seeHelp)
}

/** Turns a failure of oclif's parser into one of our errors. Anything else passes through. */
export async function explainParseError(error: unknown, id: string, flagNames: string[]): Promise<unknown> {
  if (!(error instanceof Error)) return error
  // oclif puts words of its own around whatever a flag's parser throws.
  const message = error.message.replace(/^Parsing --\S+ \n\t/, '').replace(/\nSee more help with --help$/, '')
  if (error instanceof CliError) return Object.assign(error, {message})
  if (!('oclif' in error)) return error

  const seeHelp = `Try: ${commandLine(...id.split(' '), '--help')}`
  const {flags: [flag] = [], args: [arg] = []} = error as ParseError
  if (flag !== undefined) return unknownFlag(flag, flagNames, id, seeHelp)
  if (typeof arg === 'string') return new InputError('unexpected-argument', `"${arg}" is not expected here.`, seeHelp)
  if (arg) return new InputError('missing-argument', `${id} needs ${arg.name.toUpperCase()}.`, seeHelp)
  const reason = toPlainReason(message)
  return new InputError('bad-usage', `${reason.charAt(0).toLowerCase()}${reason.slice(1)}.`, seeHelp)
}

function toPlainReason(message: string): string {
  return stripVTControlCharacters(message)
    .replace(/^The following errors? occurred:\s*/, '')
    .replace(/(--[\w-]+)(?:=.*)? cannot also be provided when using (--[\w-]+)/g, '$1 does not go with $2')
    .replace(/All of the following must be provided when using (--[\w-]+): /g, '$1 needs ')
    .replace(/\n\s*/g, '; ')
}

import type {DistinctQuestion} from 'inquirer'
import {Interrupted} from '../errors.js'
import {columns, isTerminal, render} from './output.js'
import {toPlain, truncate, wrap} from './text.js'

export interface Option<T> {
  label: string
  value: T
  /** Shown below the list while the cursor is on the option. */
  description?: string
  /** Why it cannot be picked. It is then greyed out. */
  unavailable?: string
}

export function canPrompt(): boolean {
  return process.stdin.isTTY && isTerminal('stdout')
}

const LONGEST_PAGE = 7

/** Ctrl-C, the end of input and the signal all end a prompt with `Interrupted`. */
async function ask<T>(question: DistinctQuestion<{answer: T}>, signal: AbortSignal | undefined): Promise<T> {
  const {default: inquirer} = await import('inquirer')
  try {
    const prompt = inquirer.createPromptModule({signal})
    return (await prompt<{answer: T}>([question])).answer
  } catch (error) {
    const wasEnded = error instanceof Error && ['ExitPromptError', 'AbortPromptError'].includes(error.name)
    throw wasEnded ? new Interrupted() : error
  }
}

interface InquirerChoice {
  value: number
  name: string
  description: string
  disabled: string | false
}

function toChoice({label, description = '', unavailable}: Option<unknown>, index: number): InquirerChoice {
  const lines = wrap(description, columns() - 1).map((line) => render(line))
  return {
    value: index,
    name: truncate(label, columns() - 3),
    description: lines.join('\n'),
    disabled: unavailable !== undefined && truncate(`(${unavailable})`, Math.max(12, columns() - 4 - label.length)),
  }
}

/** Enter alone takes the option at `initial`. */
export async function select<T>(message: string, options: Option<T>[], signal?: AbortSignal, initial = 0): Promise<T> {
  const choices = options.map(toChoice)
  const index = await ask<number>(
    {type: 'select', name: 'answer', message: toPlain(message), choices, default: initial, pageSize: LONGEST_PAGE},
    signal,
  )
  return (options[index] as Option<T>).value
}

export function input(message: string, initial: string, signal?: AbortSignal): Promise<string> {
  return ask<string>({type: 'input', name: 'answer', message: toPlain(message), default: toPlain(initial)}, signal)
}

export function confirm(message: string, initial: boolean, signal?: AbortSignal): Promise<boolean> {
  return ask<boolean>({type: 'confirm', name: 'answer', message: toPlain(message), default: initial}, signal)
}

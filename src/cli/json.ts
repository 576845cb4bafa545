import {write} from '../ui/output.js'
import {UNPRINTABLE} from '../ui/text.js'

function toJsonValue(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value)
  // JSON has no NaN or Infinity, and would write null for both.
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value
}

function escapeCharacter(character: string): string {
  return character === '\n' ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
}

/** JSON that is safe to show in a terminal: `JSON.stringify` alone lets the controls above 0x7e through. */
export function toJson(value: unknown): string {
  return JSON.stringify(value ?? {}, toJsonValue, 2).replace(UNPRINTABLE, escapeCharacter)
}

export function printJson(value: unknown): void {
  write('stdout', `${toJson(value)}\n`)
}

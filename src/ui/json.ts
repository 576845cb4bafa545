import {UNPRINTABLE} from './text.js'

function toJsonValue(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value)
  // JSON has no NaN or Infinity, and would write null for both.
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value
}

function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
}

/** JSON that is safe to show in a terminal: `JSON.stringify` alone lets the controls above 0x7e through. */
export function toJson(value: unknown, indent = 2): string {
  const json = JSON.stringify(value ?? {}, toJsonValue, indent)
  return json.replace(/[^\n -~]+/g, (beyondAscii) => beyondAscii.replace(UNPRINTABLE, escapeCharacter))
}

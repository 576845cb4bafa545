import {resolve} from 'node:path'
import {InputError} from '../errors.js'
import {followLinks, isStream} from './write.js'

/** Refuses to write `file` if it is one of `others`, which are keyed by what to call them. */
export function refuseSameFile(what: string, file: string, others: Record<string, unknown>): void {
  if (isStream(file)) return
  for (const [name, other] of Object.entries(others)) {
    if (typeof other !== 'string' || followLinks(resolve(other)) !== followLinks(resolve(file))) continue
    throw new InputError('same-file', `the ${what} "${file}" is also ${name}.`, 'Name another file.')
  }
}

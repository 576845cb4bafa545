import {toJson} from '../ui/json.js'
import {write} from '../ui/output.js'

export function printJson(value: unknown): void {
  write('stdout', `${toJson(value)}\n`)
}

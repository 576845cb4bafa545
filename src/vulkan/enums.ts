import {memoize} from '../lazy.js'
import type {Enums} from './generated/types.js'
import {registry} from './registry.js'
import type {EnumInfo} from './schema.js'

const infoOf = memoize((type: string): EnumInfo => {
  const info = registry.enums.get(type)
  return info.bitsType ? registry.enums.get(info.bitsType) : info
})

const namesOf = memoize(
  (type: string) => new Map(Object.entries(infoOf(type).values).map(([name, value]) => [value, name])),
)

/** Every value of an enum or a `*FlagBits` type, in the registry's order. */
export function enumNames<Type extends keyof Enums>(type: Type): Enums[Type][] {
  return Object.keys(infoOf(type).values) as Enums[Type][]
}

/** A value that is newer than the registry is named by its number. */
export function enumName(type: string, value: number): string {
  return namesOf(type).get(value) ?? String(value)
}

export function enumValue(type: string, name: string): number {
  const {values, valueAliases} = infoOf(type)
  const value = values[valueAliases?.[name] ?? name]
  if (typeof value === 'number') return value
  if (/^-?\d+$/.test(name)) return Number(name)
  throw new Error(`${name} is not a value of ${type}`)
}

export function flagNames(type: string, mask: number | bigint): string[] {
  const names: string[] = []
  // By its binary digits, since shifting a bigint makes a new one each time.
  const digits = mask.toString(2)
  for (let at = digits.indexOf('1'); at !== -1; at = digits.indexOf('1', at + 1)) {
    const bit = 2 ** (digits.length - 1 - at)
    names.unshift(namesOf(type).get(bit) ?? String(BigInt(bit)))
  }
  return names
}

export function flagMask(type: string, names: readonly string[]): bigint {
  let mask = 0n
  for (const name of names) mask |= BigInt(enumValue(type, name))
  return mask
}

const prefixOf = memoize((type: string): string => {
  const words = type.replace(/[A-Z]{2,}$/, '').replace(/(FlagBits|Flags)(\d?)$/, '$2')
  return `${words.replaceAll(/(?<=[a-z])(?=[A-Z\d])/g, '_').toUpperCase()}_`
})

/** A value as people say it: `fifo-relaxed` for `VK_PRESENT_MODE_FIFO_RELAXED_KHR`. Formats keep their capitals. */
export function shortName(type: keyof Enums, name: string): string {
  const prefix = prefixOf(type)
  const rest = name.startsWith(prefix) ? name.slice(prefix.length) : name.replace(/^VK_/, '')
  const bare = (type.includes('Flag') ? rest.replace(/_BIT(?=(_[A-Z]+)?$)/, '') : rest).replace(/_(KHR|EXT)$/, '')
  return type === 'VkFormat' ? bare : bare.toLowerCase().replaceAll('_', '-')
}

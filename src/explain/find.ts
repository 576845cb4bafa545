import {InputError} from '../errors.js'
import {once} from '../lazy.js'
import {didYouMean, hintOf, simplify} from '../text/suggest.js'
import {truncate} from '../ui/index.js'
import {enumName, registry, shortName, type Enums} from '../vulkan/index.js'
import type {Subject} from './explanation.js'
import {allNotes, noteOn} from './notes.js'

export const VERSION_NAMES = [0, 1, 2, 3, 4].map((minor) => `VK_VERSION_1_${minor}`)

const TABLES = [
  registry.commands,
  registry.structs,
  registry.enums,
  registry.handles,
  registry.values,
  registry.extensions,
  registry.others,
]
const EXAMPLES =
  'It takes a function, a struct, a member, a value, a result, an extension or a stage.\nTry: vkcli explain vkCreateInstance'

/** Stages and layers have notes, and are not in the registry. */
const notedNames = (): string[] => allNotes().flatMap(([name]) => (/\.|^[sp][A-Z]/.test(name) ? [] : name))

const allNames = once(() => [
  ...new Set([...notedNames(), ...VERSION_NAMES, ...TABLES.flatMap((table) => table.names())]),
])

/** For each name of a member or a parameter, the structs and functions that have one. */
const ownersByField = once(() => {
  const owners = new Map<string, string[]>()
  const add = (owner: string, fields: {name: string}[]): void => {
    for (const {name} of fields)
      owners
        .set(name, owners.get(name) ?? [])
        .get(name)
        ?.push(owner)
  }
  for (const {name, members} of registry.structs.all()) add(name, members)
  for (const {name, parameters} of registry.commands.all()) add(name, parameters)
  return owners
})

/** `vkFoo` and `VkFoo` may both exist, so the nearest spelling wins. */
function spelledLike(text: string, names: string[]): string | undefined {
  const [lower, simple] = [text.toLowerCase(), simplify(text)]
  if (names.includes(text)) return text
  return names.find((name) => name.toLowerCase() === lower) ?? names.find((name) => simplify(name) === simple)
}

function findName(text: string): Subject | undefined {
  const name = TABLES.some((table) => table.entry(text)) ? text : spelledLike(text, allNames())
  return name === undefined ? undefined : {name}
}

/** A program may print a result as signed, unsigned or hexadecimal. */
function findResult(text: string): Subject | undefined {
  if (!/^([+-]?\d+|0x[\da-f]+)$/i.test(text)) return undefined
  const number = Number(text)
  const name = enumName('VkResult', number >= 2 ** 31 && number < 2 ** 32 ? number - 2 ** 32 : number)
  if (name.startsWith('VK_')) return {name}
  throw new InputError(
    'unknown-name',
    `no result code is ${truncate(text, 40)}.`,
    'To see them all: vkcli explain VkResult --all',
  )
}

/** What a GPU reports comes first, then what we wrote about, then core Vulkan. */
function rankOf(owner: string, field: string): number {
  const {providedBy} = registry.structs.find(owner) ?? registry.commands.get(owner)
  const traits = [
    /^VkPhysicalDevice(Features|Limits|Properties)$/.test(owner),
    noteOn(`${owner}.${field}`),
    providedBy[0]?.startsWith('VK_VERSION'),
  ]
  return traits.reduce((rank, trait) => 2 * rank + (trait ? 0 : 1), 0)
}

function findField(text: string): Subject | undefined {
  const name = spelledLike(text, [...ownersByField().keys()])
  const owners = ownersByField().get(name ?? '')
  return name && owners ? {name, owners: owners.toSorted((a, b) => rankOf(a, name) - rankOf(b, name))} : undefined
}

function fieldsOf(owner: string): string[] {
  const fields = registry.structs.find(owner)?.members ?? registry.commands.find(owner)?.parameters ?? []
  return fields.map(({name}) => name)
}

/** `VkViewport.height`, and the name of a validation message such as `VUID-VkViewport-height-01773`. */
function findQualified(text: string): Subject | undefined {
  const rule = /^VUID-(\w+)-(\w+)/i.exec(text)
  const [, ownerText, fieldText] = rule ?? /^(\w+)(?:\.|::|->)(\w+)$/.exec(text) ?? []
  const owner = ownerText && findName(ownerText)?.name
  if (!owner || !fieldText) return undefined
  const name = spelledLike(fieldText, fieldsOf(owner))
  if (name) return {name, owners: [(registry.structs.find(owner) ?? registry.commands.get(owner)).name]}
  if (rule) return {name: owner}
  const hint = hintOf(didYouMean(fieldText, fieldsOf(owner)), `To see them all: vkcli explain ${owner}`)
  throw new InputError('unknown-name', `${owner} has no member "${truncate(fieldText, 40)}".`, hint)
}

/** A name less its `vk`, its `KHR` or its `_BIT`, or with what C adds to it. */
function findAbridged(text: string): Subject | undefined {
  const stem = simplify(
    text.replace(/^PFN_|_(EXTENSION_NAME|SPEC_VERSION)$/gi, '').replace(/^(vulkan\s*)?(\d)\.(\d)$/i, 'version$2$3'),
  )
  if (stem === '') return undefined
  const bySimpleName = new Map(
    allNames()
      .toReversed()
      .map((name) => [simplify(name), name]),
  )
  const spellings = ['', 'khr', 'ext', 'bit', 'bitkhr', 'bitext'].flatMap((suffix) =>
    ['', 'vk', 'vkerror', 'vkformat'].map((prefix) => prefix + stem + suffix),
  )
  const name = spellings.map((spelling) => bySimpleName.get(spelling)).find(Boolean)
  return name === undefined ? undefined : {name}
}

/** The values that vkcli's own flags and output call by this short name, such as `mailbox`. */
function valuesCalled(text: string): string[] {
  return notedNames().filter((name) => {
    const type = registry.values.find(name)?.type
    return type?.startsWith('Vk') && simplify(shortName(type as keyof Enums, name)) === simplify(text)
  })
}

export function findSubject(typed: string): Subject {
  const text = typed.trim().replace(/\(\);?$/, '')
  const exact = findResult(text) ?? findQualified(text) ?? findName(text)
  if (exact) return exact
  const field = findField(text)
  // A member of one word, such as `fence`, more likely stands for the type.
  const found = field && /[A-Z]/.test(field.name) ? field : (findAbridged(text) ?? field)
  if (found) return found
  const [value, ...rivals] = valuesCalled(text)
  if (value && rivals.length === 0) return {name: value}
  const suggestion = value
    ? `Did you mean ${[value, ...rivals].join(' or ')}?`
    : didYouMean(text, [...allNames(), ...ownersByField().keys()])
  throw new InputError('unknown-name', `Vulkan has nothing named "${truncate(text, 60)}".`, suggestion || EXAMPLES)
}

import {memoize, once} from '../lazy.js'
import {registry} from './registry.js'
import type {Named} from './schema.js'
import {makeVersion, VULKAN_1_2} from './versions.js'

/** What an instance or a device can be asked for. */
export interface Offer {
  apiVersion: number
  extensions: readonly string[]
}

/** The version that a name such as `VK_VERSION_1_2` stands for. */
export const coreVersionOf = memoize((name: string): number | undefined => {
  const [, major, minor] = /^VK_VERSION_(\d+)_(\d+)$/.exec(name) ?? []
  return major === undefined ? undefined : makeVersion(Number(major), Number(minor))
})

export function isCoreIn(name: string, apiVersion: number): boolean {
  const version = coreVersionOf(name)
  return version !== undefined && version <= apiVersion
}

/** The first of a name and its aliases that the offer's version or one of its extensions brings. */
export function offeredSpelling(spellings: Pick<Named, 'name' | 'providedBy'>[], offer: Offer): string | undefined {
  const isOffered = (provider: string): boolean =>
    isCoreIn(provider, offer.apiVersion) || offer.extensions.includes(provider)
  return spellings.find(({providedBy}) => providedBy.some(isOffered))?.name
}

/** Splits at the separators that stand outside all parentheses. */
function splitOutside(expression: string, separator: string): string[] {
  const parts = ['']
  let depth = 0
  for (const character of expression) {
    depth += Number(character === '(') - Number(character === ')')
    if (character === separator && depth === 0) parts.push('')
    else parts.push(`${parts.pop() ?? ''}${character}`)
  }
  return parts
}

/**
 * The fewest extensions that meet a registry expression, with all that they depend on in turn, or `undefined` if the
 * offer cannot meet it. An extension's name alone is such an expression.
 */
export function extensionsFor(expression: string, offer: Offer): string[] | undefined {
  const alternatives = splitOutside(expression, ',')
  if (alternatives.length > 1) {
    const ways = alternatives.map((each) => extensionsFor(each, offer)).filter((way) => way !== undefined)
    return ways.sort((a, b) => a.length - b.length)[0]
  }
  const terms = splitOutside(expression, '+')
  if (terms.length > 1) {
    const parts = terms.map((term) => extensionsFor(term, offer))
    return parts.every((part) => part !== undefined) ? [...new Set(parts.flat())] : undefined
  }
  if (expression.startsWith('(')) return extensionsFor(expression.slice(1, -1), offer)
  if (isCoreIn(expression, offer.apiVersion)) return []
  if (!offer.extensions.includes(expression)) return undefined
  const depends = registry.extensions.find(expression)?.depends
  const needed = depends ? extensionsFor(depends, offer) : []
  return needed && [...needed, expression]
}

/** The struct through which a feature is asked about and turned on, and the extension that brings it. */
export interface FeatureHome {
  struct: string
  extension?: string
}

export const CORE_FEATURES = 'VkPhysicalDeviceFeatures'

const featureStructs = once(() =>
  registry.structs.all('"VkPhysicalDeviceFeatures2"').filter((struct) => struct.extends?.includes(`${CORE_FEATURES}2`)),
)

export function coreFeatureNames(): string[] {
  return registry.structs.get(CORE_FEATURES).members.map(({name}) => name)
}

export function allFeatureNames(): string[] {
  const members = featureStructs().flatMap((struct) => struct.members.filter(({kind}) => kind === 'bool'))
  return [...new Set([...coreFeatureNames(), ...members.map(({name}) => name)])]
}

export function featureHome(feature: string, offer: Offer): FeatureHome | undefined {
  if (coreFeatureNames().includes(feature)) return {struct: CORE_FEATURES}
  const structs = featureStructs().filter(({members}) => members.some(({name}) => name === feature))
  const inCore = structs.filter(({providedBy}) => providedBy.some((name) => isCoreIn(name, offer.apiVersion)))
  // A version's own struct may not stand in one chain with the structs that it gathers, so always prefer it.
  const gathering = offer.apiVersion >= VULKAN_1_2 && inCore.find(({name}) => /Vulkan1\dFeatures$/.test(name))
  const core = gathering || inCore[0]
  if (core) return {struct: core.name}
  for (const {name, providedBy, aliases = []} of structs) {
    const providers = [...providedBy, ...aliases.flatMap((alias) => registry.structs.entry(alias)?.providedBy ?? [])]
    const extension = providers.find((provider) => offer.extensions.includes(provider))
    if (extension) return {struct: name, extension}
  }
  return undefined
}

import type {Wishes} from '../session/wishes.js'
import {apiVersionChoice, extensionChoice, layerChoice} from '../stages/01-instance/choices.js'
import {deviceExtensionChoice, featureChoice} from '../stages/04-queues/choices.js'
import {namesOf} from '../stages/enabled.js'
import {simplify} from '../text/suggest.js'
import {registry, VULKAN_1_0, VULKAN_1_1, VULKAN_1_2, VULKAN_1_3, VULKAN_1_4} from '../vulkan/index.js'
import {CORE_FEATURES, extensionsFor, featureHome, type FeatureHome} from '../vulkan/requirements.js'
import {cStrings, indent} from './c-syntax.js'
import type {Values} from './template.js'

// The program adds a few of its own: the window system's, the swapchain, the validation layer.
const NAMES_OF_ITS_OWN = 16

/** The machine that will run the program is unknown, so every dependency is named, and each is enabled if offered. */
function withDependencies(wishes: string[]): string[] {
  const extensions = registry.extensions.names()
  const all = wishes.flatMap((wish) => {
    const name = extensions.find((each) => simplify(each) === simplify(wish)) ?? wish
    const versions = [VULKAN_1_0, VULKAN_1_1, VULKAN_1_2, VULKAN_1_3, VULKAN_1_4]
    return versions.map((apiVersion) => extensionsFor(name, {apiVersion, extensions})).find(Boolean) ?? [name]
  })
  return [...new Set(all)]
}

function enableLater({struct, extension}: FeatureHome, features: string[], variable: string): string[] {
  const {sType, providedBy} = registry.structs.get(struct)
  const provider = extension ?? providedBy.find((name) => name.startsWith('VK_VERSION_')) ?? ''
  const condition = extension
    ? `version >= VK_API_VERSION_1_1 && has_extension(offered, offered_count, "${extension}")`
    : `version >= ${provider.replace('VK_', 'VK_API_')}`
  return [
    `#ifdef ${provider}`,
    `${struct} ${variable} = {.sType = ${sType?.name ?? ''}};`,
    `if (granted(${condition}, "${provider}")) {`,
    `    ${struct} known = ${variable};`,
    '    vkGetPhysicalDeviceFeatures2(',
    '        gpu, &(VkPhysicalDeviceFeatures2){.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = &known});',
    ...features.map((name) => `    ${variable}.${name} = granted(known.${name}, "${name}");`),
    `    ${variable}.pNext = chain;`,
    `    chain = &${variable};`,
    '}',
    '#endif',
  ]
}

function groupFeatures(names: string[]): {home: FeatureHome; features: string[]}[] {
  const offer = {apiVersion: VULKAN_1_4, extensions: registry.extensions.names()}
  const groups = new Map<string, {home: FeatureHome; features: string[]}>()
  for (const name of new Set(names)) {
    const home = featureHome(name, offer)
    if (home) groups.set(home.struct, {home, features: [...(groups.get(home.struct)?.features ?? []), name]})
  }
  return [...groups.values()]
}

/** What the instance and the logical device are asked for. */
export function deviceValues(wishes: Wishes): Values {
  const groups = groupFeatures([...wishes.get(featureChoice), ...namesOf(wishes.needs('feature'))])
  const core = groups.find(({home}) => home.struct === CORE_FEATURES)?.features ?? []
  const later = groups.filter(({home}) => home.struct !== CORE_FEATURES)
  const ofInstance = withDependencies(wishes.get(extensionChoice))
  const ofDevice = withDependencies([
    ...wishes.get(deviceExtensionChoice),
    ...namesOf([...wishes.needs('device-extension'), ...wishes.needs('shader-extension')]),
    ...later.flatMap(({home}) => home.extension ?? []),
  ])
  const isOfInstance = (name: string): boolean => registry.extensions.find(name)?.type === 'instance'
  const layers = wishes.get(layerChoice)
  const apiVersion = wishes.get(apiVersionChoice)?.replace('.', ', ')
  return {
    apiVersion: apiVersion ? `VK_MAKE_VERSION(${apiVersion}, 0)` : 'VK_HEADER_VERSION_COMPLETE',
    layers: cStrings(layers),
    instanceExtensions: cStrings([...new Set([...ofInstance, ...ofDevice.filter(isOfInstance)])]),
    deviceExtensions: cStrings(ofDevice.filter((name) => !isOfInstance(name))),
    mostNames: NAMES_OF_ITS_OWN + layers.length + ofInstance.length + ofDevice.length,
    coreFeatures: indent(core.map((name) => `features.${name} = granted(has.${name}, "${name}");`)),
    laterFeatures: indent(later.flatMap(({home, features}, index) => enableLater(home, features, `later${index + 1}`))),
  }
}

import {InputError} from '../../errors.js'
import {isObject} from '../../is-object.js'
import {once} from '../../lazy.js'
import {commandLine} from '../../text/quote.js'
import {registry} from '../../vulkan/index.js'
import {Gpu, TILINGS, type GpuSource, type Report} from '../gpu.js'
import {listOf, rawOf, type Raw} from '../raw.js'
import {readInstance} from '../to-record.js'
import {limited, sourceOfBlocks} from './blocks.js'

const UNSUPPORTED = new Map([['VkFormatProperties', Object.fromEntries(TILINGS.map((tiling) => [tiling, []]))]])

export function isProfilesFile({profiles, capabilities}: Raw): boolean {
  return isObject(profiles) && isObject(capabilities)
}

function sourceOfProfile(blocks: Raw[]): GpuSource {
  const source = sourceOfBlocks(blocks, () => ({
    queueFamilies: blocks.find(({queueFamiliesProperties}) => queueFamiliesProperties)?.queueFamiliesProperties,
  }))
  const hasFormats = blocks.some(({formats}) => isObject(formats))
  // A profile leaves out a format with no features. But its writer may not have known of one newer than Vulkan 1.0.
  const isLeftOut = (name: string): boolean =>
    hasFormats && registry.values.find(name)?.providedBy.includes('VK_VERSION_1_0') === true
  return {...source, format: (name) => source.format(name) ?? (isLeftOut(name) ? UNSUPPORTED : undefined)}
}

/** Vulkan Profiles JSON, in which each profile that names a device is a GPU. */
export function readProfileReport(name: string, {profiles, capabilities}: Raw): Report {
  const sources = limited(name, Object.values(rawOf(profiles))).map((profile) => {
    const names = listOf(profile.capabilities).filter((block) => typeof block === 'string')
    return sourceOfProfile([...new Set(names)].map((block) => rawOf(rawOf(capabilities)[block])))
  })
  const described = sources.filter((source) => new Gpu(source, 0).name !== '')
  if (described.length === 0) {
    const hint = `To check GPUs against it: ${commandLine('report', 'check', '--profile', name)}`
    throw new InputError('not-a-report', `"${name}" is a profile of requirements, and describes no GPU.`, hint)
  }
  return {
    name,
    kind: 'profile',
    isWindows: false,
    instance: once(() => readInstance({})),
    gpus: described.map((source, index) => new Gpu(source, index)),
  }
}

import {join} from 'node:path'
import {memoize} from '../lazy.js'
import {globalCommands, instanceCommands, type GetInstanceProcAddr, type Instance} from './dispatch.js'
import type {GlobalCommands, VkInstance} from './generated/types.js'
import {loadLibrary} from './native.js'

/** The Vulkan loader: the library that finds drivers and layers, and routes calls to them. */
export interface Loader {
  path: string
  /** The functions that need no instance. */
  commands: GlobalCommands
  commandsOf: (instance: VkInstance) => Instance
}

export function systemLoaderPaths(platform = process.platform, env = process.env): string[] {
  if (platform === 'win32') return ['vulkan-1.dll']
  if (platform !== 'darwin') return ['libvulkan.so.1', 'libvulkan.so']
  // dyld searches neither the SDK's folder nor Homebrew's.
  const folders = [...(env.VULKAN_SDK ? [join(env.VULKAN_SDK, 'lib')] : []), '/opt/homebrew/lib', '/usr/local/lib']
  return ['libvulkan.1.dylib', ...folders.map((folder) => join(folder, 'libvulkan.1.dylib'))]
}

export const openLoader = memoize((path: string): Loader | undefined => {
  const library = loadLibrary([path])?.library
  if (!library) return undefined
  const native = library.func('uint64_t vkGetInstanceProcAddr(uint64_t instance, const char *name)')
  const getInstanceProcAddr: GetInstanceProcAddr = (instance, name) => BigInt(native(instance, name) as number)
  return {
    path,
    commands: globalCommands(getInstanceProcAddr),
    commandsOf: (instance) => instanceCommands(getInstanceProcAddr, instance),
  }
})

export function openSystemLoader(): Loader | undefined {
  for (const path of systemLoaderPaths()) {
    const loader = openLoader(path)
    if (loader) return loader
  }
  return undefined
}

import {existsSync} from 'node:fs'
import {packagePath} from '../paths.js'

export const BUNDLED_FOLDER = packagePath('dist/swiftshader')
export const BUNDLED_MANIFEST = packagePath('dist/swiftshader/vk_swiftshader_icd.json')

/** It knows no window surfaces, so it serves only where the system has no loader. */
export const BUNDLED_LOADER = packagePath('dist/swiftshader/libvulkan.so.1')

export function hasBundledDriver(): boolean {
  return process.platform === 'linux' && process.arch === 'x64' && existsSync(BUNDLED_MANIFEST)
}

/** The variables that make any loader, old or new, see this driver and no other. */
export function onlyDriver(manifest: string): Record<string, string | undefined> {
  return {
    VK_DRIVER_FILES: manifest,
    VK_ICD_FILENAMES: manifest,
    VK_ADD_DRIVER_FILES: undefined,
    VK_LOADER_DRIVERS_SELECT: undefined,
    VK_LOADER_DRIVERS_DISABLE: undefined,
  }
}

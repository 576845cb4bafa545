import {registry} from '../vulkan/index.js'

/** The versions and extensions that bring a name, under it or under any of its aliases. */
export function providersOf(name: string): string[] {
  const {commands, structs, enums, values, handles} = registry
  const providers = [commands, structs, enums, values, handles].flatMap((table) => {
    const info = table.find(name)
    return info ? [info.name, ...(info.aliases ?? [])].flatMap((each) => table.entry(each)?.providedBy ?? []) : []
  })
  return [...new Set(providers)]
}

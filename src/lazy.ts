import {existsSync} from 'node:fs'
import {createRequire} from 'node:module'
import {join} from 'node:path'
import {packagePath} from './paths.js'

/** Computes on first use, and remembers. */
export function once<T>(compute: () => T): () => T {
  let done: {value: T} | undefined
  return () => (done ??= {value: compute()}).value
}

/** Computes on first use of each key, and remembers. */
export function memoize<Key, T>(compute: (key: Key) => T): (key: Key) => T {
  const known = new Map<Key, T>()
  return (key) => {
    const remembered = known.get(key)
    if (remembered !== undefined || known.has(key)) return remembered as T
    const value = compute(key)
    known.set(key, value)
    return value
  }
}

/** Loads a dependency synchronously at the moment it is needed, so that other commands never pay for it. */
export function requirePackage(name: string): unknown {
  const require = createRequire(packagePath('package.json'))
  // By its folder where that will do: reading a package's "exports" first loads Node's resolver of ES modules.
  const folders = name === 'koffi' ? require.resolve.paths(name)?.map((folder) => join(folder, name)) : []
  return require(folders?.find((folder) => existsSync(folder)) ?? name)
}

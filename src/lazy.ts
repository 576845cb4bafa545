import {createRequire} from 'node:module'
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
    if (!known.has(key)) known.set(key, compute(key))
    return known.get(key) as T
  }
}

/** Loads a dependency synchronously at the moment it is needed, so that other commands never pay for it. */
export function requirePackage(name: string): unknown {
  return createRequire(packagePath('package.json'))(name)
}

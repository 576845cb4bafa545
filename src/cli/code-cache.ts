// Compiling the bundle takes longer than most commands do, so V8's compiled code is kept beside it, like Python's .pyc.
import {accessSync, constants, mkdirSync, readFileSync, renameSync, writeFileSync} from 'node:fs'
import {dirname, join} from 'node:path'
import {Script} from 'node:vm'
import {requirePackage} from '../lazy.js'

export interface Bundle {
  exports: unknown
  /** Writes this use's cache, if there was none that fits. */
  keep: () => void
}

function readIfThere(file: string): Buffer | undefined {
  try {
    return readFileSync(file)
  } catch {
    return undefined
  }
}

function save(script: Script, file: string): void {
  try {
    mkdirSync(dirname(file), {recursive: true})
    // Making the cache takes longer than it saves in one run.
    accessSync(dirname(file), constants.W_OK)
    // Renamed into place, so that no other run reads half of it.
    writeFileSync(`${file}.${process.pid}`, script.createCachedData())
    renameSync(`${file}.${process.pid}`, file)
  } catch {
    // The install belongs to someone else. It runs as well, only with less of it compiled beforehand.
  }
}

/**
 * Runs a bundle in the form that `tools/build/code-cache.ts` gives it. Each `use` has a cache of its own, holding what
 * such a run compiled. Until there is one, the one that the build wrote serves.
 */
export function loadBundle(file: string, use: string): Bundle {
  const source = readFileSync(file, 'latin1')
  // V8 checks its own version, but of the source only the length. The bundle's first line is its hash.
  const cacheOf = (name: string): string => join(dirname(file), 'cache', `${source.slice(3, 19)}-${name}.bin`)
  const own = readIfThere(cacheOf(use))
  const script = new Script(source, {filename: file, cachedData: own ?? readIfThere(cacheOf('built'))})
  const module = {exports: {}}
  const define = script.runInThisContext() as (...scope: unknown[]) => void
  // Cached code cannot use import() itself.
  define(module, requirePackage, file, dirname(file), (name: string) => import(name))
  const keep = (): void => {
    if (!own || script.cachedDataRejected) save(script, cacheOf(use))
  }
  return {exports: module.exports, keep}
}

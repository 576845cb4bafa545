// Compiling the bundle takes longer than most commands do, so V8's compiled code is kept beside it, like Python's .pyc.
const {mkdirSync, readFileSync, renameSync, writeFileSync} = require('node:fs')
const {createRequire} = require('node:module')
const {dirname, join} = require('node:path')
const {Script} = require('node:vm')

function readIfThere(file) {
  try {
    return readFileSync(file)
  } catch {
    return undefined
  }
}

function save(script, file) {
  try {
    mkdirSync(dirname(file), {recursive: true})
    // Renamed into place, so that no other run reads half of it.
    writeFileSync(`${file}.${process.pid}`, script.createCachedData())
    renameSync(`${file}.${process.pid}`, file)
  } catch {
    // The install belongs to someone else. It runs as well, only with less of it compiled beforehand.
  }
}

/**
 * Runs a bundle and returns its exports. Each `use` has a cache of its own, holding what such a run compiled;
 * `keep` writes it if there was none that fits. Until then, the one that the build wrote serves.
 */
exports.loadBundle = function loadBundle(bundle, use) {
  // The build keeps it to ASCII, which needs no decoding.
  const source = readFileSync(bundle, 'latin1')
  // V8 checks its own version, but of the source only the length. The bundle's first line is its hash.
  const cacheOf = (name) => join(dirname(bundle), 'cache', `${source.slice(3, 19)}-${name}.bin`)
  const own = readIfThere(cacheOf(use))
  const script = new Script(source, {filename: bundle, cachedData: own ?? readIfThere(cacheOf('built'))})
  const module = {exports: {}}
  // Cached code cannot use import() itself.
  script.runInThisContext()(module, createRequire(bundle), bundle, dirname(bundle), (name) => import(name))
  const keep = () => {
    if (!own || script.cachedDataRejected) save(script, cacheOf(use))
  }
  return {exports: module.exports, keep}
}

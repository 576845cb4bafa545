import {createHash} from 'node:crypto'
import {readFileSync, rmSync, writeFileSync} from 'node:fs'
import {loadBundle} from '../../src/cli/code-cache.js'
import {packagePath} from '../../src/paths.js'

const BUNDLES = [packagePath('dist/main.cjs'), packagePath('dist/stages.cjs')]

/** Gives each bundle the form that `loadBundle` runs: its hash, then one function, all in ASCII. */
export function prepareForCodeCache(): void {
  for (const bundle of BUNDLES) {
    const body = readFileSync(bundle, 'utf8')
      .replaceAll(/(?<![\w.$])import\(/g, 'importModule(')
      .replaceAll(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
    const hash = createHash('sha256').update(body).digest('hex')
    writeFileSync(bundle, `// ${hash}\n(function (module, require, __filename, __dirname, importModule) {\n${body}})\n`)
  }
}

/** Replaces all caches with those that serve any command's first run. */
export function writeFirstCaches(): void {
  rmSync(packagePath('dist/cache'), {recursive: true, force: true})
  for (const bundle of BUNDLES) loadBundle(bundle, 'built').keep()
}

import {build} from 'esbuild'
import {createHash} from 'node:crypto'
import {readdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs'
import {createRequire} from 'node:module'
import {basename} from 'node:path'
import {packagePath} from '../../src/paths.js'
import {lazyOclif} from './lazy-requires.js'

/** Every command loads these, and one file loads faster than their hundreds. The rest are loaded when needed. */
const BUNDLED_PACKAGES = ['@oclif/core', 'chalk', 'fastest-levenshtein', 'string-width', 'wrap-ansi']

/** oclif asks for these only to run a plugin from its TypeScript source. */
const NEVER_LOADED = ['typescript', 'ts-node', 'tsx']

function externalPackages(): string[] {
  const {dependencies} = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {dependencies: object}
  return [...Object.keys(dependencies).filter((name) => !BUNDLED_PACKAGES.includes(name)), ...NEVER_LOADED]
}

function entryPoints(): {in: string; out: string}[] {
  const children = readdirSync(packagePath('src'), {recursive: true, encoding: 'utf8'})
    .filter((file) => file.endsWith('.child.ts'))
    .map((file) => packagePath('src', file))
  return [packagePath('src/cli/main.ts'), ...children].map((file) => ({in: file, out: basename(file, '.ts')}))
}

/** Gives the bundle the form that `bin/code-cache.js` runs: its hash, then one function, all in ASCII. */
function prepareForCodeCache(file: string): void {
  const body = readFileSync(file, 'utf8')
    .replaceAll(/(?<![\w.$])import\(/g, 'importModule(')
    .replaceAll(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
  const hash = createHash('sha256').update(body).digest('hex')
  const parameters = 'module, require, __dirname, importModule'
  writeFileSync(file, `// ${hash}\n(function (${parameters}) {\n${body}})\n`)
  rmSync(packagePath('dist/cache'), {recursive: true, force: true})
  const {loadBundle} = createRequire(import.meta.url)('../../bin/code-cache.js') as {
    loadBundle: (bundle: string, use: string) => {keep: () => void}
  }
  loadBundle(file, 'built').keep()
}

/** Writes `dist/main.cjs` and a `dist/NAME.child.cjs` for each child script. Returns the files that went into them. */
export async function bundle(): Promise<string[]> {
  const {metafile} = await build({
    absWorkingDir: packagePath(),
    entryPoints: entryPoints(),
    outdir: 'dist',
    outExtension: {'.js': '.cjs'},
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20.19',
    external: externalPackages(),
    define: {'import.meta.dirname': '__dirname'},
    // A linked node_modules would otherwise leave its real path in the bundle's comments.
    preserveSymlinks: true,
    plugins: [lazyOclif],
    metafile: true,
    logLevel: 'warning',
  })
  prepareForCodeCache(packagePath('dist/main.cjs'))
  return Object.keys(metafile.inputs)
}

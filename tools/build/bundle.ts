import {build, type BuildOptions, type Plugin} from 'esbuild'
import {readdirSync, readFileSync} from 'node:fs'
import {basename} from 'node:path'
import {packagePath} from '../../src/paths.js'
import {lazyRequires} from './lazy-requires.js'
import {stagesOnly} from './stages-only.js'

/** Every command loads these, and one file loads faster than their hundreds. The rest are loaded when needed. */
const BUNDLED_PACKAGES = [
  '@oclif/core',
  'chalk',
  'fastest-levenshtein',
  'string-width',
  'wrap-ansi',
  'write-file-atomic',
]

/** oclif asks for these only to run a plugin from its TypeScript source. */
const NEVER_LOADED = ['typescript', 'ts-node', 'tsx']

/** Lets the bundler see a package that the source loads with `requirePackage`. It is still loaded only when needed. */
const inlined: Plugin = {
  name: 'inlined',
  setup(bundler) {
    bundler.onLoad({filter: /src[/\\]files[/\\]write\.ts$/}, ({path}) => ({
      contents: readFileSync(path, 'utf8').replace(
        "requirePackage('write-file-atomic')",
        "require('write-file-atomic')",
      ),
      loader: 'ts',
    }))
  },
}

function externalPackages(): string[] {
  const {dependencies} = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {dependencies: object}
  return [...Object.keys(dependencies).filter((name) => !BUNDLED_PACKAGES.includes(name)), ...NEVER_LOADED]
}

function entryPoints(): {in: string; out: string}[] {
  const children = readdirSync(packagePath('src'), {recursive: true, encoding: 'utf8'})
    .filter((file) => file.endsWith('.child.ts'))
    .map((file) => packagePath('src', file))
  const starts = [packagePath('src/cli/main.ts'), packagePath('src/cli/head-start.ts')]
  return [...starts, ...children].map((file) => ({in: file, out: basename(file, '.ts')}))
}

/** Writes the bundles in `dist/`. Returns the files that went into them. */
export async function bundle(): Promise<string[]> {
  const options: BuildOptions = {
    absWorkingDir: packagePath(),
    outdir: 'dist',
    outExtension: {'.js': '.cjs'},
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20.19',
    external: externalPackages(),
    define: {'import.meta.dirname': '__dirname'},
    // Less to read at every start. Names stay, for the sake of stack traces.
    minifyWhitespace: true,
    lineLimit: 200,
    // A linked node_modules would otherwise leave its real path in the bundle.
    preserveSymlinks: true,
    logLevel: 'warning',
  }
  const [{metafile}] = await Promise.all([
    build({...options, entryPoints: entryPoints(), plugins: [lazyRequires, inlined], metafile: true}),
    build({
      ...options,
      entryPoints: {stages: packagePath('src/cli/main.ts')},
      plugins: [lazyRequires, inlined, stagesOnly],
    }),
  ])
  return Object.keys(metafile.inputs)
}

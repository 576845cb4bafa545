import {execFileSync} from 'node:child_process'
import {readFileSync, writeFileSync} from 'node:fs'
import {MANIFEST_PATH, type Manifest} from '../../src/cli/manifest.js'
import {packagePath} from '../../src/paths.js'

/** Asks the bundle that has just been built for its commands. */
export function writeManifest(): void {
  const {version, description} = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as Manifest
  const help = execFileSync(process.execPath, [packagePath('bin/run.js'), '--help', '--json'], {maxBuffer: Infinity})
  const commands = (JSON.parse(help.toString()) as Manifest).commands.map(({name, summary}) => ({name, summary}))
  writeFileSync(MANIFEST_PATH, JSON.stringify({version, description, commands} satisfies Manifest))
}

import {copyFileSync, existsSync, linkSync, mkdirSync, mkdtempSync, readdirSync, rmSync} from 'node:fs'
import {tmpdir} from 'node:os'
import {join} from 'node:path'
import {at} from '../../src/at.js'
import {memoize, once} from '../../src/lazy.js'
import {packagePath} from '../../src/paths.js'
import {run} from './benchmark.js'

const ROADMAP = '/usr/share/vulkan/registry/profiles/VP_KHR_roadmap_2022.json'

/** A folder that is gone when the benchmarks end. */
export const scratchFolder = once(() => {
  const folder = mkdtempSync(join(tmpdir(), 'vkcli-bench-reports-'))
  process.on('exit', () => rmSync(folder, {recursive: true}))
  return folder
})

/** The real reports in `$VKCLI_TEST_DATA/gpuinfo`, or else this machine's own. */
const samples = once((): string[] => {
  const real = join(process.env.VKCLI_TEST_DATA ?? '', 'gpuinfo')
  if (!existsSync(real)) {
    const own = join(scratchFolder(), 'own.json')
    run(process.execPath, [packagePath('bin/run.js'), 'report', 'save', own])
    return [own]
  }
  return readdirSync(real).map((name) => {
    copyFileSync(join(real, name), join(scratchFolder(), name))
    return join(scratchFolder(), name)
  })
})

/** Hard links, so that 10,000 reports take no room. */
export const folderOfReports = memoize((count: number): string => {
  const folder = join(scratchFolder(), String(count))
  mkdirSync(folder)
  for (let index = 0; index < count; index++) {
    linkSync(at(samples(), index % samples().length), join(folder, `${index}.json`))
  }
  return folder
})

/** Khronos's roadmap comes with libvulkan-dev. */
export function checkArguments(count: number): string[] {
  return ['report', 'check', folderOfReports(count), '--profile', ROADMAP]
}

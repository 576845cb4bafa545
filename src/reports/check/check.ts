import {setImmediate as yieldToNode} from 'node:timers/promises'
import {CliError, InputError, Interrupted} from '../../errors.js'
import type {GpuWish} from '../../stages/02-devices/choices.js'
import {withProgress} from '../../ui/index.js'
import {pickGpus} from '../facts.js'
import type {Gpu, Report} from '../gpu.js'
import {readReport} from '../read.js'
import {findFiles, type Unreadable} from './files.js'
import type {Requirement} from './requirement.js'

export interface GpuResult {
  /** Null for this machine. */
  file: string | null
  device: string
  passes: boolean
  /** The requirements that it is not known to meet. */
  missing: string[]
  /** Those among them of which the report says nothing. */
  unknown: string[]
}

export interface Cost {
  requirement: string
  /** How many GPUs lack it. */
  devices: number
  /** How many lack nothing else, and so would pass without it. */
  alone: number
}

/** Up to this many GPUs are shown with all that each lacks. */
export const MOST_IN_DETAIL = 8

const TURN_EVERY_MS = 50

/** Gathers results. It keeps nothing of a report, so a folder of any size takes little memory. */
export class Check {
  readonly results: GpuResult[] = []
  readonly unreadable: Unreadable[] = []
  /** For the first few results, what the GPU has in place of each thing that it lacks. */
  readonly remarks: Map<string, string | undefined>[] = []

  constructor(
    private readonly requirements: Requirement[],
    private readonly wish: GpuWish = null,
  ) {}

  add(file: string | null, report: Report): void {
    for (const gpu of pickGpus(report, this.wish)) this.addGpu(file, report, gpu)
  }

  private addGpu(file: string | null, report: Report, gpu: Gpu): void {
    const failed = new Map<string, {requirement: Requirement; isUnknown: boolean}>()
    for (const requirement of this.requirements) {
      const verdict = requirement.test(gpu, report)
      // Profiles that build on each other repeat some requirements.
      if (verdict === true || failed.get(requirement.label)?.isUnknown === false) continue
      failed.set(requirement.label, {requirement, isUnknown: verdict === undefined})
    }
    const missing = [...failed.keys()]
    const unknown = missing.filter((label) => failed.get(label)?.isUnknown)
    this.results.push({file, device: gpu.name, passes: missing.length === 0, missing, unknown})
    if (this.results.length > MOST_IN_DETAIL) return
    const known = [...failed].filter(([, {isUnknown}]) => !isUnknown)
    this.remarks.push(new Map(known.map(([label, {requirement}]) => [label, requirement.found?.(gpu, report)])))
  }

  /** The costliest first. */
  costs(): Cost[] {
    const costs = new Map<string, Cost>()
    for (const {missing} of this.results) {
      for (const requirement of missing) {
        const cost = costs.get(requirement) ?? {requirement, devices: 0, alone: 0}
        cost.devices++
        if (missing.length === 1) cost.alone++
        costs.set(requirement, cost)
      }
    }
    return [...costs.values()].sort((a, b) => b.devices - a.devices || b.alone - a.alone)
  }
}

/** A file that cannot be read is listed and the rest go on, unless it is the only one asked for. */
export async function checkFiles(check: Check, paths: string[], signal: AbortSignal): Promise<void> {
  const {files, hasFolder, skipped} = findFiles(paths)
  check.unreadable.push(...skipped)
  const isOnlyFile = !hasFolder && files.length === 1
  let lastTurn = performance.now()
  await withProgress(files.length, async (showProgress) => {
    for (const [done, file] of files.entries()) {
      showProgress(done, 'reports')
      try {
        check.add(file, readReport(file))
      } catch (error) {
        if (isOnlyFile || !(error instanceof CliError)) throw error
        check.unreadable.push({file, error: error.message})
      }
      if (performance.now() - lastTurn < TURN_EVERY_MS) continue
      await yieldToNode()
      if (signal.aborted) throw new Interrupted()
      lastTurn = performance.now()
    }
  })
  if (check.results.length + check.unreadable.length === 0) {
    throw new InputError('no-reports', 'the folder holds no file to check.', 'To make one: vkcli report save FILE')
  }
}

import assert from 'node:assert/strict'
import type {LabJson} from '../../src/labs/series.js'
import {assertExit, bundledDriver, lavapipe, lavapipeEnv, runInProcess, tempFolder} from '../support/index.js'

/** What each driver lacks, as `vulkaninfo` lists it, and so the labs that it must skip. */
export const NEITHER_HAS = {
  'lazy-memory': 'VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT',
  'sparse-binding': 'sparseBinding',
}
const LAVAPIPE_LACKS = {'depth-bounds': 'depthBounds'}
const BUNDLED_LACKS = {
  'line-width': 'wideLines',
  tessellation: 'tessellationShader',
  'geometry-shader': 'geometryShader',
  viewports: 'multiViewport',
  'logic-ops': 'logicOp',
  'pipeline-statistics': 'pipelineStatisticsQuery',
}

export const DRIVERS = {
  bundled: {need: bundledDriver, flags: ['--driver', 'bundled'], env: () => ({}), lacks: BUNDLED_LACKS},
  lavapipe: {need: lavapipe, flags: ['--driver', 'system'], env: lavapipeEnv, lacks: LAVAPIPE_LACKS},
}

export type Driver = (typeof DRIVERS)[keyof typeof DRIVERS]

export function driverFor(lab: string): Driver {
  return lab in BUNDLED_LACKS ? DRIVERS.lavapipe : DRIVERS.bundled
}

/** Runs labs where interceptors reach them. The validation layer is hidden, so that only their own checks can fail. */
export async function runLabs(args: string[], code: number, {flags, env}: Driver = DRIVERS.bundled) {
  const outcome = await runInProcess(['lab', ...args, ...flags, '--json'], {
    env: {...env(), VK_LAYER_PATH: tempFolder()},
  })
  const {labs, validation} = JSON.parse(outcome.stdout) as {labs: LabJson[]; validation: {active: boolean}}
  const failures = labs.filter(({status}) => status === 'failed').map(({name, reason}) => `${name}: ${reason}`)
  assertExit({...outcome, stdout: failures.join('\n')}, code)
  assert.equal(validation.active, false)
  return labs
}

export function namesWith(status: LabJson['status'], labs: LabJson[]) {
  return labs.filter((lab) => lab.status === status).map(({name}) => name)
}

import {release, type as systemName} from 'node:os'
import {examine} from '../startup/examine.js'
import {isError, TOPICS, type Finding} from '../startup/finding.js'
import {onlyDrivers} from '../startup/leave-out.js'
import {Trials, type TrialOptions} from '../startup/trial.js'
import {readOsRelease} from '../vulkan/install-hints.js'
import {devicesOf, judgeDevices, type Device} from './devices.js'
import {judgeDisplay, judgeTriangle} from './drawing.js'
import type {Rehearsal} from './rehearsal.js'

export interface Checkup {
  /** No finding is an error. */
  ok: boolean
  system: {os: string; arch: string; node: string}
  findings: Finding[]
  /** The manifests that the display and the triangle were tried without. */
  leftOut: string[]
}

function describeSystem(): Checkup['system'] {
  const distribution = /^PRETTY_NAME="?([^"\n]*)/m.exec(readOsRelease())?.[1]
  const kernel = `${systemName()} ${release()}`
  return {os: distribution ? `${distribution}, ${kernel}` : kernel, arch: process.arch, node: process.version}
}

/** Every check. No driver or layer is ever loaded into this process. */
export async function checkUp(options: TrialOptions): Promise<Checkup> {
  const trials = await Trials.open(options)
  const examination = await examine(trials, {includesExplicitLayers: true})
  const {variables, harmful} = examination
  const devices = devicesOf(examination)

  const drawOn = async (device: Device): Promise<Finding> => {
    const own = {...variables, ...(device.file && onlyDrivers([device.file]))}
    return judgeTriangle(device, await trials.run<Rehearsal>('rehearsal', {gpu: device.index}, own))
  }
  const [window, triangles] = await Promise.all([
    devices.length > 0 ? trials.run<Rehearsal>('rehearsal', {}, variables) : undefined,
    Promise.all(devices.map(drawOn)),
  ])

  const findings = [
    ...examination.findings,
    ...judgeDevices(devices, examination),
    ...judgeDisplay(trials.deadDisplays, window),
    ...triangles,
  ].sort((a, b) => TOPICS.indexOf(a.topic) - TOPICS.indexOf(b.topic))
  return {ok: !findings.some(isError), system: describeSystem(), findings, leftOut: harmful}
}

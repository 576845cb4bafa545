import {basename} from 'node:path'
import {examine} from './examine.js'
import {isError, type Finding} from './finding.js'
import {NOWHERE} from './leave-out.js'
import {Trials} from './trial.js'

export interface Symptom {
  /** The system's drivers were in use. With the bundled one, only layers can be to blame. */
  isSystemDriver: boolean
  /** A layer that was asked for did not load. */
  isAboutLayer: boolean
  signal?: AbortSignal
}

/** Several drivers that each find no device are one cause. */
function together(idle: Finding[]): Finding[] {
  const [first, second] = idle
  if (!first || !second) return idle
  const names = idle.map(({file = ''}) => basename(file)).join(', ')
  return [{...first, message: `none of the drivers finds a device: ${names}.`}]
}

/** The likeliest cause of a failure to create an instance or to list the devices, if the checks find one. */
export async function findCause({isSystemDriver, isAboutLayer, signal}: Symptom): Promise<Finding | undefined> {
  // The tour has left out the only driver and said why, so there is nothing to add.
  if (!isAboutLayer && process.env.VK_DRIVER_FILES === NOWHERE) return undefined
  const trials = await Trials.open({signal})
  const {findings, harmful} = await examine(trials, {includesExplicitLayers: isAboutLayer})
  const ofLayers = findings.filter(({topic}) => topic === 'layers')
  if (isAboutLayer) return ofLayers.find(isError) ?? ofLayers.find(({file, fix}) => file && fix)
  const errors = (isSystemDriver ? findings : ofLayers).filter(isError)
  const idle = errors.filter(({id}) => id === 'driver-no-device')
  return [
    ...errors.filter(({file = ''}) => harmful.includes(file)),
    ...errors.filter((finding) => !idle.includes(finding)),
    ...together(idle),
  ][0]
}

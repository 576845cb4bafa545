import {BUNDLED_MANIFEST, hasBundledDriver} from '../vulkan/bundled-driver.js'
import type {Variables} from '../vulkan/environment.js'
import {VALIDATION_LAYER} from '../vulkan/messenger.js'
import {isHarmful, judgeDrivers, ranOutOfMemory, type TriedDriver} from './driver-findings.js'
import {isError, type Finding} from './finding.js'
import {judgeAccess} from './hardware.js'
import {isBroken, judgeLayers, type TriedLayer} from './layer-findings.js'
import {isolating, mayStopLoader, onlyDrivers, withoutFoldersOf, withoutLayers} from './leave-out.js'
import {judgeLoader} from './loader-findings.js'
import {thisMachine} from './search.js'
import {surveyMachine, type Driver, type Layer, type Survey} from './survey.js'
import {hasDevices, loaderRemark, mishap, type Trial, type Trials} from './trial.js'
import {asReadBy, judgeVariables} from './variable-findings.js'

export interface Examination {
  findings: Finding[]
  survey: Survey
  drivers: TriedDriver[]
  /** Everything together, as any program meets it. */
  whole?: Trial
  /** The manifests of what takes every Vulkan program down. */
  harmful: string[]
  /** The environment that leaves those out. */
  variables: Variables
  /** Some driver of the system's offers a device, if only by itself. */
  hasDevice: boolean
}

export interface Extent {
  /** Also try the layers that are loaded only when a program asks for them. */
  includesExplicitLayers?: boolean
  /** The trial of everything together, if it has been started already. */
  whole?: Promise<Trial>
}

async function tryDriver(driver: Driver, survey: Survey, trials: Trials): Promise<TriedDriver> {
  const {file, library, filteredBy} = driver
  if (filteredBy) return driver
  return {...driver, trial: await trials.list({goal: 'devices', library}, isolating([file], survey))}
}

/** A layer needs a driver beneath it. The first that works will do, so a hanging one delays nothing. */
async function workingDriver(drivers: Promise<TriedDriver>[]): Promise<string | undefined> {
  const working = drivers.map(async (pending) => {
    const {file, trial} = await pending
    if (!hasDevices(trial)) throw new Error(`${file} has no device`)
    return file
  })
  return Promise.any(working).catch(() => undefined)
}

async function tryLayer(layer: Layer, driver: string | undefined, survey: Survey, trials: Trials): Promise<TriedLayer> {
  const {name, library, isActive, isImplicit, isFiltered, forcedBy} = layer
  if (isFiltered || (isImplicit && !isActive)) return layer
  // Other explicit layers are only loaded: enabled, a recorder would write files.
  if (!isActive && name !== VALIDATION_LAYER)
    return {...layer, trial: await trials.list({goal: 'library', library}, {})}
  const beneath = driver ?? (hasBundledDriver() ? BUNDLED_MANIFEST : undefined)
  const request = {goal: 'devices', library, layer: isImplicit && !forcedBy ? undefined : name} as const
  const trial = await trials.list(request, isolating(beneath ? [beneath] : [], survey, layer))
  return {...layer, trial, hadDriver: beneath !== undefined}
}

function leaveOut(
  survey: Survey,
  drivers: TriedDriver[],
  layers: TriedLayer[],
  doesLoaderStop: boolean,
): Pick<Examination, 'harmful' | 'variables'> {
  const badLayers = layers.filter((layer) => layer.isActive && isBroken(layer, survey))
  const stoppers = doesLoaderStop ? survey.flawedLayers.filter(mayStopLoader).map(({file}) => file) : []
  const harmful = [...[...drivers.filter(isHarmful), ...badLayers].map(({file}) => file), ...stoppers]
  const sound = drivers.filter((driver) => driver.trial && !isHarmful(driver)).map(({file}) => file)
  const variables = {
    ...withoutFoldersOf(stoppers, survey),
    ...withoutLayers(badLayers, survey),
    // A folder that leaves the search takes its drivers along, so they are then named one by one.
    ...((drivers.some(isHarmful) || stoppers.length > 0) && onlyDrivers(sound)),
  }
  return {harmful, variables}
}

function failsTogether(whole: Trial): Finding {
  return {
    id: 'fails-together',
    topic: 'devices',
    severity: 'error',
    message: `no driver or layer fails alone, but with all of them Vulkan ${mishap(whole)}.${loaderRemark(whole)}`,
    fix: 'To see each step of the loader, set VK_LOADER_DEBUG=all and run: vkcli devices --driver system',
  }
}

/** The real loader is the judge of each driver and layer, in a child process. The files only explain its verdict. */
export async function examine(trials: Trials, extent: Extent = {}): Promise<Examination> {
  const glance = surveyMachine(thisMachine())
  const loaderTrial = await trials.list({goal: 'loader'}, isolating([], glance))
  const loader = judgeLoader(loaderTrial)
  if (!loaderTrial.loader) {
    return {findings: [loader], survey: glance, drivers: [], harmful: [], variables: {}, hasDevice: false}
  }

  const survey = surveyMachine(thisMachine(asReadBy(loaderTrial.loader.version, process.env)))
  const pendingDrivers = survey.drivers.map((driver) => tryDriver(driver, survey, trials))
  const beneath = workingDriver(pendingDrivers)
  const wanted = survey.layers.filter(({isActive}) => isActive || extent.includesExplicitLayers)
  const [whole, drivers, layers] = await Promise.all([
    extent.whole ?? trials.list({goal: 'devices'}, {}),
    Promise.all(pendingDrivers),
    Promise.all(wanted.map(async (layer) => tryLayer(layer, await beneath, survey, trials))),
  ])

  const hasDevice = hasDevices(whole) || drivers.some(({trial}) => hasDevices(trial))
  const doesLoaderStop = ranOutOfMemory(whole)
  const findings = [
    loader,
    ...judgeVariables(survey, process.env, hasDevice),
    ...judgeDrivers({survey, drivers, hasDevice}),
    ...judgeLayers(layers, survey, doesLoaderStop),
    ...judgeAccess(hasDevice),
  ]
  if (!hasDevices(whole) && !findings.some(isError)) findings.push(failsTogether(whole))
  return {findings, survey, drivers, whole, hasDevice, ...leaveOut(survey, drivers, layers, doesLoaderStop)}
}

import {existsSync, readdirSync} from 'node:fs'
import {basename, join, resolve} from 'node:path'
import {systemCodeOf} from '../errors.js'
import {driverFilteredBy, isLayerFiltered, layerForcedBy} from './filters.js'
import {readManifest, type Described, type Flaw} from './manifest.js'
import {searchPlaces, type Machine, type ManifestKind, type Place} from './search.js'

export interface Driver extends Described {
  file: string
  flaw?: Flaw
  /** The variable that makes the loader pass over it. */
  filteredBy?: string
}

export interface Layer extends Described {
  file: string
  name: string
  isImplicit: boolean
  /** The variable that puts it into every program. */
  forcedBy?: string
  isFiltered: boolean
  /** It is in every program, asked for or not. */
  isActive: boolean
}

export interface FlawedFile {
  file: string
  flaw: Flaw
}

/** A place that a variable or the registry names, and where the loader finds no manifest. */
export interface DeadEnd extends Place {
  kind: ManifestKind
  /** What follows its name: `does not exist`. */
  words: string
}

/** What the files say, before any of it is tried. */
export interface Survey {
  machine: Machine
  drivers: Driver[]
  layers: Layer[]
  flawedLayers: FlawedFile[]
  deadEnds: DeadEnd[]
}

/** The manifests at a place, or why there are none. */
function manifestsAt({path}: Place): string[] | string {
  try {
    const names = readdirSync(path).filter((name) => name.endsWith('.json'))
    return names.length > 0 ? names.sort().map((name) => join(path, name)) : 'holds no .json file'
  } catch (error) {
    if (systemCodeOf(error) === 'EACCES') return 'may not be read'
    if (!existsSync(path)) return 'does not exist'
    return path.endsWith('.json') ? [path] : 'is not a .json file'
  }
}

function search(kind: ManifestKind, machine: Machine, deadEnds: DeadEnd[]): string[] {
  const files = searchPlaces(kind, machine).flatMap((place) => {
    const found = manifestsAt(place)
    if (typeof found !== 'string') return found
    if (place.variable ?? place.key) deadEnds.push({...place, kind, words: found})
    return []
  })
  return [...new Set(files.map((file) => resolve(file)))]
}

function toLayer(entry: Described, file: string, kind: 'implicit' | 'explicit', {env}: Machine): Layer {
  const {name = '', enabledBy, disabledBy} = entry
  const isImplicit = kind === 'implicit'
  const forcedBy = layerForcedBy(name, env)
  const isFiltered = !forcedBy && isLayerFiltered(name, kind, env)
  const isEnabled = !enabledBy || env[enabledBy[0]] === enabledBy[1]
  // Any value turns a layer off, not only the one that its manifest gives.
  const isDisabled = disabledBy !== undefined && env[disabledBy[0]] !== undefined
  const isActive = forcedBy !== undefined || (isImplicit && isEnabled && !isDisabled && !isFiltered)
  return {...entry, file, name, isImplicit, forcedBy, isFiltered, isActive}
}

export function surveyMachine(machine: Machine): Survey {
  const survey: Survey = {machine, drivers: [], layers: [], flawedLayers: [], deadEnds: []}
  for (const file of search('driver', machine, survey.deadEnds)) {
    const {flaw, entries} = readManifest(file, 'driver')
    const filteredBy = driverFilteredBy(basename(file), machine.env)
    survey.drivers.push({...entries[0], file, flaw, filteredBy})
  }
  for (const kind of ['implicit', 'explicit'] as const) {
    for (const file of search(kind, machine, survey.deadEnds)) {
      const {flaw, entries} = readManifest(file, kind)
      if (flaw) survey.flawedLayers.push({file, flaw})
      survey.layers.push(...entries.map((entry) => toLayer(entry, file, kind, machine)))
    }
  }
  return survey
}

import {devNull} from 'node:os'
import {delimiter, dirname, resolve} from 'node:path'
import {onlyDriver} from '../vulkan/bundled-driver.js'
import type {Variables} from '../vulkan/environment.js'
import {layersNamed} from './filters.js'
import {searchRoots, splitPaths} from './search.js'
import type {FlawedFile, Layer, Survey} from './survey.js'

const LAYER_PATHS = ['VK_LAYER_PATH', 'VK_ADD_LAYER_PATH', 'VK_IMPLICIT_LAYER_PATH', 'VK_ADD_IMPLICIT_LAYER_PATH']

/** An empty list would bring back the default, so it holds this place that leads nowhere. */
export const NOWHERE = devNull

function pathList(paths: string[]): string {
  return paths.join(delimiter) || NOWHERE
}

export function onlyDrivers(files: string[]): Variables {
  return onlyDriver(pathList(files))
}

/** Older loaders give up altogether at a manifest that they cannot parse. */
export function mayStopLoader({flaw}: Partial<FlawedFile>): boolean {
  return flaw?.kind === 'malformed' || flaw?.kind === 'encoding'
}

export function withoutLayers(layers: Layer[], {machine}: Survey): Variables {
  const variables: Variables = {}
  for (const {disabledBy, forcedBy} of layers) {
    if (disabledBy) variables[disabledBy[0]] = disabledBy[1]
    if (forcedBy) variables[forcedBy] = undefined
  }
  if ('VK_INSTANCE_LAYERS' in variables) {
    const others = layersNamed(machine.env).filter((name) => !layers.some((layer) => layer.name === name))
    variables.VK_INSTANCE_LAYERS = others.join(delimiter) || undefined
  }
  return variables
}

/** No variable hides one layer manifest, so its whole folder leaves the search. One in /etc or the registry stays. */
export function withoutFoldersOf(files: string[], {machine}: Survey): Variables {
  const holders = files.flatMap((file) => [file, dirname(file), resolve(file, '../../..')])
  const lists = [
    ...(machine.platform === 'win32' ? [] : searchRoots(machine)),
    ...LAYER_PATHS.map((variable) => ({variable, roots: splitPaths(machine.env[variable], machine)})),
  ]
  const variables: Variables = {}
  for (const {variable, roots} of lists) {
    const kept = roots.filter((root) => !holders.includes(resolve(root)))
    if (variable && kept.length < roots.length) variables[variable] = pathList(kept)
  }
  return variables
}

/** The environment in which the loader finds these drivers, and no layer that it can be kept from but `kept`. */
export function isolating(drivers: string[], survey: Survey, kept?: Layer): Variables {
  // A layer's 32-bit twin shares its switch.
  const isOther = (layer: Layer): boolean => !kept?.disabledBy || layer.disabledBy?.[0] !== kept.disabledBy[0]
  const stoppers = survey.flawedLayers.filter(mayStopLoader).map(({file}) => file)
  const isApart = (file: string): boolean => !kept || dirname(dirname(file)) !== dirname(dirname(kept.file))
  return {
    ...withoutFoldersOf(stoppers.filter(isApart), survey),
    ...withoutLayers(survey.layers.filter(isOther), survey),
    ...onlyDrivers(drivers),
    VK_INSTANCE_LAYERS: undefined,
    VK_LOADER_LAYERS_ENABLE: undefined,
    VK_LOADER_LAYERS_ALLOW: undefined,
    VK_LOADER_LAYERS_DISABLE: kept?.isImplicit ? undefined : '~implicit~',
  }
}

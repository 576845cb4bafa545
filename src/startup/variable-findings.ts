import type {Variables} from '../vulkan/environment.js'
import {formatVersion, makeVersion} from '../vulkan/versions.js'
import {layersNamed} from './filters.js'
import type {Finding} from './finding.js'
import {variableCommand} from './fixes.js'
import {overruledVariables, replacingVariable} from './search.js'
import type {DeadEnd, Survey} from './survey.js'

const topic = 'environment'

/** The first loader that reads each variable. */
const SINCE: Record<string, number> = {
  VK_DRIVER_FILES: makeVersion(1, 3, 207),
  VK_ADD_DRIVER_FILES: makeVersion(1, 3, 207),
  VK_ADD_LAYER_PATH: makeVersion(1, 3, 207),
  VK_LOADER_DRIVERS_SELECT: makeVersion(1, 3, 234),
  VK_LOADER_DRIVERS_DISABLE: makeVersion(1, 3, 234),
  VK_LOADER_LAYERS_ENABLE: makeVersion(1, 3, 234),
  VK_LOADER_LAYERS_DISABLE: makeVersion(1, 3, 234),
  VK_LOADER_LAYERS_ALLOW: makeVersion(1, 3, 262),
  VK_IMPLICIT_LAYER_PATH: makeVersion(1, 3, 296),
  VK_ADD_IMPLICIT_LAYER_PATH: makeVersion(1, 3, 296),
}

// Not all of VK_*: other programs keep secrets under that prefix, and this list is for pasting in public.
const SHOWN = /^VK_(ICD_FILENAMES|(ADD_)?DRIVER_FILES|(ADD_)?(IMPLICIT_)?LAYER_\w+|LOADER_\w+|INSTANCE_LAYERS)$/

/** The environment as a loader of this version sees it. */
export function asReadBy(version: number, env: Variables): Variables {
  return Object.fromEntries(Object.entries(env).filter(([name]) => version >= (SINCE[name] ?? 0)))
}

function unset(variable: string): string {
  return `Remove it: ${variableCommand(variable)}`
}

function deadEnd({path, variable, key = '', kind, words}: DeadEnd, hasDevice: boolean): Finding {
  const severity = kind === 'driver' && !hasDevice ? 'error' : 'warning'
  if (!variable) {
    const message = `the registry key ${key} names ${path}, which ${words}.`
    const fix = `Install that ${kind === 'driver' ? 'driver' : 'layer'} again, or delete the entry with regedit.`
    return {id: 'registry-points-nowhere', topic, severity, message, file: path, fix}
  }
  const message = `${variable} names ${path}, which ${words}.`
  const id = kind === 'driver' ? 'variable-points-nowhere' : 'layer-path-points-nowhere'
  return {id, topic, severity, message, file: path, variable, fix: `Correct the path, or: ${variableCommand(variable)}`}
}

function ignored(variable: string, why: string): Finding {
  const message = `${variable} is ignored, because ${why}.`
  return {id: 'variable-ignored', topic, severity: 'warning', message, variable, fix: unset(variable)}
}

/** `env` is the whole environment, and the survey's is what this loader reads of it. */
export function judgeVariables(survey: Survey, env: Variables, hasDevice: boolean): Finding[] {
  const {machine, layers, deadEnds} = survey
  const findings = deadEnds.map((each) => deadEnd(each, hasDevice))
  const replacing = replacingVariable('driver', machine)
  if (replacing && !hasDevice && survey.drivers.length === 0 && !deadEnds.some(({kind}) => kind === 'driver')) {
    const message = `${replacing} is set but empty, which hides every driver.`
    findings.push({id: 'variable-empty', topic, severity: 'error', message, variable: replacing, fix: unset(replacing)})
  }
  for (const kind of ['driver', 'implicit', 'explicit'] as const) {
    const why = `${replacingVariable(kind, machine) ?? ''} is set`
    findings.push(...overruledVariables(kind, machine).map((name) => ignored(name, why)))
  }
  for (const [name, since] of Object.entries(SINCE)) {
    if (env[name] && !(name in machine.env)) findings.push(ignored(name, `it needs loader ${formatVersion(since)}`))
  }
  for (const name of layersNamed(env).filter((each) => !layers.some((layer) => layer.name === each))) {
    const [variable, message] = ['VK_INSTANCE_LAYERS', `VK_INSTANCE_LAYERS names ${name}, which is not installed.`]
    findings.push({id: 'variable-unknown-layer', topic, severity: 'warning', message, variable, fix: unset(variable)})
  }

  const set = Object.keys(env).filter((name) => SHOWN.test(name) && env[name] !== undefined)
  const sound = set.filter((name) => !findings.some(({variable}) => variable === name)).sort()
  const notes = sound.map((variable): Finding => {
    return {id: 'variable-set', topic, severity: 'ok', message: `${variable} is "${env[variable] ?? ''}".`, variable}
  })
  if (set.length > 0) return [...findings, ...notes]
  return [...findings, {id: 'environment-ok', topic, severity: 'ok', message: 'no VK_ variable steers the loader.'}]
}

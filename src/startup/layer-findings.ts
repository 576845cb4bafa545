import {hintOf} from '../text/suggest.js'
import {installCommand} from '../vulkan/install-hints.js'
import {VALIDATION_LAYER} from '../vulkan/messenger.js'
import {ranOutOfMemory} from './driver-findings.js'
import type {Finding, Severity} from './finding.js'
import {repairOrSetAside, variableCommand} from './fixes.js'
import {mayStopLoader} from './leave-out.js'
import {hasTwin, libraryFault} from './library.js'
import {replacingVariable} from './search.js'
import type {FlawedFile, Layer, Survey} from './survey.js'
import {hasDevices, isFatal, loaderRemark, mishap, type Trial} from './trial.js'

const topic = 'layers'

export interface TriedLayer extends Layer {
  trial?: Trial
  /** It was tried on top of a driver that works without it, so any failure is its own. */
  hadDriver?: boolean
}

function isUntried({trial}: TriedLayer, {flawedLayers}: Survey): boolean {
  return trial !== undefined && ranOutOfMemory(trial) && flawedLayers.some(mayStopLoader)
}

export function isBroken(layer: TriedLayer, survey: Survey): boolean {
  const {trial, hadDriver = false} = layer
  return trial !== undefined && (isFatal(trial) || (hadDriver && !hasDevices(trial) && !isUntried(layer, survey)))
}

/** The variable that keeps an active layer out, and the command that sets it so. */
function switchOf({forcedBy, disabledBy}: Layer): {variable?: string; command: string} {
  if (forcedBy) return {variable: forcedBy, command: `Turn it off: ${variableCommand(forcedBy)}`}
  return {variable: disabledBy?.[0], command: disabledBy ? `Turn it off: ${variableCommand(...disabledBy)}` : ''}
}

function judgeLayer(layer: TriedLayer, survey: Survey): Finding {
  const {name, file, library = '', trial, isActive, isImplicit} = layer
  const isValidation = name === VALIDATION_LAYER
  const found = (id: string, severity: Severity, message: string, fix?: string): Finding => {
    return {id, topic, severity, message, file, fix}
  }
  if (!trial) return found('layer-off', 'ok', `${name} is turned off.`)

  const {variable, command} = isActive ? switchOf(layer) : {variable: undefined, command: ''}
  const reinstall = `Install it again: ${installCommand('validation')}`
  const fix = hintOf(command, isValidation ? reinstall : '', repairOrSetAside(file))
  const fault = isFatal(trial) ? undefined : libraryFault(layer, trial.libraryFailure)
  const isAtFault = isBroken(layer, survey)
  if (fault?.kind === 'wrong-architecture' && !isAtFault && hasTwin(layer, survey.layers)) {
    return found('layer-for-other-programs', 'ok', `${name} has a copy for 32-bit programs.`)
  }
  if (fault ?? isAtFault) {
    const what = fault ? `names ${library}, which ${fault.words}.` : `${mishap(trial)}.${loaderRemark(trial)}`
    const kind = fault?.kind ?? {hang: 'hangs', crash: 'crashes', finished: 'fails'}[trial.ending.kind]
    const reach = isActive && isAtFault ? ' Every Vulkan program loads it.' : ''
    const message = `the ${isImplicit ? 'implicit ' : ''}layer ${name} (${file}) ${what}${reach}`
    const severity = isValidation || (isActive && isAtFault) ? 'error' : 'warning'
    return {...found(isValidation ? 'validation-broken' : `layer-${kind}`, severity, message, fix), variable}
  }
  if (isUntried(layer, survey)) {
    const message = `${name} cannot be tried while another manifest stops the loader.`
    return found('layer-untried', 'warning', message, 'Mend that manifest, then run: vkcli doctor')
  }
  const state = `${hasDevices(trial) ? 'works' : 'loads'}${isActive ? ', and is in every program' : ''}`
  return found(isValidation ? 'validation-ok' : 'layer-ok', 'ok', `${name} ${state}.`)
}

function judgeManifest({file, flaw}: FlawedFile, doesLoaderStop: boolean): Finding {
  const stops = doesLoaderStop && mayStopLoader({flaw})
  const effect = stops ? ' The loader gives up altogether, with a false "out of memory".' : ''
  return {
    id: `layer-manifest-${flaw.kind}`,
    topic,
    severity: stops ? 'error' : 'warning',
    message: `the layer manifest ${file} ${flaw.words}.${effect}`,
    file,
    fix: hintOf(flaw.kind === 'encoding' ? 'Save it as UTF-8 with no byte-order mark.' : '', repairOrSetAside(file)),
  }
}

function missingValidation({layers, machine}: Survey): Finding[] {
  const installed = layers.filter(({name}) => name === VALIDATION_LAYER)
  if (installed.some(({isFiltered}) => !isFiltered)) return []
  const variable = installed.length > 0 ? 'VK_LOADER_LAYERS_DISABLE' : replacingVariable('explicit', machine)
  const state = variable ? `is not to be had with ${variable} as it is` : 'is not installed'
  const fix = hintOf(
    variable ? `Remove the variable: ${variableCommand(variable)}` : '',
    installed.length > 0 ? '' : `Install it: ${installCommand('validation')}`,
  )
  const message = `${VALIDATION_LAYER} ${state}, so nothing checks a program's calls.`
  return [{id: 'validation-missing', topic, severity: 'warning', message, variable, fix}]
}

export function judgeLayers(layers: TriedLayer[], survey: Survey, doesLoaderStop: boolean): Finding[] {
  return [
    ...survey.flawedLayers.map((each) => judgeManifest(each, doesLoaderStop)),
    ...layers.map((layer) => judgeLayer(layer, survey)),
    ...missingValidation(survey),
  ]
}

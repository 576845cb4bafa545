import type {ValidationSummary} from '../session/validation.js'
import {concat, count, paragraph, style, type Block} from '../ui/index.js'
import type {DebugMessage} from '../vulkan/messenger.js'

/** The layer's own words. */
export function validationMessage({severity, id, text}: DebugMessage): Block {
  const label = severity === 'error' ? style.bad('Validation error:') : style.caution('Validation warning:')
  return [concat(label, ' ', id), paragraph(text)]
}

/** Nothing is claimed unless the layer ran. */
export function validationVerdict({active, errors, warnings}: ValidationSummary): Block {
  if (!active) return undefined
  const found = errors > 0 ? style.bad(count(errors, 'error')) : style.good('no errors')
  const more = warnings > 0 ? ` and ${count(warnings, 'warning')}` : ''
  return concat('Validation: ', found, more, ', from start to teardown.')
}

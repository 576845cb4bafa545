import type {Json} from '../session/choice.js'
import type {Session} from '../session/session.js'
import {STAGES} from '../stages/index.js'
import {count, heading, paragraph, section, type Block} from '../ui/index.js'
import {validationVerdict} from '../views/validation.js'
import {addInterceptor} from '../vulkan/index.js'
import {objectTree, tally} from './objects.js'
import {progressLine} from './screens.js'

/** What the session file should hold for every choice that was changed. Ask while the stages are alive. */
export function changedChoices(session: Session): Record<string, Json> {
  return Object.fromEntries(STAGES.flatMap((stage) => Object.entries(session.choicesToSave(stage))))
}

/** Destroys everything, and returns what there was and the calls that really took it apart. */
export function tearDown(session: Session): Block {
  const tree = session.tree()
  const calls: string[] = []
  const stopWatching = addInterceptor((call, next) => {
    if (!call.name.endsWith('ProcAddr')) calls.push(call.name)
    return next(call)
  })
  try {
    session.close()
  } finally {
    stopWatching()
  }
  const objects = count(tree.flatMap(({children}) => children).length, 'object')
  // Joined by no-break spaces, so that a count stays with its call.
  const order = tally(calls).map((entry) => entry.replace(' ', '\u00a0'))
  return [
    ['', progressLine(), heading(`One triangle took ${objects}`), '', objectTree(tree), ''],
    section('They were destroyed in reverse, once the GPU was idle', paragraph(order.join(', '))),
    validationVerdict(session.validation.summary()),
    '',
  ]
}

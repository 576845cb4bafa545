import type {Json} from '../session/choice.js'
import type {Session} from '../session/session.js'
import {saveChoices, sessionPath} from '../session/store.js'
import {ALL_CHOICES, STAGES} from '../stages/index.js'
import {count, heading, paragraph, print, section, select, type Block, type Option} from '../ui/index.js'
import {savedNote} from '../views/session.js'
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

type Parting = 'leave' | 'save'

export async function offerToKeep(
  session: Session,
  changed: Record<string, Json>,
  sessionFile?: string,
): Promise<void> {
  let whyNotSave = Object.keys(changed).length === 0 ? 'you changed none' : undefined
  for (;;) {
    const options: Option<Parting>[] = [
      {label: 'Leave', value: 'leave'},
      {label: 'Save the choices', description: 'for vkcli draw and the rest', unavailable: whyNotSave, value: 'save'},
    ]
    const parting = await select('Take anything with you?', [options], {signal: session.signal, isFleeting: true})
    if (parting === 'leave') return
    await saveChoices(sessionPath(sessionFile), changed)
    print(savedNote(ALL_CHOICES, changed))
    whyNotSave = 'saved'
  }
}

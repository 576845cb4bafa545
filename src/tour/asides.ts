import type {Session} from '../session/session.js'
import type {Stage} from '../session/stage.js'
import {STAGE_VIEWS} from '../views/stages.js'
import type {Aside} from './menu.js'

export function asidesOf(session: Session, {name}: Stage): Aside[] {
  if (name === 'draw') return []
  return [{label: 'Details', description: `all that vkcli ${name} shows`, text: () => STAGE_VIEWS[name](session).text}]
}

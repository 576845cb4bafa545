import {STAGE_NAMES} from '../session/choice.js'

/** These are timed against C programs, so they get a head start and a smaller bundle, `dist/stages.cjs`. */
export const QUICK_COMMANDS: readonly string[] = [...STAGE_NAMES, 'report save']

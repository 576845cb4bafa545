// `bin/run.js` runs this before it loads anything else, so it is a bundle of its own and must stay small.
import {isStream} from '../files/write.js'
import {STAGE_NAMES} from '../session/choice.js'
import {readSaved, sessionPath} from '../session/store.js'
import {preloadDrivers} from '../vulkan/preload.js'

/** One of the commands that `dist/stages.cjs` holds. */
export function isQuickCommand([command, ...rest]: string[]): boolean {
  const isListed = STAGE_NAMES.some((name) => name === command) || (command === 'report' && rest[0] === 'save')
  return isListed && !rest.includes('--help') && !rest.includes('-h')
}

/** In doubt, no: a system driver may crash or hang as it loads, and these are the ways to do without it. */
function willUseSystemDrivers(argv: string[]): boolean {
  if (!isQuickCommand(argv) || argv.some((word) => /^--(driver|report|session)(=|$)/.test(word))) return false
  return !isStream(sessionPath()) && readSaved(sessionPath()).driver !== 'bundled'
}

/** Loading the drivers takes as long as loading vkcli, so the two happen side by side. Resolves when they are loaded. */
export async function giveDriversAHeadStart(argv: string[]): Promise<void> {
  // Some drivers connect to the display as they load, and one on another machine must be probed before that.
  const isDisplayLocal = /^(:|$)/.test(process.env.DISPLAY ?? '')
  try {
    if (process.platform === 'linux' && isDisplayLocal && willUseSystemDrivers(argv)) await preloadDrivers()
  } catch {
    // The command meets the same fault, and says what it is.
  }
}

import type {Instance} from '../vulkan/index.js'
import type {DeadDisplay} from './probe.js'
import {Unavailable} from './unavailable.js'
import type {WindowSystem, WindowSystemName} from './window.js'

interface Context {
  instance: Instance
  /** The enabled ones. */
  instanceExtensions: string[]
  deadDisplay?: DeadDisplay
}

interface Opened {
  system?: WindowSystem
  reason: string
  warning?: {message: string; hint?: string}
}

const NO_WINDOW_HINT = 'Run vkcli on a desktop, or go without a window: --window none'

async function connect(name: WindowSystemName, {deadDisplay}: Context): Promise<WindowSystem> {
  if (name !== 'xcb') throw new Unavailable(`vkcli cannot open a ${name} window`, 'Try: --window auto')
  if (deadDisplay) throw new Unavailable(deadDisplay.problem, `Start the server, or unset ${deadDisplay.variable}.`)
  if (!process.env.DISPLAY) throw new Unavailable('there is no X server to ask: DISPLAY is not set', NO_WINDOW_HINT)
  return (await import('./xcb.js')).openXcb()
}

async function openUsable(name: WindowSystemName, context: Context): Promise<WindowSystem> {
  const system = await connect(name, context)
  const missing = system.instanceExtensions.filter((each) => !context.instanceExtensions.includes(each))
  if (missing.length === 0 || system.canShowPixels) return system
  system.close()
  throw new Unavailable(`no driver offers ${missing.join(' or ')}, which ${system.label} needs`, 'Try: vkcli doctor')
}

export async function openWindowSystem(wish: 'auto' | 'none' | WindowSystemName, context: Context): Promise<Opened> {
  if (wish === 'none') return {reason: 'no window was asked for'}
  if (wish !== 'auto') return {system: await openUsable(wish, context), reason: 'asked for by name'}
  if (!process.env.DISPLAY && !context.deadDisplay) return {reason: 'there is no display'}
  try {
    return {system: await openUsable('xcb', context), reason: 'DISPLAY names an X server'}
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error
    return {reason: error.problem, warning: {message: `${error.problem}, so there is no window.`, hint: error.hint}}
  }
}

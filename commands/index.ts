import type {CommandClass} from '../src/cli/base-command.js'

/** Every command, in the order of the help. A command's code is loaded only when it runs. */
export const COMMANDS: Record<string, () => Promise<{default: CommandClass}>> = {
  instance: () => import('./instance.js'),
  devices: () => import('./devices.js'),
  surface: () => import('./surface.js'),
  queues: () => import('./queues.js'),
  swapchain: () => import('./swapchain.js'),
  renderpass: () => import('./renderpass.js'),
  pipeline: () => import('./pipeline.js'),
  record: () => import('./record.js'),
  sync: () => import('./sync.js'),
  draw: () => import('./draw.js'),
  tour: () => import('./tour.js'),
  explain: () => import('./explain.js'),
  export: () => import('./export.js'),
  break: () => import('./break.js'),
  doctor: () => import('./doctor.js'),
  shader: () => import('./shader.js'),
  'report save': () => import('./report/save.js'),
  'report diff': () => import('./report/diff.js'),
  'report check': () => import('./report/check.js'),
  compute: () => import('./compute.js'),
  lab: () => import('./lab.js'),
  session: () => import('./session.js'),
  'session reset': () => import('./session/reset.js'),
}

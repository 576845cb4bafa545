import {Refusal} from '../../errors.js'
import type {Scope} from '../../session/scope.js'
import {BUNDLED_LOADER, BUNDLED_MANIFEST, hasBundledDriver, onlyDriver} from '../../vulkan/bundled-driver.js'
import {setVariables, type Variables} from '../../vulkan/environment.js'
import {installCommand} from '../../vulkan/install-hints.js'
import {openLoader, openSystemLoader, type Loader} from '../../vulkan/loader.js'
import {probeDisplay, type DeadDisplay} from '../../window/index.js'

export interface Drivers {
  source: 'system' | 'bundled'
  loader: Loader
  /** What the loader must find in the environment whenever it looks for drivers. */
  variables: Variables
  deadDisplay?: DeadDisplay
}

/** The system has no loader, no driver that starts, or no device. */
export class NoDriver extends Refusal {
  constructor(code: string, message: string) {
    super(code, message, `Install a driver: ${installCommand('driver')}\nTo find the cause: vkcli doctor`)
  }
}

export function requireBundledDriver(): void {
  if (hasBundledDriver()) return
  const hint = `It runs on Linux x64 only. Use --driver system, after: ${installCommand('driver')}`
  throw new Refusal('no-bundled-driver', 'there is no bundled driver for this machine.', hint)
}

/** Mesa connects to each display by itself, and would wait for a dead one as long as it takes. Returns the first. */
async function hideDeadDisplays(scope: Scope): Promise<DeadDisplay | undefined> {
  const dead = await probeDisplay()
  if (!dead) return undefined
  scope.defer(setVariables({[dead.variable]: undefined}))
  await hideDeadDisplays(scope)
  return dead
}

export async function openDrivers(source: Drivers['source'], scope: Scope): Promise<Drivers> {
  const deadDisplay = await hideDeadDisplays(scope)
  const isBundled = source === 'bundled'
  const loader = openSystemLoader() ?? (isBundled ? openLoader(BUNDLED_LOADER) : undefined)
  if (!loader) throw new NoDriver('no-loader', 'the Vulkan loader is not installed.')
  return {source, loader, deadDisplay, variables: isBundled ? onlyDriver(BUNDLED_MANIFEST) : {}}
}

import {bundledDriver, display, displayEnv, lavapipe, lavapipeEnv, type Need} from '../support/index.js'
import {useVariables, type Flags} from '../support/session.js'

export interface TestTarget {
  name: string
  needs: Need[]
  expected: {target: string; isReadBack: boolean}
  /** Sets up the environment for this test, and returns the flags that reach the target. */
  enter: () => Promise<Flags>
}

function targetOf(name: string, driver: 'system' | 'bundled', target: string): TestTarget {
  const hasWindow = target === 'window'
  return {
    name,
    needs: [driver === 'system' ? lavapipe : bundledDriver, ...(hasWindow ? [display] : [])],
    expected: {target, isReadBack: hasWindow && driver === 'bundled'},
    async enter() {
      useVariables({...(driver === 'system' && lavapipeEnv()), ...(hasWindow && (await displayEnv()))})
      return {driver}
    },
  }
}

export const WINDOW = targetOf('a window on lavapipe', 'system', 'window')
export const OFFSCREEN = targetOf('offscreen on lavapipe', 'system', 'offscreen')
export const HEADLESS = targetOf('a headless surface on the bundled driver', 'bundled', 'headless')
const READ_BACK = targetOf('a window filled by read-back', 'bundled', 'window')

export const TARGETS = [WINDOW, OFFSCREEN, HEADLESS, READ_BACK]

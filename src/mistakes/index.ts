import {runBaseline, withSwapchain, type BaselineOptions} from './baseline.js'
import {commit, type Committed} from './commit.js'
import type {Mistake} from './mistake.js'

/** Runs the program twice, each time in a child process: as it should be, and then with the mistake. */
export async function demonstrate(
  mistake: Mistake,
  options: BaselineOptions & {tracesAll?: boolean},
): Promise<Committed> {
  const baseline = await runBaseline(options)
  return commit(mistake, mistake.needsSwapchain ? await withSwapchain(baseline, options) : baseline, options)
}

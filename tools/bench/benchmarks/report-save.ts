import {join} from 'node:path'
import {timeOf, timeOfVkcli, type Benchmark} from '../benchmark.js'
import {scratchFolder} from '../scratch.js'

const file = join(scratchFolder(), 'saved.json')

export const benchmark: Benchmark = {
  ours: {...timeOfVkcli('report', 'save', file), label: 'vkcli report save'},
  theirs: timeOf('vulkaninfo', ['--json', '--output', file], 'vulkaninfo --json'),
  goal: 2,
  needsDisplay: true,
}

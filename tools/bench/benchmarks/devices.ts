import {timeOf, timeOfVkcli, type Benchmark} from '../benchmark.js'

export const benchmark: Benchmark = {
  ours: timeOfVkcli('devices'),
  theirs: timeOf('vulkaninfo', ['--summary']),
  goal: 1.75,
  needsDisplay: true,
}

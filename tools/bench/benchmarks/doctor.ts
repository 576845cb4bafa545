import {timeOf, timeOfVkcli, type Benchmark} from '../benchmark.js'

export const benchmark: Benchmark = {
  ours: timeOfVkcli('doctor'),
  theirs: timeOf('vulkaninfo', ['--summary']),
  needsDisplay: true,
  rounds: 7,
}

import {timeOf, timeOfVkcli, type Benchmark} from '../benchmark.js'

export const benchmark: Benchmark = {
  ours: timeOfVkcli('--help'),
  theirs: timeOf(process.execPath, ['-e', '0'], 'node -e 0'),
  goal: 3,
}

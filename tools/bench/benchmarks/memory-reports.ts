import {peakMemoryOfVkcli, type Benchmark} from '../benchmark.js'
import {checkArguments} from '../reports.js'

export const benchmark: Benchmark = {
  ours: peakMemoryOfVkcli('report check --json, 10000 reports', [...checkArguments(10_000), '--json']),
  theirs: {label: 'the limit', measure: () => 300},
  unit: 'MB',
  goal: 1,
  rounds: 1,
}

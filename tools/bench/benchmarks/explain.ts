import {timeOfVkcli, type Benchmark} from '../benchmark.js'

export const benchmark: Benchmark = {
  // The slowest kind of question: a member's name in the wrong case, which only a GPU can answer.
  ours: timeOfVkcli('explain', 'timelinesemaphore'),
  theirs: timeOfVkcli('devices'),
  goal: 1.5,
  needsDisplay: true,
}

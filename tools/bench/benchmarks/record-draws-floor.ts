import type {Benchmark} from '../benchmark.js'
import {throughBindings, throughKoffi} from '../recording.js'

export const benchmark: Benchmark = {
  ours: throughBindings,
  theirs: throughKoffi,
  goal: 1.1,
  needsDisplay: true,
  rounds: 7,
}

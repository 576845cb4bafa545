import type {Benchmark} from '../benchmark.js'
import {inC, throughBindings} from '../recording.js'

export const benchmark: Benchmark = {ours: throughBindings, theirs: inC, goal: 2.5, needsDisplay: true, rounds: 7}

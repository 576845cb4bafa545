import {frameRates} from '../c-triangle.js'

export const benchmark = frameRates('64x64', 10_000, 0.85)

import {once} from '../../../src/lazy.js'
import {packagePath} from '../../../src/paths.js'
import {run, type Benchmark} from '../benchmark.js'
import {buildExport} from '../c-triangle.js'

const DRAWS_AND_ROUNDS = ['100000', '100']
const PROGRAM = packagePath('tools/bench/programs/record-draws')

// Left alone, glibc hands the driver's memory back after each round, and page faults would hide the cost of the calls.
const KEEP_MEMORY = 'MALLOC_TRIM_THRESHOLD_=1073741824'

const inC = once(() => buildExport([], `${PROGRAM}.c`))

export const benchmark: Benchmark = {
  ours: {
    label: '100,000 vkCmdDraw through the bindings',
    measure: () =>
      Number(run('env', [KEEP_MEMORY, process.execPath, '--import', 'tsx', `${PROGRAM}.ts`, ...DRAWS_AND_ROUNDS])),
  },
  theirs: {label: 'the same loop in C', measure: () => Number(run('env', [KEEP_MEMORY, inC(), ...DRAWS_AND_ROUNDS]))},
  goal: 2.5,
  needsDisplay: true,
  rounds: 7,
}

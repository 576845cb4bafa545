import {once} from '../../../src/lazy.js'
import {packagePath} from '../../../src/paths.js'
import {run, type Benchmark} from '../benchmark.js'
import {buildExport} from '../c-triangle.js'

const DRAWS_AND_ROUNDS = ['100000', '10']
const PROGRAM = packagePath('tools/bench/programs/record-draws')

const inC = once(() => buildExport([], `${PROGRAM}.c`))

export const benchmark: Benchmark = {
  ours: {
    label: '100,000 vkCmdDraw through the bindings',
    measure: () => Number(run(process.execPath, ['--import', 'tsx', `${PROGRAM}.ts`, ...DRAWS_AND_ROUNDS])),
  },
  theirs: {label: 'the same loop in C', measure: () => Number(run(inC(), DRAWS_AND_ROUNDS))},
  goal: 2.5,
  needsDisplay: true,
  rounds: 7,
}

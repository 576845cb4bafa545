import {timeOf, timeOfVkcli, type Benchmark} from '../benchmark.js'
import {checkArguments, folderOfReports} from '../reports.js'

const REPORTS = 5000
const PARSE_ALL = `process.chdir(process.argv[1])
for (const file of fs.readdirSync('.')) JSON.parse(fs.readFileSync(file, 'utf8'))`

export const benchmark: Benchmark = {
  ours: {...timeOfVkcli(...checkArguments(REPORTS)), label: `vkcli report check, ${REPORTS} reports`},
  theirs: timeOf(process.execPath, ['-e', PARSE_ALL, folderOfReports(REPORTS)], 'reading and JSON.parse alone'),
  goal: 1.5,
  rounds: 5,
}

import {BaseCommand} from '../../src/cli/base-command.js'
import {Args} from '../../src/cli/flags.js'
import {gpuFlag, gpuWishOf, machineFlags, machineReport} from '../../src/cli/machine.js'
import {diffView, type DiffJson} from '../../src/reports/diff-view.js'
import {readReport} from '../../src/reports/read.js'

export default class ReportDiff extends BaseCommand {
  static override summary = 'Compare two reports, or one with this machine'
  static override examples = ['vkcli report diff phone.json', 'vkcli report diff old.json new.json --gpu radeon']
  static override args = {
    a: Args.string({description: 'A report.', required: true}),
    b: Args.string({description: 'Another report. Default: this machine.'}),
  }
  static override flags = {gpu: gpuFlag, ...machineFlags}

  async run(): Promise<DiffJson> {
    const {args, flags} = await this.parse(ReportDiff)
    const first = readReport(args.a)
    const {report, ...session} = args.b === undefined ? await machineReport(this, flags) : {report: readReport(args.b)}
    const {text, json} = diffView(first, report, gpuWishOf(flags))
    this.show(text)
    return {...json, ...session}
  }
}

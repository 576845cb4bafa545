import {BaseCommand} from '../src/cli/base-command.js'
import {choiceFlags} from '../src/cli/flags.js'
import {runStage, stageFlags, type StageResult} from '../src/cli/stage-command.js'
import {windowChoice} from '../src/stages/03-surface/choices.js'
import {devicesStage} from '../src/stages/index.js'
import {STAGE_VIEWS} from '../src/views/stages.js'

export default class Devices extends BaseCommand {
  static override summary = 'List and score the GPUs, and pick one'
  static override examples = [
    'vkcli devices',
    'vkcli devices --gpu 1',
    'vkcli devices --gpu radeon --no-save',
    'vkcli devices --window none --json',
  ]
  static override flags = {...stageFlags(devicesStage), ...choiceFlags([windowChoice], 'SURFACE')}

  async run(): Promise<StageResult<'devices'>> {
    const {flags} = await this.parse(Devices)
    return runStage(this, devicesStage, flags, STAGE_VIEWS.devices)
  }
}

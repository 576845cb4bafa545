import {BaseCommand} from '../src/cli/base-command.js'
import {runStage, stageFlags, type StageResult} from '../src/cli/stage-command.js'
import {surfaceStage} from '../src/stages/index.js'
import {STAGE_VIEWS} from '../src/views/stages.js'

export default class Surface extends BaseCommand {
  static override summary = "Make a window's surface, and ask what it allows"
  static override examples = ['vkcli surface', 'vkcli surface --size 1280x720', 'vkcli surface --window none']
  static override flags = stageFlags(surfaceStage)

  async run(): Promise<StageResult<'surface'>> {
    const {flags} = await this.parse(Surface)
    return runStage(this, surfaceStage, flags, STAGE_VIEWS.surface)
  }
}

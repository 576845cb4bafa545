import {BaseCommand} from '../src/cli/base-command.js'
import {runStage, stageFlags, type StageResult} from '../src/cli/stage-command.js'
import {swapchainStage} from '../src/stages/index.js'
import {STAGE_VIEWS} from '../src/views/stages.js'

export default class Swapchain extends BaseCommand {
  static override summary = 'Choose a present mode and a format for the swapchain'
  static override examples = [
    'vkcli swapchain',
    'vkcli swapchain --present-mode immediate,fifo',
    'vkcli swapchain --format B8G8R8A8_UNORM --no-save',
  ]
  static override flags = stageFlags(swapchainStage)

  async run(): Promise<StageResult<'swapchain'>> {
    const {flags} = await this.parse(Swapchain)
    return runStage(this, swapchainStage, flags, STAGE_VIEWS.swapchain)
  }
}

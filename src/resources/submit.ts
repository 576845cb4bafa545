import {withScope, type Scope} from '../session/scope.js'
import type {VkCommandBuffer, VkFence} from '../vulkan/index.js'
import type {Gpu} from './gpu.js'

const WAIT_NANOSECONDS = 1_000_000_000

type Recorder = (commands: VkCommandBuffer) => void

/** Records a command buffer and submits it to the graphics queue. The scope must stay open until the fence signals. */
export function submit({device, queue, queueFamily}: Gpu, scope: Scope, record: Recorder): VkFence {
  const commandPool = scope.own(
    device.vkCreateCommandPool({flags: ['VK_COMMAND_POOL_CREATE_TRANSIENT_BIT'], queueFamilyIndex: queueFamily}),
  )
  // Destroying the pool frees the buffer.
  const [commands] = device.vkAllocateCommandBuffers({
    commandPool,
    level: 'VK_COMMAND_BUFFER_LEVEL_PRIMARY',
    commandBufferCount: 1,
  }) as [VkCommandBuffer]
  device.vkBeginCommandBuffer(commands, {flags: ['VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT']})
  record(commands)
  device.vkEndCommandBuffer(commands)

  const finished = scope.own(device.vkCreateFence({}))
  device.vkQueueSubmit(queue, [{pCommandBuffers: [commands]}], finished)
  return finished
}

/** Records a command buffer, runs it on the graphics queue, and returns when the GPU has finished it. */
export function submitOnce(gpu: Gpu, record: Recorder): void {
  withScope('submit', (scope) => {
    const finished = submit(gpu, scope, record)
    // There is no giving up: what the GPU still uses may not be destroyed. A GPU that hangs ends as a lost device.
    while (gpu.device.vkWaitForFences([finished], true, WAIT_NANOSECONDS) === 'VK_TIMEOUT') continue
  })
}

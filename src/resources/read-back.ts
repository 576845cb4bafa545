import {withScope} from '../session/scope.js'
import type {Device, VkCommandBuffer, VkExtent2D, VkFormat, VkImage, VkImageLayout} from '../vulkan/index.js'
import {ANY_USE, bufferBarrier, HOST_READ, TRANSFER_READ, TRANSFER_WRITE, transitionImage} from './barrier.js'
import {createHostBuffer, type HostBuffer} from './buffer.js'
import type {Gpu} from './gpu.js'
import {imageSize, toPicture, type Picture} from './picture.js'
import {submitOnce} from './submit.js'

/** Copies a colour image into a buffer, row after row with no padding, and leaves it in the layout that it had. */
export function recordReadBack(
  device: Device,
  commands: VkCommandBuffer,
  {image, extent, layout}: {image: VkImage; extent: VkExtent2D; layout: VkImageLayout},
  {buffer}: HostBuffer,
): void {
  const elsewhere = {...ANY_USE, layout}
  transitionImage(device, commands, image, elsewhere, TRANSFER_READ)
  // An earlier frame may have been copied into the same buffer.
  bufferBarrier(device, commands, buffer, TRANSFER_WRITE, TRANSFER_WRITE)
  device.vkCmdCopyImageToBuffer(commands, image, TRANSFER_READ.layout, buffer, [
    {imageSubresource: {aspectMask: ['VK_IMAGE_ASPECT_COLOR_BIT'], layerCount: 1}, imageExtent: {...extent, depth: 1}},
  ])
  transitionImage(device, commands, image, TRANSFER_READ, elsewhere)
  bufferBarrier(device, commands, buffer, TRANSFER_WRITE, HOST_READ)
}

/** The image needs transfer-src usage. */
export function readImage(
  gpu: Gpu,
  {image, format, extent}: {image: VkImage; format: VkFormat; extent: VkExtent2D},
  layout: VkImageLayout,
): Picture {
  return withScope('read-back', (scope) => {
    const size = imageSize(format, extent)
    const buffer = createHostBuffer(gpu, scope, size, ['VK_BUFFER_USAGE_TRANSFER_DST_BIT'])
    submitOnce(gpu, (commands) => recordReadBack(gpu.device, commands, {image, extent, layout}, buffer))
    return toPicture(format, extent, buffer.read())
  })
}

import {withScope, type Scope} from '../session/scope.js'
import type {Device, VkSampler} from '../vulkan/index.js'
import {TRANSFER_WRITE, transitionImage, UNUSED, type ImageUse} from './barrier.js'
import {createHostBuffer} from './buffer.js'
import type {Gpu} from './gpu.js'
import type {Image} from './image.js'
import {submitOnce} from './submit.js'

/** Fills a new image with texels in its own format, row after row, and leaves it ready for `use`. */
export function uploadImage(gpu: Gpu, {image, extent}: Image, texels: Uint8Array, use: ImageUse): void {
  const {device} = gpu
  withScope('upload', (scope) => {
    // The GPU's own tiling is a secret, so the texels go through a buffer, and the GPU copies them in.
    const staging = createHostBuffer(gpu, scope, texels.length, ['VK_BUFFER_USAGE_TRANSFER_SRC_BIT'])
    staging.write(texels)
    submitOnce(gpu, (commands) => {
      transitionImage(device, commands, image, UNUSED, TRANSFER_WRITE)
      device.vkCmdCopyBufferToImage(commands, staging.buffer, image, TRANSFER_WRITE.layout, [
        {
          imageSubresource: {aspectMask: ['VK_IMAGE_ASPECT_COLOR_BIT'], layerCount: 1},
          imageExtent: {...extent, depth: 1},
        },
      ])
      transitionImage(device, commands, image, TRANSFER_WRITE, use)
    })
  })
}

/** It mixes neighbouring texels, and repeats the edge beyond 0 and 1. */
export function createSmoothSampler(device: Device, scope: Scope): VkSampler {
  return scope.own(
    device.vkCreateSampler({
      magFilter: 'VK_FILTER_LINEAR',
      minFilter: 'VK_FILTER_LINEAR',
      addressModeU: 'VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE',
      addressModeV: 'VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE',
      addressModeW: 'VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE',
    }),
  )
}

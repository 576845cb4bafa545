import {structAt} from './decode.js'
import {enumValue, flagNames} from './enums.js'
import type {VkDebugUtilsMessengerCreateInfoEXT} from './generated/types.js'
import type {In} from './input.js'
import {nativeCallback} from './native.js'

export const VALIDATION_LAYER = 'VK_LAYER_KHRONOS_validation'

export interface DebugMessage {
  severity: 'error' | 'warning'
  /** `general` messages come from the loader or the driver, and the others from a layer's checks. */
  type: 'general' | 'validation' | 'performance'
  /** `pMessageIdName`: the rule that was broken, such as `VUID-vkCmdDraw-None-02699`. */
  id: string
  text: string
}

export interface DebugCallback {
  createInfo: In<VkDebugUtilsMessengerCreateInfoEXT>
  /** Call it only after `vkDestroyInstance`, which may still report. */
  release: () => void
}

function typeOf(mask: number): DebugMessage['type'] {
  const types = flagNames('VkDebugUtilsMessageTypeFlagsEXT', mask)
  if (types.includes('VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT')) return 'validation'
  return types.includes('VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT') ? 'performance' : 'general'
}

export function debugCallback(onMessage: (message: DebugMessage) => void): DebugCallback {
  const error = enumValue('VkDebugUtilsMessageSeverityFlagBitsEXT', 'VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT')
  const receive = (severity: number, types: number, data: bigint): number => {
    const {pMessageIdName: id, pMessage: text} = structAt('VkDebugUtilsMessengerCallbackDataEXT', data)
    // Every sType comes from the registry, so one that the layer does not know only shows that the layer is older.
    const isError = severity >= error && !text.includes('with unknown VkStructureType')
    onMessage({severity: isError ? 'error' : 'warning', type: typeOf(types), id, text})
    // VK_FALSE lets the offending call go on, as it would with no layer.
    return 0
  }
  const {address, release} = nativeCallback('uint32_t', ['uint32_t', 'uint32_t', 'void *', 'void *'], receive)
  return {
    release,
    createInfo: {
      messageSeverity: [
        'VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT',
        'VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT',
      ],
      messageType: [
        'VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT',
        'VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT',
        'VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT',
      ],
      pfnUserCallback: address,
    },
  }
}

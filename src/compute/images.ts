import {InputError, Refusal} from '../errors.js'
import type {Picture} from '../resources/picture.js'
import {readPng} from '../resources/png.js'
import {cannotFeed, describeBinding, type Binding} from '../spirv/bindings.js'
import {writeScalar} from '../spirv/scalars.js'
import {quoted, type Setting} from '../spirv/settings.js'
import {vulkanRules} from '../spirv/tables.js'
import type {ImageType, Scalar} from '../spirv/types.js'
import {locate} from '../spirv/user-shader.js'
import {registry, shortName, type VkExtent2D, type VkFormat} from '../vulkan/index.js'

export type ImageBinding = Binding & {type: ImageType}

export interface ImagePlan {
  binding: ImageBinding
  format: VkFormat
  extent: VkExtent2D
  /** With none, the image starts as zeros. */
  picture?: Picture
}

/** For a shader that names no format. No sRGB: a compute shader gets a file's values as they are. */
const PLAIN_FORMATS: Record<Scalar['base'], VkFormat> = {
  float: 'VK_FORMAT_R8G8B8A8_UNORM',
  bool: 'VK_FORMAT_R8G8B8A8_UINT',
  uint: 'VK_FORMAT_R8G8B8A8_UINT',
  int: 'VK_FORMAT_R32G32B32A32_SINT',
}

export function planImage(binding: ImageBinding, {value}: Setting): ImagePlan {
  const {format: declared, of} = binding.type
  const format = vulkanRules().imageFormats[declared] ?? PLAIN_FORMATS[of.base]
  if (of.bits === 64) throw cannotFeed(binding, 'Use a buffer for 64-bit values.')
  if (!/^new\b(?![./\\_-])/i.test(value)) {
    const picture = readPng(locate(value.replace(/^@/, '')))
    return {binding, format, extent: {width: picture.width, height: picture.height}, picture}
  }
  const [, width = 0, height = 0] = (/^new:\s*(\d{1,9})\s*[x×]\s*(\d{1,9})$/i.exec(value) ?? []).map(Number)
  if (width > 0 && height > 0) return {binding, format, extent: {width, height}}
  throw new InputError(
    'bad-value',
    `${quoted(value)} is not a value for --image.`,
    'It takes B=new:800x600 or B=@file.png.',
  )
}

/** A picture as texels of the image's format. 255 becomes 1, except in an integer format. */
export function toTexels({binding, format}: ImagePlan, {data}: Picture): Uint8Array {
  if (/^VK_FORMAT_R8G8B8A8_(UNORM|UINT)$/.test(format)) return data
  const {components, blockSize, packed} = registry.formats.get(format)
  const [{bits, numericFormat} = {bits: 8, numericFormat: ''}] = components
  if (packed) {
    const message = `vkcli cannot put a PNG into ${describeBinding(binding)}, of format ${shortName('VkFormat', format)}.`
    throw new Refusal('unsupported', message, 'Declare the image as rgba8, rgba16f or rgba32f.')
  }
  const scalar: Scalar = {kind: 'scalar', base: numericFormat === 'SFLOAT' ? 'float' : 'uint', bits}
  const most = 2 ** (numericFormat.startsWith('S') ? bits - 1 : bits) - 1
  const convert = (byte: number): number => {
    if (numericFormat === 'SFLOAT') return byte / 255
    return numericFormat.endsWith('NORM') ? Math.round((byte / 255) * most) : Math.min(byte, most)
  }
  const texels = Buffer.alloc((data.length / 4) * blockSize)
  for (const [index, byte] of data.entries()) {
    const [pixel, channel] = [index >> 2, index & 3]
    if (channel < components.length)
      writeScalar(texels, pixel * blockSize + (channel * bits) / 8, scalar, convert(byte))
  }
  return texels
}

import type * as Pngjs from 'pngjs'
import {InputError} from '../errors.js'
import {MEBIBYTE, readBytes} from '../files/read.js'
import {writeUserFile} from '../files/write.js'
import {once, requirePackage} from '../lazy.js'
import type {Picture} from './picture.js'

const MAX_SIDE = 16_384
const MAX_PIXELS = 8192 * 8192
const MAX_FILE_SIZE = 256 * MEBIBYTE

/** The signature, then the length and name of the chunk that always comes first. Width and height follow. */
const START = Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1')
const END = Buffer.from('\0\0\0\0IEND\xae\x42\x60\x82', 'latin1')
const PAETH_FILTER = 4

const codec = once(() => (requirePackage('pngjs') as typeof Pngjs).PNG.sync)

export function writePng(path: string, {width, height, data}: Picture): void {
  const png = {width, height, data: Buffer.from(data.buffer, data.byteOffset, data.length)} as Pngjs.PNG
  // By default every row is filtered in all five ways, which is far slower and gains little on a rendered picture.
  writeUserFile(path, codec().write(png, {filterType: PAETH_FILTER}))
}

/** Any kind of PNG, as 8-bit RGBA. */
export function readPng(path: string): Picture {
  const file = readBytes(path, {what: 'picture', limit: MAX_FILE_SIZE})
  if (!file.subarray(0, START.length).equals(START)) {
    throw new InputError('bad-png', `"${path}" is not a PNG file.`, 'Save the picture as PNG in an image editor.')
  }
  const end = file.lastIndexOf(END)
  if (end < START.length + 8) throw damaged(path)
  checkSize(path, file.readUInt32BE(START.length), file.readUInt32BE(START.length + 4))
  try {
    // Some programs append data of their own, which viewers ignore and pngjs does not.
    const {width, height, data} = codec().read(file.subarray(0, end + END.length))
    return {width, height, data: new Uint8Array(data.buffer, data.byteOffset, data.length)}
  } catch {
    throw damaged(path)
  }
}

function checkSize(path: string, width: number, height: number): void {
  if (width === 0 || height === 0) throw damaged(path)
  if (width <= MAX_SIDE && height <= MAX_SIDE && width * height <= MAX_PIXELS) return
  throw new InputError(
    'file-too-big',
    `the picture "${path}" is too big: ${width}x${height}.`,
    `Scale it down. The limits are ${MAX_SIDE} pixels a side, and as many in all as 8192x8192.`,
  )
}

function damaged(path: string): InputError {
  return new InputError('bad-png', `the PNG file "${path}" is damaged or cut short.`, 'Save or download it again.')
}

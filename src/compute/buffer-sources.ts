import {extname} from 'node:path'
import {InputError, messageOf} from '../errors.js'
import {MEBIBYTE, readInto, readText, sizeOfFile} from '../files/read.js'
import {countScalars, forEachScalar} from '../spirv/layout.js'
import {writeScalar} from '../spirv/scalars.js'
import {parseValue, quoted, splitValues, type Setting} from '../spirv/settings.js'
import {fitBytes, fitScalars, type BufferBinding, type SizedBlock} from './buffer-layout.js'

export interface BufferPlan extends SizedBlock {
  binding: BufferBinding
  /** Writes the first content over zeros. A large file goes straight into the GPU's memory, with no copy of ours. */
  fill?: (bytes: Buffer) => void
}

const JSON_LIMIT = 32 * MEBIBYTE
const FORMS = 'It takes B=1,2,3, B=zeros:N, B=@file.json or B=@file.bin.'

function fromTexts(binding: BufferBinding, setting: Setting, texts: string[]): BufferPlan {
  const sized = fitScalars(binding, texts.length)
  const fill = (bytes: Buffer): void => {
    let index = 0
    forEachScalar({type: sized.block, offset: 0}, (offset, scalar) => {
      writeScalar(bytes, offset, scalar, parseValue(setting, texts[index++] ?? '', scalar))
    })
  }
  return {binding, ...sized, fill}
}

/** The numbers are taken from the text, since parsing would round a 64-bit integer. */
function textsInJson(path: string): string[] {
  const text = readText(path, {what: 'buffer', limit: JSON_LIMIT})
  const refuse = (problem: string): InputError =>
    new InputError(
      'bad-json',
      `the buffer "${path}" ${problem}.`,
      'It must hold a list of numbers, such as [1, 2, 3]. Lists may nest.',
    )
  try {
    // Python writes these two bare.
    JSON.parse(text.replaceAll(/NaN|Infinity/g, '0'))
  } catch (error) {
    throw refuse(`is not JSON: ${messageOf(error)}`)
  }
  if (text.includes('{')) throw refuse('holds an object')
  return /[^\s[\]]/.test(text) ? splitValues(text.replaceAll('"', '')) : []
}

function fromFile(binding: BufferBinding, setting: Setting, path: string): BufferPlan {
  const ending = extname(path).toLowerCase()
  if (ending === '.json') return fromTexts(binding, setting, textsInJson(path))
  if (ending !== '.bin')
    throw new InputError('bad-value', `--buffer reads .json and .bin, and "${path}" is neither.`, FORMS)
  const size = sizeOfFile(path, 'buffer')
  return {binding, ...fitBytes(binding, size), fill: (bytes) => readInto(path, 'buffer', bytes.subarray(0, size))}
}

export function planBuffer(binding: BufferBinding, setting: Setting): BufferPlan {
  const {value} = setting
  if (value.startsWith('@')) return fromFile(binding, setting, value.slice(1))
  const zeros = /^zeroe?s(?::\s*(\d{1,15}))?$/i.exec(value)
  if (zeros) return {binding, ...fitScalars(binding, Number(zeros[1] ?? countScalars(binding.type)))}
  if (/:|\.(json|bin)$/i.test(value))
    throw new InputError('bad-value', `${quoted(value)} is not a value for --buffer.`, FORMS)
  return fromTexts(binding, setting, splitValues(value))
}

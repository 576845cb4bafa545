import {readFileSync} from 'node:fs'
import {PNG} from 'pngjs'

export type Rgb = [red: number, green: number, blue: number]

export interface Picture {
  width: number
  height: number
  /** RGBA, eight bits each, top row first. */
  data: Uint8Array
}

export function decodePng(bytes: Buffer): Picture {
  const {width, height, data} = PNG.sync.read(bytes)
  return {width, height, data}
}

export function readPng(file: string): Picture {
  return decodePng(readFileSync(file))
}

export function pixelAt({width, data}: Picture, x: number, y: number): Rgb {
  const start = (y * width + x) * 4
  return [data[start], data[start + 1], data[start + 2]]
}

/** The sRGB transfer function of IEC 61966-2-1, from linear light to the stored value, both from 0 to 1. */
export function encodeSrgb(linear: number): number {
  return linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055
}

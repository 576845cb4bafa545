import {readFileSync} from 'node:fs'
import {packagePath} from '../paths.js'

export const MANIFEST_PATH = packagePath('dist/manifest.json')

/** The build writes it, so that listing the commands need not load them all. */
export interface Manifest {
  version: string
  description: string
  commands: {name: string; summary: string}[]
}

export function readManifest(): Manifest {
  return JSON.parse(readFileSync(MANIFEST_PATH, 'utf8')) as Manifest
}

import {readFileSync} from 'node:fs'
import {packagePath} from '../paths.js'
import {STAGE_NAMES, type StageName} from '../session/choice.js'
import type {Session} from '../session/session.js'
import {gpuChoice, identityOf, type GpuIdentity} from '../stages/02-devices/choices.js'
import {devicesStage} from '../stages/02-devices/stage.js'
import {cWords} from './c-syntax.js'
import {fillFile, type Values} from './template.js'
import {valuesOf} from './values.js'

/** By path within the project, with `/` between folders. */
export type ProjectFiles = Map<string, string | Uint8Array>

const SECTIONS = ['start', ...STAGE_NAMES, 'main']

/** An index or a part of a name means something only on this machine, so it needs the devices stage to be done. */
function wishedGpu(session: Session): GpuIdentity | null {
  const wish = session.wishes.get(gpuChoice)
  if (typeof wish !== 'string') return wish
  return session.has(devicesStage) ? identityOf(session.get(devicesStage).live.gpu) : null
}

function section(name: string, values: Values): string {
  return fillFile(`${String(SECTIONS.indexOf(name)).padStart(2, '0')}-${name}.c`, values)
}

/** One stage's section of the `main.c` that the session exports. */
export function cOfStage(session: Session, stage: StageName): string {
  return section(stage, valuesOf(session.wishes, wishedGpu(session)))
}

export async function projectFiles(session: Session): Promise<ProjectFiles> {
  if (typeof session.wishes.get(gpuChoice) === 'string') await session.advanceTo(devicesStage)
  const shaders = [
    {role: 'vertex', name: 'triangle.vert'},
    {role: 'fragment', name: 'triangle.frag'},
  ]
  const values = {
    ...valuesOf(session.wishes, wishedGpu(session)),
    compileShaders: shaders.map(({role, name}) => `  COMMAND glslc -mfmt=num ${name} -o ${role}.inc`).join('\n'),
  }
  const files: ProjectFiles = new Map([
    ['main.c', SECTIONS.map((name) => section(name, values)).join('\n')],
    ['CMakeLists.txt', fillFile('CMakeLists.txt', values)],
    ['README.md', fillFile('README.md', values)],
  ])
  for (const {role, name} of shaders) {
    const code = new Uint8Array(readFileSync(packagePath('shaders', `${name}.spv`)))
    files.set(`shaders/${name}`, readFileSync(packagePath('shaders', name)))
    files.set(`shaders/${role}.inc`, cWords(new Uint32Array(code.buffer)))
  }
  return files
}

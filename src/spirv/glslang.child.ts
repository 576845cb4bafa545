import {readFileSync} from 'node:fs'
import {setFlagsFromString} from 'node:v8'
import {requirePackage} from '../lazy.js'

// The bundled compiler, in a process of its own because it takes over Node's handlers for uncaught errors.
// GLSL comes on standard input, SPIR-V goes to standard output, and messages to standard error.

interface Glslang {
  compileGLSL(glsl: string, stage: string, withDebugInfo: boolean, spirvVersion: string): Uint32Array
}

type Factory = (options: Record<'print' | 'printErr', (line: string) => void>) => Glslang

// Optimising the compiler's WebAssembly would take longer than the one compilation that it serves.
setFlagsFromString('--no-wasm-tier-up --no-wasm-dynamic-tiering')

const [stage = '', spirvVersion = ''] = process.argv.slice(2)
const print = (line: string): void => void process.stderr.write(`${line}\n`)
// Its result has a `then` that yields itself, so awaiting it would never end.
const glslang = (requirePackage('@webgpu/glslang/dist/node-devel/glslang.js') as Factory)({print, printErr: print})
try {
  process.stdout.write(new Uint8Array(glslang.compileGLSL(readFileSync(0, 'utf8'), stage, false, spirvVersion).buffer))
} catch {
  process.exitCode = 1
}

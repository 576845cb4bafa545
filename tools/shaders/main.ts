import {writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {messageOf, systemCodeOf} from '../../src/errors.js'
import {compileShader, SHADER_FOLDER, shaderFiles} from './compile.js'

try {
  for (const file of shaderFiles()) writeFileSync(join(SHADER_FOLDER, `${file}.spv`), await compileShader(file))
} catch (error) {
  console.error(systemCodeOf(error) === 'ENOENT' ? 'glslc is not installed.' : messageOf(error))
  process.exitCode = 1
}

import {exampleFlags} from '../compute/plan.js'
import {bindingNumber, SAMPLER} from '../spirv/bindings.js'
import type {EntryPoint, Reflection} from '../spirv/reflection.js'
import {EXAMPLE_PICTURE} from '../spirv/user-shader.js'
import {isUv, UV_SHADER} from '../stages/07-pipeline/linking.js'
import {commandLine} from '../text/quote.js'
import {nextStep, type Block} from '../ui/index.js'

const UV_FRAGMENT = ['--frag', 'example:quad.frag', '--texture', `picture=${EXAMPLE_PICTURE}`]

function textureFlags({descriptors}: EntryPoint): string[] {
  const sampled = descriptors.filter(({type, descriptorType}) => type.kind === 'image' && descriptorType !== SAMPLER)
  return sampled.flatMap((each) => ['--texture', `${bindingNumber(each)}=${EXAMPLE_PICTURE}`])
}

function argumentsToRun(path: string, entry: EntryPoint): string[] | undefined {
  switch (entry.stage) {
    case 'VK_SHADER_STAGE_VERTEX_BIT': {
      const fragment = entry.outputs.some(isUv) ? UV_FRAGMENT : []
      return ['draw', '--watch', '--vert', path, ...fragment, ...textureFlags(entry)]
    }
    case 'VK_SHADER_STAGE_FRAGMENT_BIT': {
      const vertex = entry.inputs.some(isUv) ? ['--vert', UV_SHADER] : []
      return ['draw', '--watch', ...vertex, '--frag', path, ...textureFlags(entry)]
    }
    case 'VK_SHADER_STAGE_COMPUTE_BIT':
      return ['compute', path, '--groups', '1', ...exampleFlags(entry)]
    default:
      return undefined
  }
}

/** How to run the shader, with something for each of its inputs, where vkcli can. */
export function runningStep(path: string, {entryPoints: [entry]}: Reflection): Block {
  const args = entry && argumentsToRun(path, entry)
  return args && nextStep(commandLine(...args))
}

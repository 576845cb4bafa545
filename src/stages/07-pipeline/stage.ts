import {readFileSync} from 'node:fs'
import {at} from '../../at.js'
import {packagePath} from '../../paths.js'
import {withScope, type Scope, type Slot} from '../../session/scope.js'
import type {Stage} from '../../session/stage.js'
import type {Device, VkPipeline, VkPipelineLayout, VkShaderModule} from '../../vulkan/index.js'
import {queuesStage} from '../04-queues/stage.js'
import {sampleBit} from '../06-renderpass/decide.js'
import {renderpassStage, type Pass} from '../06-renderpass/stage.js'
import {cullChoice, frontFaceChoice, lineWidthChoice, polygonModeChoice, topologyChoice} from './choices.js'
import {decidePipeline, type PipelineFacts, type PipelinePlan} from './decide.js'

export interface Program {
  pipeline: VkPipeline
  layout: VkPipelineLayout
}

export interface PipelineLive {
  /** Replaced when the render pass is. */
  program: Slot<Program>
}

function createShaderModule(device: Device, scope: Scope, name: string): VkShaderModule {
  const code = new Uint8Array(readFileSync(packagePath('shaders', `${name}.spv`)))
  return scope.own(device.vkCreateShaderModule({pCode: new Uint32Array(code.buffer)}))
}

function createPipeline(device: Device, plan: PipelinePlan, pass: Pass, layout: VkPipelineLayout): VkPipeline {
  // The pipeline keeps what it compiled, so the modules can go as soon as it exists.
  return withScope('shaders', (scope) => {
    const vertex = createShaderModule(device, scope, 'triangle.vert')
    const fragment = createShaderModule(device, scope, 'triangle.frag')
    const {value: pipelines} = device.vkCreateGraphicsPipelines(null, [
      {
        pStages: [
          {stage: 'VK_SHADER_STAGE_VERTEX_BIT', module: vertex, pName: 'main'},
          {stage: 'VK_SHADER_STAGE_FRAGMENT_BIT', module: fragment, pName: 'main'},
        ],
        pVertexInputState: {},
        pInputAssemblyState: {topology: plan.topology.value},
        pViewportState: {viewportCount: 1, scissorCount: 1},
        pRasterizationState: {
          polygonMode: plan.polygonMode.value,
          cullMode: [plan.cull.value],
          frontFace: plan.frontFace.value,
          lineWidth: plan.lineWidth.value,
        },
        pMultisampleState: {rasterizationSamples: sampleBit(pass.plan.samples.value)},
        pColorBlendState: {
          pAttachments: [
            {
              colorWriteMask: [
                'VK_COLOR_COMPONENT_R_BIT',
                'VK_COLOR_COMPONENT_G_BIT',
                'VK_COLOR_COMPONENT_B_BIT',
                'VK_COLOR_COMPONENT_A_BIT',
              ],
            },
          ],
        },
        // Set while recording, so that a resize needs no new pipeline.
        pDynamicState: {pDynamicStates: ['VK_DYNAMIC_STATE_VIEWPORT', 'VK_DYNAMIC_STATE_SCISSOR']},
        layout,
        renderPass: pass.renderPass,
        subpass: 0,
      },
    ])
    return at(pipelines, 0)
  })
}

export const pipelineStage: Stage<PipelineFacts, PipelinePlan, PipelineLive> = {
  name: 'pipeline',
  after: renderpassStage,
  summary: 'Join the shaders and the fixed functions into a graphics pipeline',
  choices: [polygonModeChoice, topologyChoice, cullChoice, frontFaceChoice, lineWidthChoice],

  inspect(session) {
    const {facts, live} = session.get(queuesStage)
    const isPortability = facts.extensions.includes('VK_KHR_portability_subset')
    return {features: facts.features, lineWidthRange: live.limits.lineWidthRange, isPortability}
  },

  decide: decidePipeline,

  create(plan, {session, scope}) {
    const {device} = session.get(queuesStage).live
    const {pass} = session.get(renderpassStage).live
    const program = scope.slot<Program>((own) => {
      const layout = own.own(device.vkCreatePipelineLayout({}))
      return {layout, pipeline: own.own(createPipeline(device, plan, pass.value, layout))}
    })
    return {program}
  },
}

import type {PipelineFacts, PipelinePlan} from '../stages/07-pipeline/decide.js'
import {keyValues, section, sections} from '../ui/index.js'
import {shortName, type VkDynamicState} from '../vulkan/index.js'
import {decisionTable, explained, type DecisionRow, type Explained} from './decisions.js'
import type {Decided, View} from './frame.js'

type FixedFunctions = Pick<PipelinePlan, 'topology' | 'polygonMode' | 'cull' | 'frontFace' | 'lineWidth'>

export interface PipelineJson extends Explained<FixedFunctions> {
  dynamicStates: VkDynamicState[]
}

type Pipeline = Decided<PipelineFacts, PipelinePlan>

const JOURNEY = [
  ['Input assembly', 'groups the vertices, by the topology'],
  ['Vertex shader', "triangle.vert: each corner's position and colour"],
  ['Viewport, scissor', 'dynamic: set while recording, so a resize needs no new pipeline'],
  ['Rasterizer', 'culls, then finds the pixels that a shape covers'],
  ['Fragment shader', "triangle.frag: a pixel's colour, from the corners'"],
  ['Blending', 'off: the new colour replaces the old'],
] as const

export function pipelineDecisions({plan}: Pipeline): DecisionRow[] {
  const {topology, polygonMode, cull, frontFace, lineWidth} = plan
  return [
    ['Polygons', shortName('VkPolygonMode', polygonMode.value), polygonMode],
    ['Topology', shortName('VkPrimitiveTopology', topology.value), topology],
    ['Cull', shortName('VkCullModeFlagBits', cull.value), cull],
    ['Front', shortName('VkFrontFace', frontFace.value), frontFace],
    ['Lines', `${lineWidth.value} wide`, lineWidth],
  ]
}

export function pipelineView(pipeline: Pipeline): View<PipelineJson> {
  const {topology, polygonMode, cull, frontFace, lineWidth} = pipeline.plan
  return {
    text: sections(
      section('From vertices to pixels', keyValues(JOURNEY, 4)),
      decisionTable(pipelineDecisions(pipeline)),
    ),
    json: {
      ...explained({topology, polygonMode, cull, frontFace, lineWidth}),
      dynamicStates: ['VK_DYNAMIC_STATE_VIEWPORT', 'VK_DYNAMIC_STATE_SCISSOR'],
    },
  }
}

import {Refusal} from '../../errors.js'
import type {Decision, Reasoned, Wishes} from '../../session/wishes.js'
import {shortName} from '../../vulkan/index.js'
import type {VkCullModeFlagBits, VkFrontFace, VkPolygonMode, VkPrimitiveTopology} from '../../vulkan/index.js'
import {notOffered} from '../refusals.js'
import {cullChoice, frontFaceChoice, lineWidthChoice, polygonModeChoice, topologyChoice} from './choices.js'
import {CULL_MEANINGS, FRONT_FACE_MEANINGS, POLYGON_MODE_MEANINGS, TOPOLOGY_MEANINGS} from './choices.js'

export interface PipelineFacts {
  /** The features that the GPU has; the queues stage has enabled those that the choices need. */
  features: Record<string, boolean>
  lineWidthRange: number[]
}

export interface PipelinePlan {
  topology: Decision<VkPrimitiveTopology>
  polygonMode: Decision<VkPolygonMode>
  cull: Decision<VkCullModeFlagBits>
  frontFace: Decision<VkFrontFace>
  lineWidth: Decision<number>
}

function choosePolygonMode(
  {features}: PipelineFacts,
  value: keyof typeof POLYGON_MODE_MEANINGS,
): Reasoned<VkPolygonMode> {
  if (value === 'VK_POLYGON_MODE_FILL') return {value, reason: POLYGON_MODE_MEANINGS[value]}
  if (features.fillModeNonSolid) return {value, reason: `${POLYGON_MODE_MEANINGS[value]}; turns on fillModeNonSolid`}
  const name = shortName('VkPolygonMode', value)
  throw notOffered('this GPU', 'polygon mode', name, ['fill'], 'It lacks the feature fillModeNonSolid.')
}

function chooseLineWidth({features, lineWidthRange}: PipelineFacts, value: number): Reasoned<number> {
  if (value === 1) return {value, reason: 'the one width that every GPU draws'}
  if (!features.wideLines) {
    throw notOffered('this GPU', 'line width', String(value), ['1'], 'It lacks the feature wideLines.')
  }
  const [least = 1, most = 1] = lineWidthRange
  if (value >= least && value <= most) return {value, reason: 'turns on wideLines'}
  throw new Refusal('unsupported', `this GPU cannot draw lines ${value} wide.`, `It draws from ${least} to ${most}.`)
}

export function decidePipeline(facts: PipelineFacts, wishes: Wishes): PipelinePlan {
  return {
    topology: wishes.settle(topologyChoice, (value) => ({value, reason: TOPOLOGY_MEANINGS[value]})),
    polygonMode: wishes.settle(polygonModeChoice, (value) => choosePolygonMode(facts, value)),
    cull: wishes.settle(cullChoice, (value) => ({value, reason: CULL_MEANINGS[value]})),
    frontFace: wishes.settle(frontFaceChoice, (value) => ({value, reason: FRONT_FACE_MEANINGS[value]})),
    lineWidth: wishes.settle(lineWidthChoice, (value) => chooseLineWidth(facts, value)),
  }
}

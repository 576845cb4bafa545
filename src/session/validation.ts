import type {DebugMessage} from '../vulkan/messenger.js'

/** `on`: a missing layer is an error. `if-installed`: the layer is used where there is one. */
export type ValidationMode = 'off' | 'on' | 'if-installed'

export interface ValidationSummary {
  active: boolean
  errors: number
  warnings: number
}

// A mistake in the frame loop repeats on every frame; the first messages say all there is to say.
const KEPT_MESSAGES = 200

/** What the validation layer has said, from before `vkCreateInstance` until after `vkDestroyInstance`. */
export class ValidationLog {
  active = false
  readonly messages: DebugMessage[] = []
  private readonly counts = {error: 0, warning: 0}

  constructor(private readonly onMessage?: (message: DebugMessage) => void) {}

  add(message: DebugMessage): void {
    this.counts[message.severity]++
    if (this.messages.length >= KEPT_MESSAGES) return
    this.messages.push(message)
    this.onMessage?.(message)
  }

  summary(): ValidationSummary {
    return {active: this.active, errors: this.counts.error, warnings: this.counts.warning}
  }
}

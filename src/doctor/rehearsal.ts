import type {Progress} from '../startup/trial.js'

/** Draw the triangle on the GPU with this index, or else make a swapchain for a hidden window. */
export interface RehearsalRequest {
  gpu?: number
}

/** What `rehearsal.child.ts` finds out by going through the real stages. */
export interface Rehearsal extends Progress {
  pixels?: {checked: number; wrong: number}
  window?: {label: string; gpu: string; isReadBack: boolean}
  /** Why there is no window. */
  noWindow?: {message: string; hint?: string}
}

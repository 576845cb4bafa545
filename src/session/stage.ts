import type {Choice, Json, StageName} from './choice.js'
import type {Scope} from './scope.js'
import type {Session} from './session.js'
import type {Wishes} from './wishes.js'

/** What a stage leaves behind. `facts` and `plan` are plain data, and `live` holds the Vulkan objects. */
export interface Outcome<Facts, Plan, Live> {
  facts: Facts
  plan: Plan
  live: Live
}

/** A step of Vulkan's set-up. Its command, its step in the tour and its JSON all come from this. It never prints. */
export interface Stage<Facts = unknown, Plan = unknown, Live = unknown> {
  name: StageName
  /** The stage that must have been performed first. */
  after?: Stage
  /** One line on what the stage does. */
  summary: string
  /** The choices that it owns, the main one first. */
  choices: Choice[]
  /** Asks what the machine offers. What it must open in order to ask goes into the scope. */
  inspect(session: Session, scope: Scope): Facts | Promise<Facts>
  /** Touches no Vulkan, so that the facts may as well come from a saved report. */
  decide(facts: Facts, wishes: Wishes): Plan
  create(plan: Plan, facts: Facts, session: Session, scope: Scope): Live
  /** What to save for a choice in place of the wish, where the wish would not mean the same on another day. */
  saveAs?(choice: Choice, facts: Facts, plan: Plan): Json | undefined
}

export type OutcomeOf<S> = S extends Stage<infer Facts, infer Plan, infer Live> ? Outcome<Facts, Plan, Live> : never

/** The stage and all before it, first to last. */
export function stagesUpTo(stage: Stage): Stage[] {
  return [...(stage.after ? stagesUpTo(stage.after) : []), stage]
}

import {CliError} from '../errors.js'
import {describeValue, type Choice, type Json, type Need} from './choice.js'

export type WishSource = 'flag' | 'saved' | 'default'

/** What a decision yields: a value, and why in a few plain words. */
export interface Reasoned<T> {
  value: T
  reason: string
}

export interface Decision<T> extends Reasoned<T> {
  /** `surface`: the surface dictates the value, whatever was wished. */
  source: WishSource | 'surface'
}

export interface Warning {
  message: string
  hint?: string
}

export type Warn = (warning: Warning) => void

/** What the user asked for, before the machine has had its say: a flag, else a saved choice, else the default. */
export class Wishes {
  private readonly given = new Map<Choice, {value: Json; source: WishSource}>()
  private readonly extraNeeds: Need[] = []

  constructor(readonly warn: Warn) {}

  /** A value from a prompt counts as a flag. */
  set<T extends Json>(choice: Choice<T>, value: T, source: WishSource = 'flag'): this {
    if (source === 'default') this.given.delete(choice)
    else this.given.set(choice, {value, source})
    return this
  }

  get<T extends Json>(choice: Choice<T>): T {
    const wish = this.given.get(choice)
    return wish ? (wish.value as T) : choice.default
  }

  sourceOf(choice: Choice): WishSource {
    return this.given.get(choice)?.source ?? 'default'
  }

  /** For what a command needs beyond the choices, such as transfer usage for `--output`. */
  addNeed(need: Need): void {
    this.extraNeeds.push(need)
  }

  needs(kind: Need['kind']): Need[] {
    const ofChoices = [...this.given].flatMap(([choice, {value}]) => choice.needs?.(value) ?? [])
    return [...ofChoices, ...this.extraNeeds].filter((need) => need.kind === kind)
  }

  /** Decides on a wish. A flag that is refused is an error; a saved choice is a warning, and the default applies. */
  settle<T extends Json, Value>(choice: Choice<T>, decide: (wish: T) => Reasoned<Value>): Decision<Value> {
    const [wish, source] = [this.get(choice), this.sourceOf(choice)]
    try {
      return {...decide(wish), source}
    } catch (error) {
      if (source !== 'saved' || !(error instanceof CliError)) throw error
      this.given.delete(choice)
      const decision = this.settle(choice, decide)
      this.warn({
        message: `the saved --${choice.name} ${describeValue(choice, wish)} is set aside: ${error.message}`,
        hint: `The default applies. To forget it: vkcli session reset ${choice.name}`,
      })
      return decision
    }
  }
}

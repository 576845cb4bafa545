import {distance} from 'fastest-levenshtein'
import {clamp} from '../clamp.js'

const MOST_SUGGESTIONS = 3
const MOST_LISTED = 12
// No name is this long, and comparing a huge text with thousands of names takes seconds.
const LONGEST_TEXT = 200

/** A name without the case and the separators that people type differently. */
export function simplify(text: string): string {
  return text.toLowerCase().replaceAll(/[\s_-]/g, '')
}

/** The name that the text is, however it was typed. */
export function spelledAsIn(names: readonly string[], text: string): string | undefined {
  return names.find((name) => simplify(name) === simplify(text))
}

/** The few names that the text may be a misspelling or a part of, nearest first. */
export function closest(text: string, names: readonly string[]): string[] {
  const wanted = simplify(text)
  if (wanted === '' || wanted.length > LONGEST_TEXT) return []
  const tolerance = clamp(Math.floor(wanted.length / 4), wanted.length > 3 ? 2 : 1, 4)
  // Other APIs say `triangles` for `triangle-list`.
  const singular = wanted.replace(/s$/, '')
  const ranked = names.map((name) => {
    const simple = simplify(name)
    const isPart = singular.length > 2 && simple.includes(singular)
    // Two texts differ by at least as many edits as their lengths do, which rules most names out cheaply.
    const edits = isPart || Math.abs(simple.length - wanted.length) <= tolerance ? distance(wanted, simple) : Infinity
    return {name, edits, isNear: edits <= tolerance || isPart}
  })
  const near = ranked.filter(({isNear}) => isNear).sort((a, b) => a.edits - b.edits)
  const best = near[0]?.edits ?? 0
  return near
    .filter(({edits}) => edits <= best + 1)
    .slice(0, MOST_SUGGESTIONS)
    .map(({name}) => name)
}

/** A question to put in a hint, or nothing where no name is near. */
export function didYouMean(text: string, names: readonly string[]): string {
  const near = closest(text, names)
  return near.length === 0 ? '' : `Did you mean ${near.join(' or ')}?`
}

/** As many of the names as a hint has room for. */
export function shortList(names: readonly string[]): string {
  return `${names.slice(0, MOST_LISTED).join(', ')}${names.length > MOST_LISTED ? ', …' : ''}`
}

/** The lines of a hint, less the empty ones. */
export function hintOf(...lines: string[]): string {
  return lines.filter((line) => line !== '').join('\n')
}

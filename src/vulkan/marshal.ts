import {Arena, type Block} from './arena.js'
import {readElement, readElements, type Adopt} from './decode.js'
import {countOf, elementSize, encodePointee, scalarOf, writeStruct} from './encode.js'
import {enumName} from './enums.js'
import type {VkResult} from './generated/types.js'
import {pinned} from './input.js'
import type {Reply} from './intercept.js'
import type {NativeFunction} from './native.js'
import {registry} from './registry.js'
import {callerParameters, isOutput, type CommandInfo, type Parameter} from './schema.js'

const VK_INCOMPLETE = 5
// A driver that never stops answering VK_INCOMPLETE would otherwise hang us. The last partial list then serves.
const ENUMERATION_ATTEMPTS = 16
const PINNED_CHUNK_SIZE = 256

// A callback may make a call of its own while the outer one runs, so each call takes an arena from this pool.
const idleArenas: Arena[] = []

function encodeArgument(arena: Arena, parameter: Parameter, value: unknown): number | bigint {
  if (parameter.shape === 'value') return scalarOf(parameter, value)
  if (value === undefined || value === null) return 0n
  if (!pinned.has(value)) return encodePointee(arena, parameter, value)
  let encoded = pinned.get(value)
  if (!encoded) {
    const owner = new Arena(PINNED_CHUNK_SIZE)
    encoded = {owner, address: encodePointee(owner, parameter, value)}
    pinned.set(value, encoded)
  }
  return encoded.address
}

interface Slot {
  parameter: Parameter
  /** Its place among the C arguments. */
  position: number
  /** Its place among the caller's arguments, or -1. */
  given: number
}

/** Turns a caller's arguments into one C call, or two for an enumeration, and its outputs into values. */
export class Marshaller {
  private readonly slots: Slot[]
  private readonly outputs: Slot[]
  private readonly counter?: Slot

  constructor(
    private readonly command: CommandInfo,
    private readonly native: NativeFunction,
    private readonly self: bigint,
  ) {
    const callers = callerParameters(command)
    this.slots = command.parameters.map((parameter, position) => ({
      parameter,
      position,
      given: callers.indexOf(parameter),
    }))
    this.outputs = this.slots.filter(({parameter}) => isOutput(parameter))
    this.counter = this.slots.find(({parameter}) => parameter.role === 'outCount')
  }

  call(args: unknown[], adopt: Adopt): Reply {
    const arena = idleArenas.pop() ?? new Arena()
    try {
      const raw = this.slots.map((slot) => this.encode(arena, slot, args))
      return this.counter ? this.enumerate(arena, raw, args, this.counter, adopt) : this.once(arena, raw, args, adopt)
    } finally {
      arena.reset()
      idleArenas.push(arena)
    }
  }

  private encode(arena: Arena, {parameter, given}: Slot, args: unknown[]): number | bigint {
    if (parameter.role === 'self') return this.self
    if (parameter.role === 'count') return this.lengthNamed(parameter.name, args)
    return isOutput(parameter) || given === -1 ? 0n : encodeArgument(arena, parameter, args[given])
  }

  /** The value of a `len`: that of a parameter or of its member (`pAllocateInfo->count`), or an array's length. */
  private lengthNamed(len: string, args: unknown[]): number {
    const [name, memberName] = len.split('->')
    for (const {parameter, given} of this.slots) {
      const value = args[given] as Record<string, unknown> | null | undefined
      if (value === undefined || value === null || isOutput(parameter)) continue
      if (parameter.len === len) return countOf(parameter, value)
      if (parameter.name !== name) continue
      if (!memberName) return Number(value)
      const array = registry.structs.get(parameter.type).members.find((member) => member.len === memberName)
      return Number(value[memberName] ?? (array && value[array.name] ? countOf(array, value[array.name]) : 0))
    }
    return 0
  }

  private reserve(arena: Arena, raw: (number | bigint)[], slot: Slot, count: number, seed: unknown): Block {
    const size = elementSize(slot.parameter)
    const block = arena.allocate(size * count)
    const struct = slot.parameter.kind === 'struct' ? registry.structs.get(slot.parameter.type) : undefined
    for (let index = 0; struct && index < count; index++) {
      writeStruct(arena, block.view, block.offset + index * size, struct, seed)
    }
    raw[slot.position] = block.address
    return block
  }

  private once(arena: Arena, raw: (number | bigint)[], args: unknown[], adopt: Adopt): Reply {
    if (this.outputs.length === 0) return this.reply(this.native(...raw))
    const len = this.outputs.find(({parameter}) => parameter.len)?.parameter.len
    const count = len ? this.lengthNamed(len, args) : 1
    const blocks = this.outputs.map((slot) => this.reserve(arena, raw, slot, count, args[slot.given]))
    return this.reply(this.native(...raw), () => this.read(blocks, count, args, adopt))
  }

  /** Asks for the count, then for the items, and again from the start if the list grew in between. */
  private enumerate(arena: Arena, raw: (number | bigint)[], args: unknown[], counter: Slot, adopt: Adopt): Reply {
    const {view, offset} = this.reserve(arena, raw, counter, 1, undefined)
    for (let attempt = 1; ; attempt++) {
      for (const slot of this.outputs) raw[slot.position] = 0n
      const counted = this.native(...raw)
      if (Number(counted) < 0) return this.reply(counted)
      const capacity = view.getUint32(offset, true)
      const blocks = this.outputs.map((slot) => this.reserve(arena, raw, slot, capacity || 1, args[slot.given]))
      const returned = capacity === 0 ? counted : this.native(...raw)
      if (returned === VK_INCOMPLETE && attempt < ENUMERATION_ATTEMPTS) continue
      return this.reply(returned, () => this.read(blocks, view.getUint32(offset, true), args, adopt))
    }
  }

  private read(blocks: Block[], count: number, args: unknown[], adopt: Adopt): unknown {
    const values = this.outputs.map(({parameter, given}, index) => {
      const {view, offset} = blocks[index] as Block
      if (parameter.role === 'out') return readElement(view, offset, parameter, adopt, args[given])
      if (parameter.shape === 'bytes') return new Uint8Array(view.buffer, offset, count).slice()
      return readElements(view, offset, parameter, count, adopt, args[given])
    })
    if (values.length === 1) return values[0]
    return Object.fromEntries(this.outputs.map(({parameter}, index) => [parameter.name, values[index]]))
  }

  private reply(returned: number | bigint | null, readOutputs?: () => unknown): Reply {
    const {returns, returnKind} = this.command
    if (returns === 'VkResult') {
      const code = returned as number
      const result = code === 0 ? 'VK_SUCCESS' : (enumName('VkResult', code) as VkResult)
      return {result, value: code < 0 ? undefined : readOutputs?.()}
    }
    if (readOutputs || !returnKind) return {value: readOutputs?.()}
    if (returnKind === 'bool') return {value: returned !== 0}
    return {value: returnKind === 'u32' ? returned : BigInt(returned ?? 0)}
  }
}

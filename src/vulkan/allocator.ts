import type {VkAllocationCallbacks, VkSystemAllocationScope} from './generated/types.js'
import {enumName} from './enums.js'
import type {In} from './input.js'
import {addressOf, nativeCallback} from './native.js'

export interface HostAllocation {
  size: number
  alignment: number
  /** How long the driver means to keep it. */
  scope: VkSystemAllocationScope
}

export interface Allocator {
  callbacks: In<VkAllocationCallbacks>
  /** Every request so far. */
  requests: HostAllocation[]
  /** The blocks that have not been freed, by address. */
  live: ReadonlyMap<bigint, Uint8Array>
  release: () => void
}

/** Host memory for a driver, taken from JavaScript's array buffers, which never move. It keeps account of each block. */
export function createAllocator(): Allocator {
  const requests: HostAllocation[] = []
  const live = new Map<bigint, Uint8Array>()
  const free = (address: bigint | null): void => void live.delete(address ?? 0n)
  const allocate = (size: number, alignment: number, scope: number): bigint => {
    requests.push({size, alignment, scope: enumName('VkSystemAllocationScope', scope) as VkSystemAllocationScope})
    const room = new Uint8Array(size + alignment)
    const start = addressOf(room)
    const padding = alignment - Number(start % BigInt(alignment))
    live.set(start + BigInt(padding), room.subarray(padding, padding + size))
    return start + BigInt(padding)
  }
  const reallocate = (original: bigint | null, size: number, alignment: number, scope: number): bigint => {
    const address = size > 0 ? allocate(size, alignment, scope) : 0n
    live.get(address)?.set(live.get(original ?? 0n)?.subarray(0, size) ?? [])
    free(original)
    return address
  }

  const request = ['size_t', 'size_t', 'int']
  const allocation = nativeCallback('uint64_t', ['void *', ...request], (_: never, ...wish: [number, number, number]) =>
    allocate(...wish),
  )
  const reallocation = nativeCallback(
    'uint64_t',
    ['void *', 'void *', ...request],
    (_: never, ...wish: Parameters<typeof reallocate>) => reallocate(...wish),
  )
  const freeing = nativeCallback('void', ['void *', 'void *'], (_: never, address: bigint | null) => free(address))
  return {
    callbacks: {pfnAllocation: allocation.address, pfnReallocation: reallocation.address, pfnFree: freeing.address},
    requests,
    live,
    release: () => [allocation, reallocation, freeing].forEach(({release}) => release()),
  }
}

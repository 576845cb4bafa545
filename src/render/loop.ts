import {setImmediate as nextTurn, setTimeout as sleep} from 'node:timers/promises'
import {clock} from '../clock.js'
import {Refusal} from '../errors.js'
import type {HostBuffer} from '../resources/buffer.js'
import {toBgra, toPicture, type Picture} from '../resources/picture.js'
import type {VkExtent2D} from '../vulkan/index.js'
import type {Window} from '../window/window.js'
import type {Chain, FrameInfo} from './chain.js'
import type {FrameDrawer} from './frame.js'
import {Pace, POLL_MS} from './pace.js'

/** What the loop draws, and how it has that made anew. */
export interface Scene {
  window?: Window
  /** The driver cannot present to the window, so each frame is copied into it. */
  isReadBack: boolean
  /** Absent while there is nothing to draw into. */
  current(): {chain: Chain; drawer: FrameDrawer} | undefined
  /** A buffer for one frame's pixels, or nothing if the images cannot be copied from. */
  pixelBuffer(): HostBuffer | undefined
  /** Replaces all that depends on the window's size. False if that cannot be done yet. */
  recreate(): boolean
}

export interface LoopOptions {
  /** `Infinity` runs until the window closes or a signal stops it. */
  frames: number
  /** 0 is uncapped. */
  fps: number
  /** Copy out the last of `frames`, if the images allow it. */
  capture?: boolean
  /** Draw without showing the window. */
  isHidden?: boolean
  signals?: (AbortSignal | undefined)[]
  /** Runs after each presented frame. */
  onFrame?: (frame: Readonly<FrameInfo>) => void
}

export interface LoopResult {
  frames: number
  recreations: number
  fps: number
  lastFrame: FrameInfo
  picture?: Picture
}

// A swapchain that is out of date this many times running, with the window at rest, will never be right.
const MOST_FRUITLESS_TRIES = 100

function neverUpToDate(): Refusal {
  const result = 'VK_ERROR_OUT_OF_DATE_KHR'
  const message = `vkAcquireNextImageKHR or vkQueuePresentKHR failed with ${result} on every new swapchain.`
  return new Refusal(result, message, 'Try another --present-mode, or go without a window: --window none')
}

/** Where a new swapchain is suboptimal too, as with a --transform that is not the display's, try ever more rarely. */
function isWorthAnotherTry(suboptimalFrames: number): boolean {
  return Number.isInteger(Math.log2(suboptimalFrames))
}

function isSameSize(a: VkExtent2D, b: VkExtent2D): boolean {
  return a.width === b.width && a.height === b.height
}

/** Some drivers never report a resize, so the window's own word counts too. */
function isResized(window: Window | undefined, {extent, windowSize}: Chain): boolean {
  return window !== undefined && !isSameSize(window.size, windowSize) && !isSameSize(window.size, extent)
}

async function drawUntilDone(scene: Scene, options: LoopOptions): Promise<LoopResult> {
  const {window} = scene
  const {signals = []} = options
  const isAborted = (signal?: AbortSignal): boolean => signal?.aborted === true
  const pace = new Pace(options.fps)
  const frame: FrameInfo = {number: 0, seconds: 0, pointer: {x: 0, y: 0}}
  const result: LoopResult = {frames: 0, recreations: 0, fps: 0, lastFrame: frame}
  const times = {start: 0, first: 0, last: 0}
  let isStale = false
  let fruitlessTries = 0
  let suboptimalFrames = 0

  if (!options.isHidden) window?.show()
  while (result.frames < options.frames && !signals.some(isAborted)) {
    window?.poll()
    if (window?.isClosed) break
    const now = clock()
    const waiting = window?.isMinimised ? sleep(2 * POLL_MS) : pace.wait(now)
    if (waiting) {
      await waiting
      continue
    }

    const current = scene.current()
    if (!current || isStale || isResized(window, current.chain)) {
      if (current && isResized(window, current.chain)) fruitlessTries = suboptimalFrames = 0
      isStale = !scene.recreate()
      // A size of zero can end with no event, so keep asking.
      if (isStale) await sleep(POLL_MS)
      else result.recreations++
      continue
    }

    if (result.frames === 0) times.start = now
    frame.number = result.frames
    frame.seconds = (now - times.start) / 1000
    if (window) frame.pointer = window.pointer
    const isCaptured = options.capture === true && result.frames + 1 === options.frames
    const copy = isCaptured || scene.isReadBack ? scene.pixelBuffer() : undefined
    const outcome = current.drawer.draw(frame, copy)
    if (outcome === 'presented') suboptimalFrames = 0
    isStale = outcome === 'out-of-date' || (outcome === 'suboptimal' && isWorthAnotherTry(++suboptimalFrames))
    if (outcome === 'out-of-date' && ++fruitlessTries > MOST_FRUITLESS_TRIES) throw neverUpToDate()
    if (outcome === 'busy' || outcome === 'out-of-date') continue

    if (copy) {
      while (!current.drawer.isIdle()) {
        await nextTurn()
        if (signals.some(isAborted)) return result
      }
      const {format, extent} = current.chain
      if (scene.isReadBack) window?.showPixels?.(toBgra(format, extent, copy.read()), extent)
      if (isCaptured) result.picture = toPicture(format, extent, copy.read())
    }
    fruitlessTries = 0
    pace.frameBegan(now)
    times.last = clock()
    if (result.frames++ === 0) times.first = times.last
    options.onFrame?.(frame)
  }

  // From the first frame to the last, which leaves out the driver's warming up.
  if (result.frames > 1) result.fps = (1000 * (result.frames - 1)) / (times.last - times.first)
  if (result.frames === 1) result.fps = 1000 / (times.last - times.start)
  return result
}

function assertDisplayIsThere(window?: Window): void {
  window?.poll()
  if (!window?.isLost) return
  const hint = 'Its server ended, or cut vkcli off. To draw with no display: vkcli draw --window none'
  throw new Refusal('display-lost', 'the connection to the display was lost.', hint)
}

export function runLoop(scene: Scene, options: LoopOptions): Promise<LoopResult> {
  // A lost display closes the window or fails some call, whichever comes first. The cause is the better message.
  return drawUntilDone(scene, options).finally(() => assertDisplayIsThere(scene.window))
}

import {clock} from '../clock.js'

const PATIENCE_MS = 1000
const STEP_MS = 1

/** Blocks until `isDone`, but only briefly: a window manager is free never to do what it was asked. */
export function waitBriefly(isDone: () => boolean): void {
  const deadline = clock() + PATIENCE_MS
  const sleeper = new Int32Array(new SharedArrayBuffer(4))
  while (!isDone() && clock() < deadline) Atomics.wait(sleeper, 0, 0, STEP_MS)
}

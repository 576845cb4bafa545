/** Milliseconds on a clock that never goes back. `performance.now` would first load all of Node's timing API. */
export function clock(): number {
  return process.uptime() * 1000
}

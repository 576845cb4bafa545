type Cleanup = () => unknown

const cleanups: Record<'test' | 'run', Cleanup[]> = {test: [], run: []}

export const running: {test?: Mocha.Test} = {}

/** Undoes something when the current test ends, pass or fail. Outside a test, as in `before`, it is `afterRun`. */
export function afterTest(cleanup: Cleanup): void {
  cleanups[running.test ? 'test' : 'run'].push(cleanup)
}

/** Undoes something after the last test, or with `--parallel` after this file's last. */
export function afterRun(cleanup: Cleanup): void {
  cleanups.run.push(cleanup)
}

export async function cleanUp(span: 'test' | 'run'): Promise<void> {
  for (const cleanup of cleanups[span].splice(0).reverse()) await cleanup()
}

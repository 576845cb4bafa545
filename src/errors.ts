export const EXIT = {refused: 1, badInput: 2, checkFailed: 3, interrupted: 130} as const

/** A failure that the user can act on. Anything else that is thrown is our bug, and gets a stack trace. */
export class CliError extends Error {
  constructor(
    readonly exitCode: number,
    /** A stable name for scripts: `no-driver`, `bad-value`, `VK_ERROR_DEVICE_LOST`. */
    readonly code: string,
    message: string,
    /** The way out; it may run to several lines. */
    readonly hint: string,
  ) {
    super(message)
  }
}

/** The machine or Vulkan refused. */
export class Refusal extends CliError {
  constructor(code: string, message: string, hint: string) {
    super(EXIT.refused, code, message, hint)
  }
}

/** The command line or an input file is wrong. */
export class InputError extends CliError {
  constructor(code: string, message: string, hint: string) {
    super(EXIT.badInput, code, message, hint)
  }
}

export class Interrupted extends CliError {
  constructor() {
    super(EXIT.interrupted, 'interrupted', 'interrupted.', 'Every Vulkan object was destroyed first.')
  }
}

/** A failure that can be shown and got past, as a bug and Ctrl-C cannot. */
export function isRecoverable(error: unknown): error is CliError {
  return error instanceof CliError && !(error instanceof Interrupted)
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** The `code` of a Node system error, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined
}

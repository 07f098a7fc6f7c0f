/** A failure that the user can mend: shown as one message, never with a stack trace. */
export class UserError extends Error {
  constructor(message: string, readonly status: number = 1) {
    super(message);
  }
}

export class UsageError extends UserError {
  constructor(message: string) {
    super(`${message}\nTry 'ebuttons --help'.`, 2);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The cause of a failed file operation, without the call and path that Deno appends. */
export function causeOf(error: unknown): string {
  return messageOf(error).replace(/ \(os error \d+\).*$/s, "");
}

/** Writes to standard error, which for a long-lived window may be a terminal that has closed. */
export function complain(text: string): void {
  try {
    console.error(text);
  } catch {
    // There is no one left to tell.
  }
}

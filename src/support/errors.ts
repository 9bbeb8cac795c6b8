/** A failure that the user can cure. The message names the cause, the place and the cure; exit status 1. */
export class UserError extends Error {}

/** A wrong call: a bad argument, flag or setting; exit status 2. */
export class UsageError extends UserError {}

export function errorText(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's code for an error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

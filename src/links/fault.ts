import type { Fault } from '../health/fault.js';
import { UserError } from '../support/errors.js';

export type { Fault };

export const faultText = ({ problem, cure }: Fault): string => `${problem} ${cure}`;

export class FaultError extends UserError {
  constructor(readonly fault: Fault) {
    super(faultText(fault));
  }
}

/** The fault behind an error that a user can cure. Any other error is thrown again. */
export function faultOf(error: unknown): Fault {
  if (error instanceof FaultError) return error.fault;
  if (error instanceof UserError)
    return { problem: error.message, cure: 'Check the name and its permissions.' };
  throw error;
}

/** The result, or null where the system does not let us look. */
export function orNull<T>(look: () => T): T | null {
  try {
    return look();
  } catch {
    return null;
  }
}

/** Something wrong with a device, in words that the log and `doctor` share. */
export interface Fault {
  readonly problem: string;
  readonly cure: string;
}

export const faultText = ({ problem, cure }: Fault): string => `${problem} ${cure}`;

/** The result, or null where the system does not let us look. */
export function orNull<T>(look: () => T): T | null {
  try {
    return look();
  } catch {
    return null;
  }
}

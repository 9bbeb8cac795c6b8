import { setTimeout as sleep } from 'node:timers/promises';
import { monotonicMs } from '../../links/host-clock.js';

export interface Answer {
  /** What the receiver said. */
  readonly lines: readonly string[];
  /** Why the command did not succeed; null when it did. */
  readonly failure: string | null;
}

const POLL_MS = 10;

/** The first result of `look` that is not null; null when the time runs out. */
export async function waitFor<T>(look: () => T | null, timeoutMs: number): Promise<T | null> {
  const endMs = monotonicMs() + timeoutMs;
  while (look() === null && monotonicMs() < endMs) await sleep(POLL_MS);
  return look();
}

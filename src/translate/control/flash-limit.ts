import { MS_PER_DAY } from '../../support/units.js';

const SAME_COMMAND_GAP_MS = 60_000;
const MOST_PER_DAY = 30;

/** Spares the receiver's flash memory, which takes a limited number of writes. */
export class FlashLimit {
  private writes: { readonly name: string; readonly atMs: number }[] = [];

  /** How long a command that writes to flash must still wait; 0 when it may go. */
  waitMs(name: string, nowMs: number): number {
    const sameMs = this.writes.findLast((write) => write.name === name)?.atMs ?? -Infinity;
    const oldestCountedMs = this.writes.at(-MOST_PER_DAY)?.atMs ?? -Infinity;
    return Math.max(0, sameMs + SAME_COMMAND_GAP_MS - nowMs, oldestCountedMs + MS_PER_DAY - nowMs);
  }

  /** Counts a write, and returns the way to take that back if the command never reaches the receiver. */
  spend(name: string, atMs: number): () => void {
    const write = { name, atMs };
    this.writes = [...this.writes.slice(-MOST_PER_DAY), write];
    return () => void (this.writes = this.writes.filter((other) => other !== write));
  }
}

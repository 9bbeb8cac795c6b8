import type { Timed } from '../../support/timed.js';
import { BITS_PER_BYTE } from './rates.js';

/** The next line is handed over this long before the port is free, so that a late timer leaves no gap. */
const LEAD_MS = 10;
const LONGEST_WAIT_MS = 1500;

interface Waiting {
  readonly lines: readonly string[];
  readonly sinceMs: number;
  sent: number;
}

/**
 * Gives a serial port one line at a time, as fast as it sends them. So nothing grows old in a buffer of the system,
 * a newer sentence replaces one that still waits, and a position waits for one line at most.
 */
export class Pacer implements Timed {
  /** By rank, 0 first. */
  private readonly waiting: (Waiting | undefined)[] = [];
  private freeMs = -Infinity;

  constructor(
    private readonly baud: number,
    private readonly write: (line: string) => void,
  ) {}

  offer(rank: number, lines: readonly string[], nowMs: number): void {
    // A list of satellites that has been begun must be finished.
    if ((this.waiting[rank]?.sent ?? 0) === 0) this.waiting[rank] = { lines, sinceMs: nowMs, sent: 0 };
  }

  nextDueMs(): number {
    return this.waiting.some(Boolean) ? this.freeMs - LEAD_MS : Infinity;
  }

  advance(nowMs: number): void {
    while (nowMs >= this.nextDueMs()) {
      const rank = this.waiting.findIndex(Boolean);
      const next = this.waiting[rank] as Waiting;
      const isTooOld = next.sent === 0 && nowMs - next.sinceMs > LONGEST_WAIT_MS;
      if (!isTooOld) this.send(next.lines[next.sent++] as string, nowMs);
      if (isTooOld || next.sent === next.lines.length) this.waiting[rank] = undefined;
    }
  }

  private send(line: string, nowMs: number): void {
    this.freeMs = Math.max(this.freeMs, nowMs) + (1000 * BITS_PER_BYTE * line.length) / this.baud;
    this.write(line);
  }
}

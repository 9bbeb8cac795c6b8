/** Logic with time-outs that reads no clock. Times are monotonic milliseconds from any origin. */
export interface Timed {
  /** When `advance` next has work; Infinity when it has none. */
  nextDueMs(): number;
  /** Does all the work that is due, so that `nextDueMs()` then lies after `nowMs`. Harmless when early. */
  advance(nowMs: number): void;
}

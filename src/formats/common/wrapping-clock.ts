/** Lines of a gateway's log can be out of order by this much, or by a tenth of a short period. */
const DISORDER_MS = 60_000;

/** Turns the readings of a clock that wraps, such as a time of day, into times that go on rising. */
export class WrappingClock {
  private baseMs = 0;
  private lastReadingMs = 0;

  constructor(private readonly periodMs: number) {}

  unwrap(readingMs: number): number {
    if (Number.isNaN(readingMs)) return NaN;
    const stepMs = readingMs - this.lastReadingMs;
    const disorderMs = Math.min(DISORDER_MS, this.periodMs / 10);
    const isFromBeforeTheWrap = this.baseMs > 0 && stepMs > this.periodMs - disorderMs;
    if (isFromBeforeTheWrap) return this.baseMs - this.periodMs + readingMs;
    if (stepMs < -this.periodMs / 2) this.baseMs += this.periodMs;
    this.lastReadingMs = readingMs;
    return this.baseMs + readingMs;
  }
}

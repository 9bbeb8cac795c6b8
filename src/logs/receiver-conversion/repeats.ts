/** Places the messages of one kind that repeat its last time, because its clock is coarse or has stopped. */
export class Repeats {
  /** How many wait for a place. */
  count = 0;
  /** Whether the message that first gave their time waits with them, and so takes the first place. */
  followOriginal = false;
  private placed = 0;
  private periodMs = 0;
  private spacingMs = 0;

  /** The time that they would fill at their usual pace, or else at that of the log. */
  usualSpanMs(lastStepMs: number): number {
    return this.places() * (this.periodMs || lastStepMs);
  }

  /** The time of the next one, from 0 up to `stepMs`. Across an outage they keep their pace rather than fill it. */
  place(stepMs: number, isUsualStep: boolean, lastStepMs: number): number {
    if (this.placed === 0) {
      const evenMs = stepMs / this.places();
      if (isUsualStep) this.periodMs = evenMs;
      this.spacingMs = Math.min(evenMs, this.periodMs || lastStepMs);
    }
    const offsetMs = (this.placed + Number(this.followOriginal)) * this.spacingMs;
    if (++this.placed === this.count) {
      this.placed = this.count = 0;
      this.followOriginal = false;
    }
    return offsetMs;
  }

  private places(): number {
    return this.count + Number(this.followOriginal);
  }
}

/** With no better knowledge, a message is taken to come once a second. */
export const NOMINAL_PERIOD_MS = 1000;

/** After this many ticks in one place, a message that is missing once does not lose that place. */
const HABIT_TICKS = 20;

/**
 * Places the occurrences of one kind of untimed message between two timed ticks.
 * Its main question is whether that message leads the timed sentences of its tick or follows them.
 */
export class Rhythm {
  /** Occurrences since the earlier tick began, and how many of them came before its last timed message. */
  count = 0;
  enclosed = 0;
  private placed = 0;
  private leads = false;
  private habit = 0;
  private lastCount = 0;
  private lastGap = -1;
  private periodMs = 0;
  private spacingMs = 0;

  /** The time that these occurrences would fill at their usual pace. */
  usualSpanMs(): number {
    return this.count * (this.periodMs || NOMINAL_PERIOD_MS);
  }

  /** The time of the next occurrence before the first tick of a log, relative to that tick. */
  placeBeforeStart(mayLead: boolean): number {
    this.leads = mayLead;
    this.lastGap = 0;
    const offsetMs = (this.placed + (mayLead ? 1 : 0) - this.count) * NOMINAL_PERIOD_MS;
    this.finishOccurrence();
    return offsetMs;
  }

  /** For want of evidence, takes the last occurrence before the second tick of a log to lead it. */
  assumeLead(): void {
    this.leads = true;
    this.lastGap = 0;
  }

  /** The time of the next occurrence after the earlier tick, from 0 to `stepMs`. Gaps are numbered from 1. */
  place(gap: number, stepMs: number, isUsualStep: boolean): number {
    if (this.placed === 0) this.plan(gap, stepMs, isUsualStep);
    const isLast = this.placed === this.count - 1;
    const ahead = this.leads && this.enclosed === 0 ? 1 : 0;
    let offsetMs = (this.placed + ahead) * this.spacingMs;
    if (this.leads && isLast) offsetMs = stepMs;
    else if (this.placed < this.enclosed && this.count - this.enclosed <= 1) offsetMs = 0;
    this.finishOccurrence();
    return offsetMs;
  }

  private plan(gap: number, stepMs: number, isUsualStep: boolean): void {
    const led = this.leads;
    if (gap !== this.lastGap + 1) {
      this.leads &&= this.habit >= HABIT_TICKS;
      this.lastCount = 0;
    }
    if (this.enclosed > 0 && this.count - this.enclosed <= 1) {
      this.leads = this.count > this.enclosed && this.lastCount !== this.count;
    } else if (!this.leads && this.count === 2 && this.lastCount !== 2 && isUsualStep) {
      // One follows the earlier tick and the other leads the later.
      this.leads = true;
      this.enclosed = 1;
    }
    this.habit = this.leads === led ? this.habit + 1 : 0;
    const evenMs = stepMs / this.count;
    if (isUsualStep || this.periodMs === 0)
      this.periodMs = this.lastGap < 0 ? evenMs : evenMs * (gap - this.lastGap);
    // Across an outage they keep their pace rather than fill it.
    this.spacingMs = Math.min(evenMs, this.periodMs);
    this.lastCount = this.count;
    this.lastGap = gap;
  }

  private finishOccurrence(): void {
    if (++this.placed === this.count) this.placed = this.count = this.enclosed = 0;
  }
}

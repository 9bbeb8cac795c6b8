import { degreesApart } from '../../support/units.js';

interface Sample {
  readonly headingDeg: number;
  readonly atMs: number;
  /** From the heading before it. */
  readonly stepDeg: number;
  readonly intervalMs: number;
}

const LEAST_JUMP_DEG = 5;
/** How much faster a boat may turn than it did. A gap may hide a restart, so less is put down to a turn then. */
const ADDED_DEG_PER_SECOND = { usual: 30, afterGap: 5 };
const SLOWEST_INTERVAL_MS = 1000;
const GAP_INTERVALS = 1.5;
/** Several messages may give the heading of one epoch, so the last step alone may be none. */
const KEPT_MS = GAP_INTERVALS * SLOWEST_INTERVAL_MS;

/** Tells a step of heading that a changed bias may have caused from the boat's turning. */
export class JumpDetector {
  private samples: Sample[] = [];

  /** When the last heading came; null while there is none to compare with. */
  get lastMs(): number | null {
    return this.samples.at(-1)?.atMs ?? null;
  }

  see(headingDeg: number, nowMs: number): 'jump' | 'first' | null {
    const { samples } = this;
    const last = samples.at(-1);
    const stepDeg = last ? degreesApart(headingDeg, last.headingDeg) : 0;
    const intervalMs = last ? nowMs - last.atMs : SLOWEST_INTERVAL_MS;
    this.samples = samples.filter(({ atMs }) => nowMs - atMs <= KEPT_MS);
    this.samples.push({ headingDeg, atMs: nowMs, stepDeg, intervalMs });
    if (last === undefined) return 'first';
    const usualMs = Math.min(SLOWEST_INTERVAL_MS, Math.max(...samples.map((each) => each.intervalMs)));
    const addedDeg =
      (ADDED_DEG_PER_SECOND[intervalMs > GAP_INTERVALS * usualMs ? 'afterGap' : 'usual'] * intervalMs) / 1000;
    const turningDeg = Math.max(...samples.map((each) => each.stepDeg));
    return stepDeg > LEAST_JUMP_DEG + turningDeg + addedDeg ? 'jump' : null;
  }

  reset(): void {
    this.samples = [];
  }
}

import { signedDegrees } from '../nav/angles.js';
import type { NavigationStatus, StraightRun } from './api.js';
import { mean, spread } from './statistics.js';

const SLOWEST_KNOTS = 3;
const SHORTEST_SECONDS = 30;
const LONGEST_SECONDS = 120;
/** A heading further than this from the latest belongs to an earlier leg. */
const STRAIGHT_DEG = 8;
/** The standard deviation past which course and heading do not keep together. */
const WIDEST_SPREAD_DEG = 5;

interface Sample {
  readonly atMs: number;
  readonly headingDeg: number;
  readonly offsetDeg: number;
  readonly speedKnots: number;
}

/** Compares course with heading over the straight leg that the boat is on. */
export class StraightRunWatch {
  private samples: Sample[] = [];
  private obstacle: string | null = null;

  add({ headingDeg, courseDeg, speedKnots }: NavigationStatus, nowMs: number): void {
    if (headingDeg === null || courseDeg === null || speedKnots === null || speedKnots < SLOWEST_KNOTS) {
      this.samples = [];
      this.obstacle =
        headingDeg === null ? 'There is no true heading.' : `Make at least ${SLOWEST_KNOTS} knots.`;
      return;
    }
    this.obstacle = null;
    const isOver = (sample: Sample): boolean =>
      nowMs - sample.atMs > LONGEST_SECONDS * 1000 ||
      Math.abs(signedDegrees(sample.headingDeg - headingDeg)) > STRAIGHT_DEG;
    this.samples.splice(0, this.samples.findLastIndex(isOver) + 1);
    this.samples.push({
      atMs: nowMs,
      headingDeg,
      offsetDeg: signedDegrees(courseDeg - headingDeg),
      speedKnots,
    });
  }

  /** What was measured under another heading bias no longer counts. */
  restart(): void {
    this.samples = [];
  }

  result(): StraightRun {
    if (this.obstacle !== null) return { usable: false, reason: this.obstacle };
    const [first] = this.samples;
    const seconds = Math.round(((this.samples.at(-1)?.atMs ?? 0) - (first?.atMs ?? 0)) / 1000);
    if (first === undefined || seconds < SHORTEST_SECONDS) {
      return { usable: false, reason: `Hold a straight course: ${seconds} of ${SHORTEST_SECONDS} s.` };
    }
    // Measured from the first, so that antennas mounted backwards do not average +179° and -179° to zero.
    const deviations = this.samples.map(({ offsetDeg }) => signedDegrees(offsetDeg - first.offsetDeg));
    const spreadDeg = spread(deviations);
    if (spreadDeg > WIDEST_SPREAD_DEG)
      return { usable: false, reason: 'The course wanders: go faster, or find calmer water.' };
    const turnsDeg = this.samples.map(({ headingDeg }) => signedDegrees(headingDeg - first.headingDeg));
    return {
      usable: true,
      seconds,
      offsetDeg: signedDegrees(first.offsetDeg + mean(deviations)),
      spreadDeg,
      headingDeg: (first.headingDeg + mean(turnsDeg) + 360) % 360,
      speedKnots: mean(this.samples.map(({ speedKnots }) => speedKnots)),
    };
  }
}

import {
  addressClaimPgn,
  attitudePgn,
  decode,
  DirectionReference,
  gnssPositionPgn,
  headingPgn,
  positionRapidPgn,
} from '../../pgn/index.js';
import type { VirtualClock } from '../../src/support/virtual-clock.js';
import { type CanFrame, headerOf, NULL_ADDRESS } from '../../src/n2k/frame.js';
import { framingOf } from '../../src/n2k/framing.js';
import { Reassembler } from '../../src/n2k/reassembler.js';
import type { Truth } from '../../src/sim/receiver/voyage.js';
import { MS_PER_DAY, RAD_PER_DEG } from '../../src/support/units.js';
import { EPOCH_MS, OLDEST_MS } from '../line/allowances.js';

const CLAIM_MS = 250;
/** Half a step of GGA's 0.00001' and half of 129025's 1e-7°, both north and east. */
export const POSITION_TOLERANCE_DEG = (Math.SQRT2 * (1e-5 / 60 + 1e-7)) / 2;
/** Half a step of HDT's 0.01°, and half of 127250's 0.0001 rad. */
const HEADING_TOLERANCE_DEG = (0.01 + 1e-4 / RAD_PER_DEG) / 2;
const NO_OFFSET = [0];

/** A rule has been broken. */
export class Harm extends Error {
  constructor(
    readonly rule: string,
    atMs: number,
  ) {
    super(`At ${atMs} ms: ${rule}`);
  }
}

export type Place = Record<'latitudeDeg' | 'longitudeDeg', number | null>;

/** How often the bridge has sent a value of a quantity, and when it last sent one or "not available". */
export class Sightings {
  count = 0;
  valueMs = -Infinity;
  noValueMs = -Infinity;

  constructor(readonly quantity: string) {}
}

/** Judges every frame that the bridge sends by where the boat really is and points. It throws when a rule is broken. */
export class Judge {
  private readonly position = new Sightings('position');
  private readonly heading = new Sightings('heading');
  private readonly yaw = new Sightings('yaw');
  readonly sightings: Sightings[];
  /** How far a heading of that moment may lie from the boat's, because the user has set it so. */
  headingOffsetsDeg: (atMs: number) => readonly number[] = () => NO_OFFSET;
  /** "Not available" sooner than this after a value is a false alarm. */
  soonestAlarmMs = 0;
  /** For a run that is only observed. */
  isLenient = false;
  /** Whether a position is the one to send of the boat as it then was. */
  isAt = (truth: Truth, latitudeDeg: number, longitudeDeg: number): boolean =>
    Math.hypot(truth.latitudeDeg - latitudeDeg, truth.longitudeDeg - longitudeDeg) < POSITION_TOLERANCE_DEG;
  lastClaimMs = -Infinity;
  private claim: { readonly address: number; readonly sinceMs: number } | null = null;
  private readonly fixes = new Reassembler({ framingOf, onMessage: ({ data }): void => this.checkFix(data) });

  constructor(
    private readonly clock: VirtualClock,
    private readonly truthAt: (atMs: number) => Truth,
    private readonly startUtcMs: number,
    hasHeading: boolean,
  ) {
    this.sightings = hasHeading ? [this.position, this.heading] : [this.position];
  }

  fail(rule: string): void {
    if (!this.isLenient) throw new Harm(rule, this.clock.nowMs);
  }

  /** The bridge has been off the bus, so its address is no longer its own. */
  forgetClaim(): void {
    this.claim = null;
  }

  see(frame: CanFrame): void {
    const { nowMs } = this.clock;
    const { pgn, src } = headerOf(frame.id);
    if (pgn === addressClaimPgn.pgn) return this.noteClaim(src);
    if (this.claim?.address !== src || nowMs < this.claim.sinceMs + CLAIM_MS)
      this.fail(`${pgn} left without a claimed address`);
    if (pgn === positionRapidPgn.pgn) this.checkPosition(decode(positionRapidPgn, frame.data));
    else if (pgn === gnssPositionPgn.pgn) this.fixes.receive(frame, nowMs);
    else if (pgn === headingPgn.pgn) this.checkHeadingMessage(frame.data);
    else if (pgn === attitudePgn.pgn) this.checkHeading(decode(attitudePgn, frame.data).yawRad, this.yaw);
  }

  private noteClaim(address: number): void {
    this.lastClaimMs = this.clock.nowMs;
    if (address !== this.claim?.address)
      this.claim = address === NULL_ADDRESS ? null : { address, sinceMs: this.lastClaimMs };
  }

  /** A display makes a magnetic heading true by the other two angles, and can do so only if it has the variation. */
  private checkHeadingMessage(data: Uint8Array): void {
    const { headingRad, deviationRad, variationRad, reference } = decode(headingPgn, data);
    if (headingRad === null || reference === DirectionReference.true) return this.checkHeading(headingRad);
    this.checkHeading(headingRad + (deviationRad ?? 0) + (variationRad ?? NaN), this.heading, 2);
  }

  private checkFix(data: Uint8Array): void {
    const fix = decode(gnssPositionPgn, data);
    const trueMs = this.checkPosition(fix);
    if (trueMs !== null && fix.dateDays !== null)
      this.checkTime(fix.dateDays * MS_PER_DAY + (fix.timeSeconds ?? NaN) * 1000, trueMs);
  }

  checkTime(unixMs: number, trueMs: number): void {
    const errorMs = unixMs - (this.startUtcMs + trueMs);
    // UTC lies a second behind once the leap second has passed.
    if (!(errorMs > -1001 && errorMs < 1)) this.fail(`the time of a position is ${errorMs} ms off`);
  }

  checkPosition({ latitudeDeg, longitudeDeg }: Place, sightings: Sightings = this.position): number | null {
    if (latitudeDeg === null || longitudeDeg === null) return this.noteNoValue(sightings);
    return this.findTrue(sightings, (truth) => this.isAt(truth, latitudeDeg, longitudeDeg));
  }

  /** `terms` is the number of rounded values of which the heading is the sum. */
  checkHeading(headingRad: number | null, sightings: Sightings = this.heading, terms: number = 1): void {
    if (headingRad === null) return void this.noteNoValue(sightings);
    // A yaw of 180° would round to 3.1416, which is past the field's range, so it is sent one step lower.
    const cutDeg = sightings === this.yaw && Math.abs(headingRad) > 3.14145 ? 1e-4 / RAD_PER_DEG / 2 : 0;
    this.findTrue(sightings, (truth, atMs) =>
      this.headingOffsetsDeg(atMs).some((offsetDeg) => {
        const errorDeg = Math.abs(truth.headingDeg + offsetDeg - headingRad / RAD_PER_DEG) % 360;
        return Math.min(errorDeg, 360 - errorDeg) < terms * HEADING_TOLERANCE_DEG + cutDeg;
      }),
    );
  }

  private noteNoValue(sightings: Sightings): null {
    if (this.clock.nowMs - sightings.valueMs < this.soonestAlarmMs && this.sightings.includes(sightings))
      this.fail(`a false alarm was raised for ${sightings.quantity}`);
    sightings.noValueMs = this.clock.nowMs;
    return null;
  }

  /** When the value that has been sent was last true. */
  private findTrue(sightings: Sightings, matches: (truth: Truth, atMs: number) => boolean): number | null {
    const { nowMs } = this.clock;
    for (let atMs = nowMs - (nowMs % EPOCH_MS); atMs >= nowMs - OLDEST_MS; atMs -= EPOCH_MS) {
      if (!matches(this.truthAt(atMs), atMs)) continue;
      sightings.count++;
      sightings.valueMs = nowMs;
      return atMs;
    }
    this.fail(`a ${sightings.quantity} was sent that has not been the boat's within the stale limit`);
    return null;
  }
}

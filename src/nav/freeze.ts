import type { ReceiverMessage } from '../receiver/message.js';
import type { Attitude, ByProduct, Coordinates, Reader } from './readers/reader.js';
import type { Source } from './source.js';
import { Standstill } from './standstill.js';
import type { NavigationState, Position } from './state.js';
import { LONGEST_SKEW_SECONDS, secondsBetween } from './time-of-day.js';

/** A copy within this part of a value's lifetime is a multiplexer's echo, and no sign of a frozen receiver. */
const ECHO_PART = 0.25;
/** Longer than the second for which a clock without decimals stands still. */
const STUCK_HEADING_MS = 1500;
const LONGEST_TICK_SECONDS = 10;

/** The heading that a message with a time has been repeating, which all sources of one receiver share. */
export interface StuckHeading {
  degrees: number | null;
  sinceMs: number;
  untilMs: number;
}

function isPosition(place: Coordinates | null): place is Position {
  return place !== null && place.latitudeDeg !== null && place.longitudeDeg !== null;
}

/** Tells one source's measurements from the repeats that a receiver sends when it has lost its fix. */
export class FreezeWatch {
  /** How long a clock that is coarser than the positions stands still; 0 for any other. */
  tickSeconds = 0;
  private readonly standstill = new Standstill();
  private movesInTick = 0;
  private tickMs = -Infinity;
  private attitude: Attitude | null = null;
  private reading: number | null = null;
  private newsMs = -Infinity;

  constructor(
    private readonly reader: Reader<ReceiverMessage>,
    private readonly source: Source,
    private readonly nav: NavigationState,
    private readonly stuckHeading: StuckHeading,
  ) {}

  /** `stepSeconds` is how far the source's time has gone on: NaN for its first, and null where it gives none. */
  isRepeat(
    message: ReceiverMessage,
    utcSeconds: number | null,
    stepSeconds: number | null,
    nowMs: number,
  ): boolean {
    const { byProduct } = this.reader;
    if (byProduct !== undefined) return this.standsWithHeading(byProduct, message, nowMs);
    const place = this.reader.place?.(message) ?? null;
    const attitude = this.reader.attitude?.(message) ?? null;
    const hasTurned = attitude !== null && this.turnTo(attitude);
    let isRepeat: boolean;
    if (isPosition(place)) isRepeat = this.isPlaceRepeated(message, place, utcSeconds, stepSeconds, nowMs);
    else if (attitude === null) return false;
    else if (stepSeconds === null) return this.echoesStuckHeading(attitude, hasTurned, nowMs);
    // A message that says "no fix" must be read, however old its time.
    else isRepeat = stepSeconds === 0 && !hasTurned && this.reader.place === undefined;

    if (isRepeat) {
      if (attitude !== null) this.noteStuck(attitude, nowMs);
    } else {
      if (attitude !== null && this.stuckHeading.sinceMs === this.newsMs) this.stuckHeading.untilMs = nowMs;
      this.newsMs = nowMs;
    }
    return isRepeat;
  }

  private isPlaceRepeated(
    message: ReceiverMessage,
    place: Position,
    utcSeconds: number | null,
    stepSeconds: number | null,
    nowMs: number,
  ): boolean {
    const { standstill, source, nav } = this;
    const isFirst = Number.isNaN(standstill.sinceMs);
    const hasMoved = standstill.moveTo(place, nowMs);
    if (stepSeconds !== 0) this.tick(stepSeconds ?? 0, nowMs);
    else if (hasMoved) this.movesInTick++;

    if (hasMoved) {
      if (utcSeconds === null || !this.isLeftOver(place, utcSeconds, isFirst, nowMs)) return false;
      nav.position.noteRepeat(source, nowMs, nowMs);
      return true;
    }
    if (stepSeconds === 0 && nowMs - this.tickMs >= this.tickSeconds * 1000) {
      if (nowMs - this.newsMs >= ECHO_PART * source.lifetimeMs())
        nav.position.noteRepeat(source, this.newsMs, nowMs);
      return true;
    }
    const speedMps = this.reader.speedMps?.(message) ?? nav.velocity.claimedAt(nowMs)?.speedMps ?? null;
    if (!standstill.isFrozen(speedMps, nowMs)) return false;
    nav.position.noteRepeat(source, standstill.sinceMs, nowMs);
    return true;
  }

  private tick(stepSeconds: number, nowMs: number): void {
    // One move alone may be a leap second that the receiver counts twice.
    if (this.movesInTick > 1 && stepSeconds > 0 && stepSeconds <= LONGEST_TICK_SECONDS)
      this.tickSeconds = stepSeconds;
    this.movesInTick = 0;
    this.tickMs = nowMs;
  }

  /** A fix from well before the receiver's present time, from a source that is new or too slow to have told of it then. */
  private isLeftOver(place: Position, utcSeconds: number, isFirst: boolean, nowMs: number): boolean {
    const presentSeconds = this.nav.utcSeconds.at(nowMs);
    if (presentSeconds === null || secondsBetween(utcSeconds, presentSeconds) <= LONGEST_SKEW_SECONDS)
      return false;
    const last = this.nav.position.claimedAt(-Infinity);
    return isFirst || (last?.latitudeDeg === place.latitudeDeg && last.longitudeDeg === place.longitudeDeg);
  }

  private turnTo(attitude: Attitude): boolean {
    const last = this.attitude;
    this.attitude = attitude;
    return (
      last?.headingTrueDeg !== attitude.headingTrueDeg ||
      last.pitchDeg !== attitude.pitchDeg ||
      last.rollDeg !== attitude.rollDeg
    );
  }

  private noteStuck({ headingTrueDeg }: Attitude, nowMs: number): void {
    if (headingTrueDeg === null || nowMs - this.newsMs < STUCK_HEADING_MS) return;
    this.nav.headingRad.noteRepeat(this.source, this.newsMs, nowMs);
    this.stuckHeading.degrees = headingTrueDeg;
    this.stuckHeading.sinceMs = this.newsMs;
    this.stuckHeading.untilMs = nowMs + this.source.lifetimeMs();
  }

  /** It has stood still for as long as the heading has been stuck. Another sensor's value would go on changing. */
  private standsWithHeading(
    byProduct: ByProduct<ReceiverMessage>,
    message: ReceiverMessage,
    nowMs: number,
  ): boolean {
    const reading = byProduct.reading(message);
    if (reading !== this.reading) this.newsMs = nowMs;
    this.reading = reading;
    const { sinceMs, untilMs } = this.stuckHeading;
    if (reading === null || nowMs >= untilMs || this.newsMs >= sinceMs + STUCK_HEADING_MS) return false;
    byProduct.quantity(this.nav).noteRepeat(this.source, sinceMs, nowMs);
    return true;
  }

  /** HDT has no time to give it away, but it has stood still on the very heading of a message that is stuck. */
  private echoesStuckHeading({ headingTrueDeg }: Attitude, hasTurned: boolean, nowMs: number): boolean {
    if (hasTurned) this.newsMs = nowMs;
    const { degrees, sinceMs, untilMs } = this.stuckHeading;
    if (nowMs >= untilMs || headingTrueDeg !== degrees || this.newsMs >= sinceMs + STUCK_HEADING_MS)
      return false;
    this.nav.headingRad.noteRepeat(this.source, sinceMs, nowMs);
    return true;
  }
}

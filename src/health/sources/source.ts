import {
  decode,
  DirectionReference,
  FixMethod,
  gnssPositionPgn,
  headingPgn,
  isValue,
  magneticVariationPgn,
  positionRapidPgn,
} from '../../../pgn/index.js';
import type { N2kMessage } from '../../n2k/frame.js';
import { distanceM, type Position, turnRad } from './geometry.js';

/** An older position or heading is not compared. */
const MAX_AGE_MS = 3000;
/** Variation changes slowly, and some devices seldom send it. */
const MAX_VARIATION_AGE_MS = 60_000;
/** The byte of 127250 whose lowest two bits are its reference. */
const REFERENCE_BYTE = 7;

export interface Reading<Value> {
  readonly value: Value;
  readonly atMs: number;
  /** How fast it has changed since the reading before, in metres or radians. */
  readonly changePerSecond: number;
}

/** What a source says at one moment. Null is what it does not say, or said too long ago. */
export interface Readings {
  readonly position: Reading<Position> | null;
  readonly trueHeadingRad: Reading<number> | null;
  /** With the deviation that the compass states. */
  readonly magneticHeadingRad: Reading<number> | null;
  readonly variationRad: number | null;
}

type Slot = 'rapid' | 'gnss' | 'true' | 'magnetic' | 'variation';

interface Heard {
  readonly data: Uint8Array;
  readonly atMs: number;
}

/** Null for a message that has no part in a comparison. */
export function slotOf({ pgn, data }: N2kMessage): Slot | null {
  if (pgn === positionRapidPgn.pgn) return 'rapid';
  if (pgn === gnssPositionPgn.pgn) return 'gnss';
  if (pgn === magneticVariationPgn.pgn) return 'variation';
  if (pgn !== headingPgn.pgn || data.length <= REFERENCE_BYTE) return null;
  const reference = data[REFERENCE_BYTE]! & 3;
  if (reference === DirectionReference.true) return 'true';
  return reference === DirectionReference.magnetic ? 'magnetic' : null;
}

function following<Value>(
  before: Reading<Value> | null,
  now: Omit<Reading<Value>, 'changePerSecond'> | null,
  difference: (from: Value, to: Value) => number,
): Reading<Value> | null {
  if (now === null) return null;
  if (before === null) return { ...now, changePerSecond: 0 };
  if (now.atMs <= before.atMs) return before;
  return { ...now, changePerSecond: (1000 * difference(before.value, now.value)) / (now.atMs - before.atMs) };
}

/** One device's latest messages. They are decoded only when they are compared, so hearing them costs little. */
export class Source {
  private readonly heard: Partial<Record<Slot, Heard>> = {};
  private latest: Readings | null = null;

  hear(slot: Slot, data: Uint8Array, atMs: number): void {
    this.heard[slot] = { data, atMs };
  }

  /** Null once the source has nothing recent to say. */
  read(nowMs: number): Readings | null {
    const { latest } = this;
    const readings: Readings = {
      position: following(latest?.position ?? null, this.position(nowMs), distanceM),
      trueHeadingRad: following(latest?.trueHeadingRad ?? null, this.heading('true', nowMs), turnRad),
      magneticHeadingRad: following(
        latest?.magneticHeadingRad ?? null,
        this.heading('magnetic', nowMs),
        turnRad,
      ),
      variationRad: this.variationRad(nowMs),
    };
    return (this.latest = Object.values(readings).some((value) => value !== null) ? readings : null);
  }

  private fresh(slot: Slot, nowMs: number, maxAgeMs: number = MAX_AGE_MS): Heard | null {
    const heard = this.heard[slot];
    return heard !== undefined && nowMs - heard.atMs <= maxAgeMs ? heard : null;
  }

  private position(nowMs: number): { value: Position; atMs: number } | null {
    const [gnss, rapid] = [this.fresh('gnss', nowMs), this.fresh('rapid', nowMs)];
    const fix = gnss && { ...decode(gnssPositionPgn, gnss.data), atMs: gnss.atMs };
    // 129025 has no flag, and some devices leave their last position in it.
    if (fix?.method === FixMethod.noFix) return null;
    for (const place of [rapid && { ...decode(positionRapidPgn, rapid.data), atMs: rapid.atMs }, fix]) {
      if (place === null) continue;
      const { latitudeDeg, longitudeDeg, atMs } = place;
      const isPlaceholder = latitudeDeg === 0 && longitudeDeg === 0;
      if (isValue(latitudeDeg) && isValue(longitudeDeg) && !isPlaceholder)
        return { value: { latitudeDeg, longitudeDeg }, atMs };
    }
    return null;
  }

  private heading(slot: 'true' | 'magnetic', nowMs: number): { value: number; atMs: number } | null {
    const heard = this.fresh(slot, nowMs);
    if (heard === null) return null;
    const { headingRad, deviationRad } = decode(headingPgn, heard.data);
    if (!isValue(headingRad)) return null;
    const correctionRad = slot === 'magnetic' && isValue(deviationRad) ? deviationRad : 0;
    return { value: headingRad + correctionRad, atMs: heard.atMs };
  }

  private variationRad(nowMs: number): number | null {
    for (const slot of ['variation', 'true', 'magnetic'] as const) {
      const heard = this.fresh(slot, nowMs, MAX_VARIATION_AGE_MS);
      if (heard === null) continue;
      const { variationRad } =
        slot === 'variation' ? decode(magneticVariationPgn, heard.data) : decode(headingPgn, heard.data);
      if (isValue(variationRad)) return variationRad;
    }
    return null;
  }
}

import { MS_PER_DAY } from '../../support/units.js';

const HEADER_BITS = 24;
/** The time follows the message number and the station, of 12 bits each. */
const EPOCH_AT_BIT = 24;
const SHORTEST_OBSERVATION_BYTES = 13;
const STATION_MESSAGES = new Set([1005, 1006, 1007, 1008, 1033, 1230]);

const LATE_MS = 5000;
/** No buffer on the way holds this much, so the base's clock has been set. */
const CLOCK_STEP_MS = 600_000;
const SHORTEST_EPOCH_MS = 50;
/** How fast the host's clock may gain on the base's. */
const DRIFT = 0.001;

function payloadBits(frame: Uint8Array, from: number, count: number): number {
  let value = 0;
  for (let bit = HEADER_BITS + from; bit < HEADER_BITS + from + count; bit++)
    value = value * 2 + (((frame[bit >> 3] ?? 0) >> (7 - (bit & 7))) & 1);
  return value;
}

const messageNumber = (frame: Uint8Array): number => payloadBits(frame, 0, 12);
export const stationNumber = (frame: Uint8Array): number => payloadBits(frame, 12, 12);

/** It tells where and what the base is. Such frames are rare, do not age, and RTK cannot start without them. */
export const describesStation = (frame: Uint8Array): boolean => STATION_MESSAGES.has(messageNumber(frame));

/** The time of day of an observation, on its constellation's scale; null for other messages. */
export function epochMs(frame: Uint8Array): number | null {
  const number = messageNumber(frame);
  const isMsm = number >= 1071 && number <= 1137 && number % 10 >= 1 && number % 10 <= 7;
  if (frame.length < SHORTEST_OBSERVATION_BYTES) return null;
  if (number >= 1009 && number <= 1012) return payloadBits(frame, EPOCH_AT_BIT, 27);
  // GLONASS gives the day of the week in three bits of its own.
  if (number >= 1081 && number <= 1087) return payloadBits(frame, EPOCH_AT_BIT + 3, 27);
  if (isMsm || (number >= 1001 && number <= 1004)) return payloadBits(frame, EPOCH_AT_BIT, 30) % MS_PER_DAY;
  return null;
}

interface Observation {
  readonly epochMs: number;
  readonly arrivedMs: number;
  /** How much longer it was on its way than the quickest of its kind. */
  readonly delayMs: number;
}

/** Notices observations that the network has held up, by comparing the base's clock with their arrival. */
export class DelayWatch {
  private readonly latest = new Map<number, Observation>();

  isLate(frame: Uint8Array, nowMs: number): boolean {
    const timeMs = epochMs(frame);
    if (timeMs === null) return false;
    const number = messageNumber(frame);
    const last = this.latest.get(number) ?? { epochMs: NaN, arrivedMs: nowMs, delayMs: 0 };
    const stepMs = (timeMs - last.epochMs + MS_PER_DAY) % MS_PER_DAY;
    // One epoch may take several frames.
    if (stepMs < SHORTEST_EPOCH_MS) return last.delayMs > LATE_MS;
    const grownMs = last.delayMs + (nowMs - last.arrivedMs) * (1 - DRIFT) - stepMs;
    const delayMs = grownMs > 0 && grownMs < CLOCK_STEP_MS ? grownMs : 0;
    this.latest.set(number, { epochMs: timeMs, arrivedMs: nowMs, delayMs });
    return delayMs > LATE_MS;
  }
}

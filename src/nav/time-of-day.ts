import { SECONDS_PER_DAY } from '../support/units.js';

/** How far the time in one kind of message may lie from that in the messages around it. */
export const LONGEST_SKEW_SECONDS = 2.5;

/** How far `to` lies after `from`, the short way round the clock. A time of 23:59:60 lengthens its day. */
export function secondsBetween(from: number, to: number): number {
  const difference = to - from;
  if (difference < -SECONDS_PER_DAY / 2) return difference + dayLength(from);
  if (difference > SECONDS_PER_DAY / 2) return difference - dayLength(to);
  return difference;
}

function dayLength(lateSeconds: number): number {
  return lateSeconds >= SECONDS_PER_DAY ? SECONDS_PER_DAY + 1 : SECONDS_PER_DAY;
}

/** How many midnights lie between two times of day that are close together: -1, 0 or 1. */
export function midnightsBetween(from: number, to: number): number {
  if (to - from < -SECONDS_PER_DAY / 2) return 1;
  return to - from > SECONDS_PER_DAY / 2 ? -1 : 0;
}

/** Like `secondsBetween`, but exactly 0 for the same time. */
export function stepSecondsBetween(from: number, to: number): number {
  return isSameTime(from, to) ? 0 : secondsBetween(from, to);
}

/** Sentences round the time to hundredths of a second, and binary blocks do not. */
export function isSameTime(a: number, b: number): boolean {
  return Math.abs(a - b) < 0.006;
}

import { numberOf } from './reply.js';

/** What is believed of one thing. `last` is the value that was confirmed before. */
export type Belief =
  | { readonly state: 'unknown'; readonly last: string | null }
  | { readonly state: 'read-once'; readonly value: string; readonly last: string | null }
  | { readonly state: 'confirmed'; readonly value: string; readonly atMs: number };

export const UNKNOWN: Belief = { state: 'unknown', last: null };

/** Compares field by field, and numbers as numbers. */
export function agree(a: string, b: string, tolerance = 0): boolean {
  const [first, second] = [a.split(','), b.split(',')];
  const isNear = (field: string, index: number): boolean =>
    field === second[index] ||
    Math.abs((numberOf(field) ?? NaN) - (numberOf(second[index]) ?? NaN)) <= tolerance;
  return first.length === second.length && first.every(isNear);
}

export const lastValue = (belief: Belief): string | null =>
  belief.state === 'confirmed' ? belief.value : belief.last;

/** Replies have no checksum, so a reading counts once another agrees with it. */
export function afterReading(belief: Belief, value: string, nowMs: number, tolerance = 0): Belief {
  return belief.state !== 'unknown' && agree(belief.value, value, tolerance)
    ? { state: 'confirmed', value, atMs: nowMs }
    : { state: 'read-once', value, last: lastValue(belief) };
}

export const forgotten = (belief: Belief): Belief => ({ state: 'unknown', last: lastValue(belief) });

/** One reading that agrees confirms it again. */
export function doubted(belief: Belief): Belief {
  const last = lastValue(belief);
  return last === null ? UNKNOWN : { state: 'read-once', value: last, last };
}

/** No wait after the first few tries; then `firstMs`, doubling up to `longestMs`. */
export function backOffMs(tries: number, freeTries: number, firstMs: number, longestMs: number): number {
  return tries < freeTries ? 0 : Math.min(longestMs, firstMs * 2 ** (tries - freeTries));
}

import type { DataKind, DataNeeds } from '../../receiver/needs.js';
import type { Feed } from './output.js';
import { antennaOffset, type OutputSettings } from './settings.js';

/** Data that only fills further fields is asked for at this rate at most. */
const EXTRAS_HZ = 1;

export interface Demand {
  readonly feed: Pick<Feed<unknown>, 'kinds' | 'extras' | 'needsExtrasAtItsRate'>;
  readonly rateHz: number;
}

/** What the receiver must send for these PGNs and sentences. */
export function needsOf(demands: readonly Demand[], settings: OutputSettings): DataNeeds {
  const needs: DataNeeds = {};
  const ask = (kind: DataKind, rateHz: number): void => {
    if (rateHz > (needs[kind] ?? 0)) needs[kind] = rateHz;
  };
  for (const { feed, rateHz } of demands) {
    for (const kind of [...feed.kinds, ...feed.extras]) {
      const isFast = kind === feed.kinds[0] || feed.needsExtrasAtItsRate === true;
      ask(kind, Math.min(rateHz, isFast ? Infinity : EXTRAS_HZ));
    }
  }
  if (settings.headingReference === 'magnetic' && needs.heading !== undefined) {
    // For the magnetic model.
    ask('position', EXTRAS_HZ);
    ask('date', EXTRAS_HZ);
  }
  if (antennaOffset(settings) !== null) {
    const rateHz = Math.max(needs.position ?? 0, needs.velocity ?? 0);
    ask('heading', rateHz);
    ask('rateOfTurn', rateHz);
  }
  return needs;
}

import { CadenceRule, valueCount } from '../cadence.js';
import { error, warning } from '../finding.js';
import { STEERING_PGNS } from '../navigation-pgns.js';
import type { Sighting } from '../rule.js';

const CHANGED = warning('rate', 'The rate changes without a request');
const SLOW = warning('rate', 'The rate is too low for displays');
const FLOOD = error('rate', 'The rate floods the bus');

const WINDOW_MS = 5000;
const WINDOW_INTERVALS = 5;
const CHANGE_FACTOR = 1.7;
const SLOWEST_HZ = 0.4;
const FASTEST_HZ = 120;

interface Window {
  readonly values: number;
  readonly startMs: number;
  readonly steadyHz: number | null;
  latestMs: number;
  longestMs: number;
  intervals: number;
}

function rateText(hertz: number): string {
  return `${Number(hertz.toPrecision(2))} Hz`;
}

/** Compares each few seconds of a periodic PGN with those before, while it carries the same values. */
export class RateRule extends CadenceRule<Window> {
  protected advance(window: Window | undefined, seen: Sighting): Window {
    const values = valueCount(seen);
    const next = (steadyHz: number | null): Window => ({
      values,
      steadyHz,
      startMs: seen.nowMs,
      latestMs: seen.nowMs,
      longestMs: 0,
      intervals: 0,
    });
    if (window === undefined || window.values !== values) return next(null);
    window.longestMs = Math.max(window.longestMs, seen.nowMs - window.latestMs);
    window.latestMs = seen.nowMs;
    const spanMs = seen.nowMs - window.startMs;
    if (++window.intervals <= WINDOW_INTERVALS || spanMs - window.longestMs < WINDOW_MS) return window;
    // The longest interval is left out, because one gap is not a rate.
    const hertz = (1000 * (window.intervals - 1)) / (spanMs - window.longestMs);
    const { steadyHz } = window;
    if (steadyHz !== null) {
      if (Math.max(hertz / steadyHz, steadyHz / hertz) < CHANGE_FACTOR) return next(steadyHz);
      this.report(CHANGED, seen, `from ${rateText(steadyHz)} to ${rateText(hertz)}`);
    }
    if (hertz > FASTEST_HZ) this.report(FLOOD, seen, rateText(hertz));
    if (hertz < SLOWEST_HZ && STEERING_PGNS.has(seen.pgn)) this.report(SLOW, seen, rateText(hertz));
    return next(hertz);
  }
}

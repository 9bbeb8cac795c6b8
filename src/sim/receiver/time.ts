import { MS_PER_DAY } from '../../support/units.js';
import type { SimulationOptions } from './options.js';

const GPS_START_UTC_MS = Date.UTC(1980, 0, 6);
const MS_PER_WEEK = 7 * MS_PER_DAY;

export interface ReceiverTime {
  /** The midnight at which the UTC day began. */
  readonly dayUtcMs: number;
  /** Runs past 86,400,000 in a leap second. */
  readonly msOfDay: number;
  readonly leapSeconds: number;
  readonly gpsWeek: number;
  readonly secondsOfWeek: number;
}

/** The time scales at a moment given as the starting UTC time plus all the time since, leap second included. */
export function receiverTime(steadyMs: number, options: SimulationOptions): ReceiverTime {
  const leapMs = options.leapSecondAtUtcMs ?? Infinity;
  const inserted = steadyMs >= leapMs + 1000 ? 1 : 0;
  const dayUtcMs = Math.floor((steadyMs >= leapMs ? steadyMs - 1000 : steadyMs) / MS_PER_DAY) * MS_PER_DAY;
  const gpsMs = steadyMs + options.leapSeconds * 1000 - GPS_START_UTC_MS;
  const gpsWeek = Math.floor(gpsMs / MS_PER_WEEK);
  return {
    dayUtcMs,
    msOfDay: steadyMs - inserted * 1000 - dayUtcMs,
    leapSeconds: options.leapSeconds + inserted,
    gpsWeek,
    secondsOfWeek: (gpsMs - gpsWeek * MS_PER_WEEK) / 1000,
  };
}

import type { AntennaPlace } from '../../nav/antenna.js';
import { RAD_PER_DEG } from '../../support/units.js';

export const MIN_INTERVAL_MS = 20;
export const MAX_INTERVAL_MS = 3_600_000;

export interface PgnSettings {
  readonly enabled?: boolean;
  readonly intervalMs?: number;
  readonly priority?: number;
  /** Fills the gaps of a slow receiver with its last value, for as long as that is not stale. */
  readonly repeat?: boolean;
}

export interface AntennaSettings extends AntennaPlace {
  /** How far the stern lies behind the reference point. */
  readonly sternM: number | null;
}

/** What the configuration says about the data that is sent. */
export interface OutputSettings {
  readonly pgns: Readonly<Record<number, PgnSettings>>;
  readonly altitude: 'ellipsoid' | 'sea-level';
  readonly invertPitch: boolean;
  readonly invertRoll: boolean;
  readonly invertHeave: boolean;
  readonly variationRad: number | null;
  readonly localOffsetMinutes: number | null;
  /** Absent, the antenna is the reference point. */
  readonly antenna?: AntennaSettings;
  /** That of 127250. Absent is true. */
  readonly headingReference?: 'true' | 'magnetic';
}

/** Null where the antenna is the reference point. */
export function antennaOffset({ antenna }: OutputSettings): AntennaPlace | null {
  return antenna === undefined || (antenna.forwardM === 0 && antenna.starboardM === 0) ? null : antenna;
}

export const SIGNS = ['invertPitch', 'invertRoll', 'invertHeave'] as const;
export type Sign = (typeof SIGNS)[number];

export function describeSign(sign: Sign, isInverted: boolean): string {
  return `sign of ${sign.replace('invert', '').toLowerCase()} ${isInverted ? 'reversed' : 'as the receiver gives it'}`;
}

/** Changes made while running, from the bus or the web page. They take precedence over the configuration. */
export interface OutputOverrides extends Partial<Readonly<Record<Sign, boolean>>> {
  /** By PGN; 0 is off. */
  readonly intervalsMs: Readonly<Record<number, number>>;
  readonly priorities: Readonly<Record<number, number>>;
  readonly variationRad: number | null;
  readonly localOffsetMinutes: number | null;
}

export const NO_OVERRIDES: OutputOverrides = {
  intervalsMs: {},
  priorities: {},
  variationRad: null,
  localOffsetMinutes: null,
};

export function describeOverrides(overrides: OutputOverrides): string[] {
  const { intervalsMs, priorities, variationRad, localOffsetMinutes } = overrides;
  return [
    ...Object.entries(intervalsMs).map(([pgn, ms]) => (ms === 0 ? `${pgn} off` : `${pgn} every ${ms} ms`)),
    ...Object.entries(priorities).map(([pgn, priority]) => `${pgn} at priority ${priority}`),
    ...(variationRad === null ? [] : [`variation ${(variationRad / RAD_PER_DEG).toFixed(1)}°`]),
    ...(localOffsetMinutes === null ? [] : [`local offset ${localOffsetMinutes} min`]),
    ...SIGNS.flatMap((sign) => (overrides[sign] === undefined ? [] : describeSign(sign, overrides[sign]))),
  ];
}

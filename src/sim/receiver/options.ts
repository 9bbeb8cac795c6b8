/** Rates in Hz, by the names that `$JASC` takes (`GPGGA`, `PSAT,FVI`) and `Bin1`, `Bin2`, ... */
export type OutputRates = Readonly<Record<string, number>>;

export interface SimulationOptions {
  /** Varies the waves and the sky. */
  readonly seed: number;
  /** The monotonic time at which the voyage starts, and the UTC time that it stands for. */
  readonly startMs: number;
  readonly startUtcMs: number;
  /** GPS time minus UTC at the start. */
  readonly leapSeconds: number;
  /** A midnight after the start that is preceded by 23:59:60. */
  readonly leapSecondAtUtcMs: number | null;
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  /** Positive to the east. */
  readonly variationDeg: number;
  /** How far the course lies to starboard of the heading. */
  readonly leewayDeg: number;
  /** How far the antennas point to starboard of the bow; a heading bias of the opposite sign corrects it. */
  readonly mountingErrorDeg: number;
  /** The saved outputs. A factory-fresh receiver has none. */
  readonly outputs: OutputRates;
  readonly hasHeading: boolean;
  readonly hasBeacon: boolean;
  /** The subscription: 1, 2, 5, 10, 20 or 50. Faster requests are accepted, and served at this rate. */
  readonly maxRateHz: number;
  readonly baud: number;
  /** Drops the messages that the baud rate has no room for. */
  readonly limitToBaud: boolean;
}

export const DEFAULT_OPTIONS: SimulationOptions = {
  seed: 1,
  startMs: 0,
  startUtcMs: Date.UTC(2026, 5, 21, 10),
  leapSeconds: 18,
  leapSecondAtUtcMs: null,
  // Open water in Kiel Bay.
  latitudeDeg: 54.55,
  longitudeDeg: 10.35,
  variationDeg: 4.3,
  leewayDeg: 0,
  mountingErrorDeg: 0,
  // A satellite compass as it might be found on a boat. It fits in 19200 baud.
  outputs: {
    GPGGA: 5,
    GPVTG: 5,
    GPZDA: 1,
    GPHDT: 10,
    GPROT: 10,
    GPHPR: 1,
    GPHEV: 1,
    GNGSA: 1,
    GPGSV: 1,
    GPGST: 1,
  },
  hasHeading: true,
  hasBeacon: false,
  maxRateHz: 10,
  baud: 19_200,
  limitToBaud: false,
};

import type { DataKind } from '../needs.js';

/** Rates in Hz by output name: `GPGGA`, `PSAT,FVI`, `Bin1`. */
export type OutputRates = ReadonlyMap<string, number>;

/** `fixDetails` is what Bin1 lacks of a fix: HDOP, geoid separation and the reference station. */
export type Content = DataKind | 'fixDetails';

interface Source {
  /** What to ask for: the first that the receiver takes. */
  readonly ask: readonly string[];
  /** What serves too, when the port sends it anyway. */
  readonly also?: readonly string[];
  /** What goes with it on a receiver of several constellations. */
  readonly peers?: readonly string[];
}

export const SOURCES: Record<Content, Source> = {
  position: { ask: ['GPGGA', 'GPGNS', 'Bin1'], also: ['GNGGA', 'GNGNS'] },
  fixDetails: { ask: ['GPGGA', 'GPGNS'], also: ['GNGGA', 'GNGNS'] },
  velocity: { ask: ['GPVTG', 'GPRMC'], also: ['Bin1'] },
  date: { ask: ['GPZDA', 'GPRMC'] },
  dops: { ask: ['GNGSA', 'GPGSA'] },
  satellites: { ask: ['GPGSV'], also: ['GNGSV'], peers: ['GLGSV', 'GAGSV', 'GBGSV'] },
  residuals: { ask: ['GPGRS', 'GPRRE'] },
  errorStatistics: { ask: ['GPGST'] },
  raim: { ask: ['GPGBS'] },
  variation: { ask: ['GPVTG', 'GPRMC'], also: ['GPHDG'] },
  datum: { ask: ['GPDTM'] },
  heading: { ask: ['GPHDT', 'GPHPR'], also: ['GPTHS'] },
  rateOfTurn: { ask: ['GPROT'] },
  attitude: { ask: ['GPHPR'], also: ['PASHR'] },
  heave: { ask: ['GPHEV'], also: ['PASHR', 'PTSS1'] },
};

const FAST_HZ = [1, 2, 5, 10, 20];
/** Firmware for 50 Hz has 25 in place of 20. */
const FASTEST_HZ = [1, 2, 5, 10, 25, 50];
const BULKY_HZ = [0.2, 0.5, 1];

const FAST_SENTENCES = ['GPGGA', 'GPGNS', 'GPVTG', 'GPZDA', 'GPHDT', 'GPHPR', 'GPROT', 'GPHEV'];
const OTHER_RATES_HZ: Record<string, readonly number[]> = {
  Bin1: [1, 2, 10, 20],
  GPRMC: [1, 2, 10],
  GPGRS: [0.2, 1],
  GPGSV: BULKY_HZ,
  GLGSV: BULKY_HZ,
  GAGSV: BULKY_HZ,
  GBGSV: BULKY_HZ,
};

/** The rates, rising, that the manual gives for an output, within a subscription. */
export function allowedRatesHz(name: string, maxRateHz: number): number[] {
  const fastHz = maxRateHz >= 50 ? FASTEST_HZ : FAST_HZ;
  const ratesHz = FAST_SENTENCES.includes(name) ? fastHz : (OTHER_RATES_HZ[name] ?? [1]);
  return ratesHz.filter((hz) => hz <= maxRateHz);
}

/** Typical bytes each time an output is sent, with a fix and twelve satellites of a constellation in view. */
// prettier-ignore
const BYTES = new Map(Object.entries({
  GGA: 88, GNS: 88, GLL: 56, RMC: 80, VTG: 46, ZDA: 38, GSA: 58, GSV: 210, GRS: 72, RRE: 110, GST: 60, GBS: 60,
  DTM: 36, HDT: 19, THS: 19, HDM: 19, HDG: 30, ROT: 19, HPR: 46, HEV: 17, PASHR: 64, PTSS1: 27, INTLT: 28,
  'PSAT,FVI': 170, 'PSAT,RTKSTAT': 235, RTCM: 120, RTCM3: 600, CMR: 400, ROX: 600, DFX: 200,
  Bin1: 64, Bin2: 28, Bin3: 128, Bin69: 300, Bin76: 460, Bin80: 104, Bin89: 92, Bin97: 40, Bin209: 344,
  // Ephemerides and almanacs come only when they change.
  Bin35: 20, Bin45: 20, Bin62: 20, Bin65: 20, Bin93: 20, Bin94: 20, Bin95: 20, Bin98: 20, ALM: 20, MLA: 20,
}));
const OTHER_SENTENCE_BYTES = 80;
const OTHER_BLOCK_BYTES = 320;
const CONSTELLATIONS = 4;
const SENT_PER_CONSTELLATION = ['GNGSA', 'GNGSV', 'GPGRS'];

const withoutTalker = (name: string): string => (name.length === 5 && name[0] === 'G' ? name.slice(2) : name);

export function loadInBytesPerSecond(outputs: OutputRates, multiGnss: boolean): number {
  let load = 0;
  for (const [name, hz] of outputs) {
    const bytes =
      BYTES.get(withoutTalker(name)) ?? (name.startsWith('Bin') ? OTHER_BLOCK_BYTES : OTHER_SENTENCE_BYTES);
    load += hz * bytes * (multiGnss && SENT_PER_CONSTELLATION.includes(name) ? CONSTELLATIONS : 1);
  }
  return load;
}

/** The `type` of the messages that an output gives. */
export function messageTypeOf(name: string): string {
  return name === 'GPHPR' || name === 'GPGBS' ? `PSAT,${withoutTalker(name)}` : withoutTalker(name);
}

export function rateCommandText(name: string, hz: number): string {
  return name.startsWith('Bin') ? `$JBIN,${name.slice(3)},${hz}` : `$JASC,${name},${hz}`;
}

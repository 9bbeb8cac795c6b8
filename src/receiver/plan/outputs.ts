import { parseCommand } from '../commands/parse.js';
import type { ReceiverMessage } from '../message.js';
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
}

export const SOURCES: Record<Content, Source> = {
  position: { ask: ['GPGGA', 'GPGNS', 'Bin1'], also: ['GNGGA', 'GNGNS'] },
  fixDetails: { ask: ['GPGGA', 'GPGNS'], also: ['GNGGA', 'GNGNS'] },
  velocity: { ask: ['GPVTG', 'GPRMC'], also: ['Bin1'] },
  date: { ask: ['GPZDA', 'GPRMC'] },
  dops: { ask: ['GPGSA', 'GNGSA'] },
  satellites: { ask: ['GPGSV'], also: ['GNGSV'] },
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

/** The GSV of each constellation but GPS. They are asked for at 1 Hz, since some take no other rate. */
export const OTHER_SKIES = ['GLGSV', 'GAGSV', 'GBGSV', 'GQGSV'];
export const ASKED_FOR: ReadonlySet<string> = new Set([
  ...Object.values(SOURCES).flatMap(({ ask }) => ask),
  ...OTHER_SKIES,
]);

const OLDER_NAMES: Partial<Record<string, readonly string[]>> = {
  GPHDT: ['HEHDT', 'HDT'],
  GPROT: ['HEROT', 'ROT'],
  GPHPR: ['HPR'],
};

/** The names to ask for an output by, in turn. */
export const spellingsOf = (name: string): string[] => [name, ...(OLDER_NAMES[name] ?? [])];

export const usualNameOf = (spelling: string): string =>
  spelling.replace(/^H[EC](?=...$)|^(PSAT,)?(?=(HPR|GBS|HDT|ROT)$)/, 'GP');

const FAST_HZ = [1, 2, 5, 10, 20];
/** Firmware for 50 Hz has 25 in place of 20. */
const FASTEST_HZ = [1, 2, 5, 10, 25, 50];

const FAST_SENTENCES = ['GPGGA', 'GPGNS', 'GPVTG', 'GPZDA', 'GPHDT', 'GPHPR', 'GPROT', 'GPHEV'];
const OTHER_RATES_HZ: Record<string, readonly number[]> = {
  Bin1: [1, 2, 10, 20],
  GPRMC: [1, 2, 10],
  GPGRS: [0.2, 1],
  GPGSV: [0.2, 0.5, 1],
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
  // QZSS has few satellites.
  GQGSV: 70,
  // Ephemerides and almanacs come only when they change.
  Bin35: 20, Bin45: 20, Bin62: 20, Bin65: 20, Bin93: 20, Bin94: 20, Bin95: 20, Bin98: 20, ALM: 20, MLA: 20,
}));
const OTHER_SENTENCE_BYTES = 80;
const OTHER_BLOCK_BYTES = 320;
const CONSTELLATIONS = 4;
const SENT_PER_CONSTELLATION = ['GNGSA', 'GNGSV', 'GPGRS'];

const withoutTalker = (name: string): string => (name.length === 5 && name[0] === 'G' ? name.slice(2) : name);

function bytesOf(name: string, multiGnss: boolean): number {
  const otherBytes = name.startsWith('Bin') ? OTHER_BLOCK_BYTES : OTHER_SENTENCE_BYTES;
  const bytes = BYTES.get(name) ?? BYTES.get(withoutTalker(name)) ?? otherBytes;
  return bytes * (multiGnss && SENT_PER_CONSTELLATION.includes(name) ? CONSTELLATIONS : 1);
}

export function loadInBytesPerSecond(outputs: OutputRates, multiGnss: boolean): number {
  let load = 0;
  outputs.forEach((hz, name) => (load += hz * bytesOf(name, multiGnss)));
  return load;
}

/** Every output falls due on the same whole second, sooner or later. */
export function burstBytes(outputs: OutputRates, multiGnss: boolean): number {
  let bytes = 0;
  outputs.forEach((hz, name) => (bytes += hz > 0 ? bytesOf(name, multiGnss) : 0));
  return bytes;
}

const SKY_OUTPUTS: Partial<Record<string, string>> = {
  GL: 'GLGSV',
  GA: 'GAGSV',
  GB: 'GBGSV',
  BD: 'GBGSV',
  GQ: 'GQGSV',
  QZ: 'GQGSV',
};

/** What an output and its messages have in common. The talker is the receiver's choice, except in GSV. */
export function arrivalKeyOf(name: string): string {
  return OTHER_SKIES.includes(name) ? name : withoutTalker(name);
}

export function arrivalKeyOfMessage(message: ReceiverMessage): string {
  if (message.type === 'GSV') return SKY_OUTPUTS[message.talker] ?? 'GSV';
  return message.type === 'PSAT,HPR' ? 'HPR' : message.type === 'PSAT,GBS' ? 'GBS' : message.type;
}

export function rateCommandText(name: string, hz: number): string {
  return name.startsWith('Bin') ? `$JBIN,${name.slice(3)},${hz}` : `$JASC,${name},${hz}`;
}

/** The output that is behind messages of an arrival key; null where no command sets its rate. */
export function outputNameOf(arrivalKey: string, talker: string): string | null {
  const names = [usualNameOf(`${talker}${arrivalKey}`), `GP${arrivalKey}`, arrivalKey];
  return names.find((name) => parseCommand(rateCommandText(name, 0)).ok) ?? null;
}

/** One measurement may take several of these messages, so their number does not give its rate. */
export const comesInParts = (arrivalKey: string): boolean => /GS[AV]$|^GRS$|^Bin(?![13]$)/.test(arrivalKey);

/** The rate that a receiver can be set to and that is nearest to a measured one, of those under `belowHz`. */
export function nearestRateHz(measuredHz: number, belowHz = Infinity): number {
  const ratesHz = [...FAST_HZ, 25, 50].filter((hz) => hz < belowHz);
  const apart = (hz: number): number => Math.abs(Math.log(hz / measuredHz));
  return measuredHz === 0 ? 0 : (ratesHz.sort((a, b) => apart(a) - apart(b))[0] ?? 0);
}

export interface ListedOutput {
  readonly spelling: string;
  readonly hz: number;
}

/** Takes the fields of the lines of `$JSHOW`. Those about another port end in its name, and ours in the rate. */
export function listedOutputs(lines: readonly (readonly string[])[]): Map<string, ListedOutput> {
  const outputs = new Map<string, ListedOutput>();
  for (const [group, ...fields] of lines) {
    const hz = Number(/^[\d.]{1,9}$/.exec(fields.pop() ?? '')?.[0]);
    const spelling = `${group === 'BIN' ? 'Bin' : ''}${fields.join(',')}`;
    const isOutput = group === 'ASC' ? fields.length > 0 : group === 'BIN' && fields.length === 1;
    if (isOutput && hz > 0) outputs.set(usualNameOf(spelling), { spelling, hz });
  }
  return outputs;
}

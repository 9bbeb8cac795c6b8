import { BAUD_RATES } from '../commands/tables/system.js';
import type { DataKind, DataNeeds } from '../needs.js';
import { bytesPerSecond, transferMs } from '../baud.js';
import {
  allowedRatesHz,
  burstBytes,
  type Content,
  loadInBytesPerSecond,
  OTHER_SKIES,
  type OutputRates,
  SOURCES,
} from './outputs.js';

export interface Subscription {
  readonly maxRateHz: number;
  readonly multiGnss: boolean;
  /** The receiver's own names for what is activated, where it lists them. */
  readonly options: readonly string[];
}

/** What a plan must stay within. */
export interface Limits {
  readonly baud: number | null;
  readonly subscription: Subscription;
  readonly hasHeading: boolean;
  /** What the port sends for others. A plan counts and uses it, but never lowers it. */
  readonly found: OutputRates;
  /** The rates that the receiver has refused, by output. */
  readonly refusedHz: ReadonlyMap<string, readonly number[]>;
  /** The share of the port that the outputs have been measured to take beyond their typical lengths. */
  readonly excessShare?: number;
}

export interface Lowered {
  readonly kind: DataKind;
  readonly wantedHz: number;
  /** 0 when the data is left out. */
  readonly givenHz: number;
  /** `receiver`: the model, its subscription or the message itself goes no faster. */
  readonly cause: 'bandwidth' | 'receiver';
}

/** The rest is for replies, and for sentences that run longer than usual. */
const USABLE_SHARE = 0.9;
const HEADING_CONTENTS: readonly Content[] = ['heading', 'rateOfTurn', 'attitude', 'heave'];
const ANY_RATE = Infinity;

/** Heading waits behind the burst of each whole second. These are the longest waits that other data is worth. */
const WORTH_MS = { much: 350, little: 220, onFastestPort: 150, withRadar: 55 };
/** Radars want heading at this rate, and JRC's JMA-933B rejects it after a gap of about 60 ms. */
export const RADAR = { headingHz: 20, longestGapMs: 60 };
const FASTEST_BAUD = Math.max(...BAUD_RATES);

/**
 * The order in which bandwidth is handed out: each step raises one content towards a ceiling in Hz.
 * One with a third value is taken only while the burst lasts no longer than that.
 */
const STEPS: readonly (readonly [Content, number, number?])[] = [
  ['heading', 1],
  ['position', 1],
  ['velocity', 1],
  ['date', 1],
  ['fixDetails', 1],
  ['heading', 10],
  ['position', 10],
  ['heading', ANY_RATE],
  ['position', ANY_RATE],
  ['rateOfTurn', 1],
  ['dops', 1],
  ['attitude', 1],
  ['satellites', 0.2, WORTH_MS.much],
  ['variation', 1],
  ['heave', 1],
  ['raim', 1, WORTH_MS.much],
  ['rateOfTurn', ANY_RATE],
  ['velocity', ANY_RATE],
  ['errorStatistics', 1, WORTH_MS.little],
  ['attitude', ANY_RATE],
  ['satellites', 1, WORTH_MS.little],
  ['datum', 1, WORTH_MS.little],
  ['heave', ANY_RATE],
  ['residuals', 1, WORTH_MS.little],
  ['date', ANY_RATE],
  ['variation', ANY_RATE],
];
/** These first steps may fill the port to the brim. */
const ESSENTIAL_STEPS = 2;

export const needsHeading = (kind: DataKind): boolean => HEADING_CONTENTS.includes(kind);

export function givenRateHz(content: Content, outputs: OutputRates): number {
  const { ask, also = [] } = SOURCES[content];
  return Math.max(...[...ask, ...also].map((name) => outputs.get(name) ?? 0));
}

/** All that the port should send, the most important of the additions first. */
export function planOutputs(needs: DataNeeds, limits: Limits): OutputRates {
  const wanted: Partial<Record<Content, number>> = { ...needs };
  if (needs.position) wanted.fixDetails = 1;
  // Only GSA says which satellites are in use, and so which one a residual belongs to.
  if (needs.satellites || needs.residuals) wanted.dops = 1;

  // Bin1 carries position and velocity in half the bytes, but other listeners cannot read it.
  const sentences = allocate(wanted, limits, SOURCES.position.ask);
  const compact = allocate(wanted, limits, ['Bin1', ...SOURCES.position.ask]);
  for (const [content, ceilingHz] of STEPS) {
    const reachedHz = (outputs: OutputRates): number =>
      Math.min(givenRateHz(content, outputs), ceilingHz, wanted[content] ?? 0);
    if (reachedHz(compact) !== reachedHz(sentences))
      return reachedHz(compact) > reachedHz(sentences) ? compact : sentences;
  }
  return sentences;
}

/** Where the outputs fall short of the needs, and why. */
export function findLowered(needs: DataNeeds, outputs: OutputRates, limits: Limits): Lowered[] {
  const unlimited = planOutputs(needs, { ...limits, baud: null });
  return (Object.entries(needs) as [DataKind, number][]).flatMap(([kind, wantedHz]) => {
    const givenHz = givenRateHz(kind, outputs);
    const cause = givenRateHz(kind, unlimited) > givenHz ? 'bandwidth' : 'receiver';
    return givenHz < wantedHz ? [{ kind, wantedHz, givenHz, cause }] : [];
  });
}

/** The outputs about other constellations that only the port's rate keeps out. */
export function findOmitted(needs: DataNeeds, outputs: OutputRates, limits: Limits): string[] {
  const unlimited = planOutputs(needs, { ...limits, baud: null });
  return ['GNGSA', ...OTHER_SKIES].filter((name) => unlimited.get(name) && !outputs.get(name));
}

/** Whether heading is asked for as a radar needs it, of a receiver that can give that. */
export function servesRadar({ heading = 0 }: DataNeeds, { hasHeading, subscription }: Limits): boolean {
  return hasHeading && Math.min(heading, subscription.maxRateHz) >= RADAR.headingHz;
}

/** The longest time from one heading to the next; infinite without heading. */
export function headingGapMs(outputs: OutputRates, limits: Limits): number {
  return Math.max(1000 / givenRateHz('heading', outputs), burstMs(outputs, limits));
}

/** The lowest baud rate at which bandwidth lowers nothing; null when there is none. */
export function sufficientBaud(needs: DataNeeds, limits: Limits): number | null {
  const suffices = (baud: number): boolean => {
    const outputs = planOutputs(needs, { ...limits, baud });
    const fits = fitsPort(outputs, { ...limits, baud }) && findOmitted(needs, outputs, limits).length === 0;
    return fits && findLowered(needs, outputs, limits).every(({ cause }) => cause !== 'bandwidth');
  };
  return BAUD_RATES.find(suffices) ?? null;
}

/** The share of the port's bandwidth that the outputs take; 0 where there is no limit. */
export function portLoad(outputs: OutputRates, { baud, subscription }: Limits): number {
  return loadInBytesPerSecond(outputs, subscription.multiGnss) / bytesPerSecond(baud);
}

const fitsPort = (outputs: OutputRates, limits: Limits): boolean =>
  portLoad(outputs, limits) + (limits.baud === null ? 0 : (limits.excessShare ?? 0)) <= USABLE_SHARE;

const burstMs = (outputs: OutputRates, { baud, subscription }: Limits): number =>
  transferMs(burstBytes(outputs, subscription.multiGnss), baud);

type Fits = (outputs: OutputRates, worthMs?: number) => boolean;

function allocate(
  wanted: Partial<Record<Content, number>>,
  limits: Limits,
  positionSources: readonly string[],
): OutputRates {
  const headingPeriodMs = 1000 / (limits.hasHeading ? (wanted.heading ?? 0) : 0);
  const fits: Fits = (raised, worthMs) => {
    if (!fitsPort(raised, limits)) return false;
    if (worthMs === undefined) return true;
    const fastestMs = servesRadar(wanted, limits) ? WORTH_MS.withRadar : WORTH_MS.onFastestPort;
    const longestMs = (limits.baud ?? 0) >= FASTEST_BAUD ? fastestMs : worthMs;
    return burstMs(raised, limits) <= Math.max(longestMs, headingPeriodMs);
  };
  let outputs = limits.found;
  for (const [step, [content, ceilingHz, worthMs]] of STEPS.entries()) {
    // The other constellations come right after the whole sky of GPS.
    if (content === 'datum') outputs = withAllConstellations(outputs, wanted, limits, fits);
    const targetHz = Math.min(wanted[content] ?? 0, ceilingHz);
    const givenHz = givenRateHz(content, outputs);
    if (givenHz >= targetHz || (!limits.hasHeading && HEADING_CONTENTS.includes(content))) continue;

    const sources = content === 'position' ? positionSources : SOURCES[content].ask;
    const usable = sources.filter((name) => usableRatesHz(name, limits).length > 0);
    // Where the burst is the limit, a shorter source may do.
    const candidates = (worthMs === undefined ? usable.slice(0, 1) : usable).flatMap((name) => {
      const ratesHz = usableRatesHz(name, limits);
      const enoughHz = ratesHz.find((hz) => hz >= targetHz) ?? Infinity;
      const falling = ratesHz.filter((hz) => hz > givenHz && hz <= enoughHz).reverse();
      return falling.map((hz) => new Map(outputs).set(name, hz));
    });
    outputs =
      candidates.find((raised) =>
        step < ESSENTIAL_STEPS ? portLoad(raised, limits) <= 1 : fits(raised, worthMs),
      ) ?? outputs;
  }
  return outputs;
}

/** GNGSA takes the place of GPGSA. Without it, the satellites of the other skies would all seem unused. */
function withAllConstellations(
  gpsOnly: OutputRates,
  wanted: Partial<Record<Content, number>>,
  limits: Limits,
  fits: Fits,
): OutputRates {
  if (!limits.subscription.multiGnss || !wanted.dops) return gpsOnly;
  const wantsSkies = wanted.satellites && !gpsOnly.get('GNGSV');
  let outputs = gpsOnly;
  for (const name of ['GNGSA', ...(wantsSkies ? OTHER_SKIES : [])]) {
    if (outputs.get(name) || usableRatesHz(name, limits).length === 0) continue;
    const raised = new Map(outputs).set(name, 1);
    if (name === 'GNGSA' && !limits.found.get('GPGSA')) raised.delete('GPGSA');
    if (!fits(raised, WORTH_MS.little)) break;
    outputs = raised;
  }
  return outputs;
}

/** Refusing 1 Hz means not knowing the message; refusing 10 Hz or more means a ceiling. */
function usableRatesHz(name: string, { subscription, refusedHz }: Limits): number[] {
  const refusals = refusedHz.get(name) ?? [];
  return allowedRatesHz(name, subscription.maxRateHz).filter(
    (hz) => !refusals.some((refused) => refused === 1 || refused === hz || (refused >= 10 && hz > refused)),
  );
}

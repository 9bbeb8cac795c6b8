import { BAUD_RATES } from '../commands/tables/system.js';
import type { DataKind, DataNeeds } from '../needs.js';
import { bytesPerSecond } from './baud.js';
import type { Subscription } from './identity.js';
import { allowedRatesHz, type Content, loadInBytesPerSecond, type OutputRates, SOURCES } from './outputs.js';

/** What a plan must stay within. */
export interface Limits {
  readonly baud: number | null;
  readonly subscription: Subscription;
  readonly hasHeading: boolean;
  /** What the port sends for others. It is counted and used, but never lowered. */
  readonly found: OutputRates;
  /** The rates that the receiver has refused, by output. */
  readonly refusedHz: ReadonlyMap<string, readonly number[]>;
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

/** The order in which bandwidth is handed out: each step raises one content towards a ceiling in Hz. */
const STEPS: readonly (readonly [Content, number])[] = [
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
  ['satellites', 0.2],
  ['variation', 1],
  ['heave', 1],
  ['raim', 1],
  ['rateOfTurn', ANY_RATE],
  ['velocity', ANY_RATE],
  ['errorStatistics', 1],
  ['attitude', ANY_RATE],
  ['satellites', 1],
  ['datum', 1],
  ['heave', ANY_RATE],
  ['residuals', 1],
  ['date', ANY_RATE],
  ['variation', ANY_RATE],
];
/** These first steps are taken even on a port that is full already. */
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

/** The lowest baud rate at which bandwidth lowers nothing; null when there is none. */
export function sufficientBaud(needs: DataNeeds, limits: Limits): number | null {
  const suffices = (baud: number): boolean => {
    const outputs = planOutputs(needs, { ...limits, baud });
    const fits = fitsPort(outputs, { ...limits, baud });
    return fits && findLowered(needs, outputs, limits).every(({ cause }) => cause !== 'bandwidth');
  };
  return BAUD_RATES.find(suffices) ?? null;
}

/** The share of the port's bandwidth that the outputs take; 0 where there is no limit. */
export function portLoad(outputs: OutputRates, { baud, subscription }: Limits): number {
  return loadInBytesPerSecond(outputs, subscription.multiGnss) / bytesPerSecond(baud);
}

const fitsPort = (outputs: OutputRates, limits: Limits): boolean => portLoad(outputs, limits) <= USABLE_SHARE;

function allocate(
  wanted: Partial<Record<Content, number>>,
  limits: Limits,
  positionSources: readonly string[],
): OutputRates {
  let outputs = limits.found;
  for (const [step, [content, ceilingHz]] of STEPS.entries()) {
    const targetHz = Math.min(wanted[content] ?? 0, ceilingHz);
    const givenHz = givenRateHz(content, outputs);
    if (givenHz >= targetHz || (!limits.hasHeading && HEADING_CONTENTS.includes(content))) continue;

    const { ask, peers = [] } = SOURCES[content];
    const name = (content === 'position' ? positionSources : ask).find(
      (n) => usableRatesHz(n, limits).length > 0,
    );
    if (name === undefined) continue;
    const ratesHz = usableRatesHz(name, limits);
    const enoughHz = ratesHz.find((hz) => hz >= targetHz) ?? Infinity;
    const names = limits.subscription.multiGnss ? [name, ...peers] : [name];
    for (const hz of ratesHz.filter((hz) => hz > givenHz && hz <= enoughHz).reverse()) {
      const raised = new Map(outputs);
      for (const each of names)
        if (usableRatesHz(each, limits).includes(hz)) raised.set(each, Math.max(hz, outputs.get(each) ?? 0));
      if (step >= ESSENTIAL_STEPS && !fitsPort(raised, limits)) continue;
      outputs = raised;
      break;
    }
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

// Which sentences go to a destination, and how often.
import { UsageError } from '../../support/errors.js';
import { MIN_INTERVAL_MS } from '../output/settings.js';
import { SENTENCE_NAMES, type SentenceName, SENTENCES_OUT } from './sentences.js';

export const LOWEST_SENTENCE_HZ = 0.01;
export const HIGHEST_SENTENCE_HZ = 1000 / MIN_INTERVAL_MS;
/** A start bit, eight of data and a stop bit. */
export const BITS_PER_BYTE = 10;
/** The rest is for catching up. */
const PORT_SHARE = 0.9;

/** 0 is off, and a sentence that is absent has its usual rate. */
export type SentenceRates = Readonly<Partial<Record<SentenceName, number>>>;

export interface PlannedSentence {
  readonly name: SentenceName;
  /** Below `wantedHz`, or 0, where the port has no room. */
  readonly rateHz: number;
  readonly wantedHz: number;
  /** The user asked for this, and does not get it. A default that gives way is no such case. */
  readonly isDenied: boolean;
}

export interface SentencePlan {
  /** The destination without its list of sentences. */
  readonly place: string;
  /** Null for the network. */
  readonly baud: number | null;
  readonly sentences: readonly PlannedSentence[];
}

function readChoice(item: string, destination: string): [SentenceName, number | undefined] {
  const [, word = '', rate] = /^([^=]*)(?:=(.*))?$/s.exec(item) ?? [];
  const name = SENTENCE_NAMES.find((known) => known === word.trim().toUpperCase());
  const refuse = (problem: string): UsageError =>
    new UsageError(`In the NMEA 0183 destination "${destination}", ${problem}.`);
  if (name === undefined) throw refuse(`"${word}" is none of ${SENTENCE_NAMES.toSorted().join(', ')}`);
  if (rate === undefined) return [name, undefined];
  if (Number(rate) >= LOWEST_SENTENCE_HZ && Number(rate) <= HIGHEST_SENTENCE_HZ) return [name, Number(rate)];
  throw refuse(`the rate of ${name} must be from ${LOWEST_SENTENCE_HZ} to ${HIGHEST_SENTENCE_HZ} Hz`);
}

/** The order in which a port's room is given out: position, then what a boat is steered by, then the rest. */
function claims(mainHeading: SentenceName): (readonly [SentenceName, number])[] {
  const each = (names: readonly SentenceName[], ...ratesHz: number[]): [SentenceName, number][] =>
    ratesHz.flatMap((rateHz) => names.map((name): [SentenceName, number] => [name, rateHz]));
  return [
    ...each(['RMC', 'GGA'], 0.2, 0.5, 1),
    ...each(['GLL', 'VTG', mainHeading, 'HDT', 'HDG', 'ROT'], 1),
    ...each(['ZDA'], 0.2),
    ...each([mainHeading], 2, 4, 5, 10),
    ...each(['THS'], 1),
    ...each(SENTENCE_NAMES, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, Infinity),
  ];
}

function fitToPort(
  wanted: ReadonlyMap<SentenceName, number>,
  baud: number,
  mainHeading: SentenceName,
): Map<SentenceName, number> {
  const given = new Map<SentenceName, number>();
  let freeBytesPerSecond = (PORT_SHARE * baud) / BITS_PER_BYTE;
  for (const [name, mostHz] of claims(mainHeading)) {
    const rateHz = Math.min(mostHz, wanted.get(name) ?? 0);
    const bytesPerSecond = (rateHz - (given.get(name) ?? 0)) * SENTENCES_OUT[name].bytes;
    // A heading that comes more seldom than once a second is of no use.
    const isTooRare = rateHz < Math.min(1, wanted.get(name) ?? 0) && SENTENCES_OUT[name].usualHz > 1;
    if (bytesPerSecond <= 0 || bytesPerSecond > freeBytesPerSecond || isTooRare) continue;
    freeBytesPerSecond -= bytesPerSecond;
    given.set(name, rateHz);
  }
  return given;
}

/** Reads `PLACE[,NAME[=HZ]]...`. With such a list, only its sentences are sent. */
export function planSentences(
  destination: string,
  rates: SentenceRates,
  headingReference: 'true' | 'magnetic',
): SentencePlan {
  const [place = '', ...items] = destination.split(',');
  const listed = new Map(items.map((item) => readChoice(item, destination)));
  const wanted = new Map(
    SENTENCE_NAMES.map((name): [SentenceName, number] => {
      const { usualHz } = SENTENCES_OUT[name];
      if (listed.size === 0) return [name, rates[name] ?? usualHz];
      return [name, listed.has(name) ? (listed.get(name) ?? (rates[name] || usualHz)) : 0];
    }).filter(([, rateHz]) => rateHz > 0),
  );
  const baud = Number(/@(\d+)$/.exec(place)?.[1]) || null;
  const given = baud === null ? wanted : fitToPort(wanted, baud, headingReference === 'true' ? 'HDT' : 'HDG');
  const sentences = [...wanted].map(([name, wantedHz]) => {
    const rateHz = given.get(name) ?? 0;
    const hasOwnRate = listed.get(name) !== undefined || rates[name] !== undefined;
    return {
      name,
      rateHz,
      wantedHz,
      isDenied: hasOwnRate ? rateHz < wantedHz : listed.has(name) && rateHz === 0,
    };
  });
  return { place, baud, sentences };
}

import type { ReceiverCommand } from '../commands/parse.js';
import { fieldsOf, numberOf } from './reply-fields.js';
import { QUERIES } from './settings.js';
import { ask, type Steps } from './steps.js';

/** What the receiver's settings say of how its antennas are mounted. Null is "not known". */
export interface Mounting {
  /** `$JATT,NEGTILT` is on. */
  readonly isTiltReversed: boolean | null;
  readonly setSeparationM: number | null;
  readonly measuredSeparationM: number | null;
  /** The two lie further apart than the receiver allows for. */
  readonly separationDiffers: boolean;
}

export const UNKNOWN_MOUNTING: Mounting = {
  isTiltReversed: null,
  setSeparationM: null,
  measuredSeparationM: null,
  separationDiffers: false,
};

const SHAPING = /^JATT,(HBIAS|PBIAS|ROLL|NEGTILT|FLIPBRD|MSEP)$/;
const SWITCH_WORDS: Partial<Record<string, string>> = { ON: 'YES', OFF: 'NO' };
const NEGTILT_FLAG = 0x10;
const SEPARATION_TOLERANCE_MM = 20;

/** Whether heading or attitude is wrong while this setting is not in force. */
export const shapesHeading = ({ name }: ReceiverCommand): boolean => SHAPING.test(name);

/** A bare prompt may be how a receiver answers what it does not know, so only the value proves a setting. */
export function* readsBack({ name, args: [wanted] }: ReceiverCommand): Steps<boolean> {
  const word = name.slice('JATT,'.length);
  const fields = fieldsOf(yield* ask(`$${name}`), '$>JATT') ?? [];
  const value = fields.includes(word) ? fields.find((field) => field !== word) : yield* summarised(word);
  if (value === undefined) return false;
  if (numberOf(value) === null) return (SWITCH_WORDS[value] ?? value) === wanted;
  const roundedBy = 0.5 * 10 ** -Math.max(1, value.split('.')[1]?.length ?? 0);
  return Math.abs(Number(value) - Number(wanted)) <= roundedBy * 1.001;
}

function* summarised(word: string): Steps<string | undefined> {
  if (!word.endsWith('BIAS')) return undefined;
  const attitude = QUERIES.attitude.parse(yield* ask(QUERIES.attitude.text));
  return (word === 'HBIAS' ? attitude?.headingBiasDeg : attitude?.tiltBiasDeg)?.toString();
}

export function* inspectMounting(): Steps<Mounting> {
  const { attitude, antennaSeparation, measuredSeparation } = QUERIES;
  const summary = fieldsOf(yield* ask(attitude.text), '$>JATT,SUMMARY');
  const flags = /(?:^|=)([\da-f]{1,2})$/i.exec(summary?.at(-1) ?? '')?.[1];
  const setM = antennaSeparation.parse(yield* ask(antennaSeparation.text))?.separationM ?? null;
  // It is 0 until the receiver has found a heading.
  const measuredM = measuredSeparation.parse(yield* ask(measuredSeparation.text))?.separationM || null;
  const apartMm = setM === null || measuredM === null ? 0 : Math.round(Math.abs(setM - measuredM) * 1000);
  return {
    isTiltReversed: flags === undefined ? null : (parseInt(flags, 16) & NEGTILT_FLAG) !== 0,
    setSeparationM: setM,
    measuredSeparationM: measuredM,
    separationDiffers: apartMm > SEPARATION_TOLERANCE_MM,
  };
}

import { checkedCommand } from '../commands/parse.js';
import { fieldsOf, numberOf } from './reply-fields.js';
import { ask, type Steps } from './steps.js';

export interface ReceiverIdentity {
  /** The GNSS engine. A receiver does not tell which product it is built into. */
  readonly model: string | null;
  readonly serialNumber: string;
  readonly firmware: string;
  readonly hardware: string;
  readonly hasHeading: boolean;
}

export interface Subscription {
  readonly maxRateHz: number;
  readonly multiGnss: boolean;
  /** The receiver's own names for what is activated, where it lists them. */
  readonly options: readonly string[];
}

export interface Identification {
  readonly identity: ReceiverIdentity;
  readonly subscription: Subscription;
  /** Whether it is activated for RTK, at full or at reduced accuracy. */
  readonly hasRtk: boolean;
  /** The question about heading met silence, which a lost reply would explain too. */
  readonly headingInDoubt: boolean;
}

export const BASIC_SUBSCRIPTION: Subscription = { maxRateHz: 10, multiGnss: false, options: [] };

const ENGINES = [
  ['SX2a', 'Crescent Vector'],
  ['SX2', 'Crescent'],
  ['DF2', 'Eclipse'],
  ['DF3', 'Eclipse II'],
  ['MF3', 'miniEclipse'],
] as const;

const ACTIVATION = { rate20Hz: 0x01, rtk: 0x04, localDifferential: 0x08, multiGnss: 0x40, rate50Hz: 0x8000 };
/** The bits of the downgrade field of `$JK,SHOW` that limit the rate, the strictest first. */
const DOWNGRADES = [
  { bit: 0x04, maxRateHz: 0 },
  { bit: 0x01, maxRateHz: 1 },
  { bit: 0x02, maxRateHz: 5 },
];
/** `$JI` gives the activation bits as a year, counted from this one. */
const YEAR_OF_NO_ACTIVATION = 3000;

/**
 * Asks the receiver what it is, given the fields of its answer to `$JI`. One that is known already gets no further questions, so that its data
 * returns quickly after a restart. Null when it acknowledges `$JI` but does not say.
 */
export function* identify(
  fields: readonly string[] | undefined,
  known: Identification | null,
): Steps<Identification | null> {
  if (fields === undefined) return known;
  const [serialNumber = '', , hardware = '', , , expiry = '', firmware = ''] = fields;
  if (known?.identity.serialNumber === serialNumber && known.identity.firmware === firmware) return known;

  const code = fieldsOf(yield* ask('$JT'), '$>JT')?.[0];
  const model = code ? (ENGINES.find(([start]) => code.startsWith(start))?.[1] ?? code) : null;
  const activation = yield* askSubscription(expiry);
  const hasHeading = yield* askHeading();
  return {
    identity: { model, serialNumber, firmware, hardware, hasHeading: hasHeading ?? false },
    ...activation,
    headingInDoubt: hasHeading === null,
  };
}

/** Null when the receiver ignores the question. */
export function* askHeading(): Steps<boolean | null> {
  const outcome = yield checkedCommand('$JATT,SUMMARY');
  if (outcome.status === 'timed-out') return null;
  return outcome.status === 'accepted' && fieldsOf(outcome.lines, '$>JATT,SUMMARY') !== undefined;
}

type Activation = Pick<Identification, 'subscription' | 'hasRtk'>;

function* askSubscription(expiry: string): Steps<Activation> {
  const lines = yield* ask('$JK,SHOW');
  const shown = fieldsOf(lines, '$>JK,SHOW');
  if (shown !== undefined) {
    const [permanent, temporary, , downgrades, , ...options] = shown;
    const limit = DOWNGRADES.find(({ bit }) => bitsOf(downgrades) & bit);
    return subscriptionOf(bitsOf(permanent) | bitsOf(temporary), limit?.maxRateHz, options.filter(Boolean));
  }
  // Older firmware has only the short form.
  const [, code, downgradeHz] = fieldsOf(lines, '$>JK') ?? fieldsOf(yield* ask('$JK'), '$>JK') ?? [];
  const year = numberOf(expiry.split('/')[2]) ?? 0;
  const bits = code === undefined ? Math.max(0, year - YEAR_OF_NO_ACTIVATION) : bitsOf(code);
  const limitHz = [1, 2, 5].find((hz) => hz === numberOf(downgradeHz));
  return subscriptionOf(bits, limitHz, []);
}

const bitsOf = (hex = ''): number => parseInt(hex, 16) || 0;

function subscriptionOf(bits: number, limitHz: number | undefined, options: string[]): Activation {
  const activatedHz =
    bits & ACTIVATION.rate50Hz ? 50 : bits & ACTIVATION.rate20Hz ? 20 : BASIC_SUBSCRIPTION.maxRateHz;
  return {
    subscription: {
      maxRateHz: limitHz ?? activatedHz,
      multiGnss: (bits & ACTIVATION.multiGnss) !== 0,
      options,
    },
    hasRtk: (bits & (ACTIVATION.rtk | ACTIVATION.localDifferential)) !== 0,
  };
}

/** Our own simulator's serial number starts so, unless it is asked to pass for a real receiver. */
export const SIMULATED_SERIAL_PREFIX = 'SIM';

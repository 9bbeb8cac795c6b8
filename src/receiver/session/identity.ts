import type { Subscription } from '../plan/plan.js';
import { ACTIVATIONS, COMPASS, ENGINE, SERIAL_NUMBER, VERSIONS } from './facts.js';
import type { Knowledge } from './knowledge.js';
import { numberOf } from './reply.js';

export interface ReceiverIdentity {
  /** The GNSS engine. A receiver does not tell which product it is built into. */
  readonly model: string | null;
  readonly serialNumber: string;
  readonly firmware: string;
  readonly hardware: string;
  readonly hasHeading: boolean;
}

export interface Activation {
  readonly subscription: Subscription;
  /** Whether it is activated for RTK, at full or at reduced accuracy. */
  readonly hasRtk: boolean;
}

const BASIC_RATE_HZ = 10;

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

/** As it was last known. Null until every part has been confirmed, or found lacking. */
export function identityOf(knowledge: Knowledge): ReceiverIdentity | null {
  const serialNumber = knowledge.last(SERIAL_NUMBER);
  const isOpen = [VERSIONS, ENGINE, ACTIVATIONS, COMPASS].some(
    (fact) => knowledge.last(fact) === null && !knowledge.isUnreadable(fact),
  );
  if (serialNumber === null || isOpen) return null;
  const [hardware = '', , firmware = ''] = knowledge.last(VERSIONS)?.split(',') ?? [];
  const code = knowledge.last(ENGINE);
  const model = code ? (ENGINES.find(([start]) => code.startsWith(start))?.[1] ?? code) : null;
  return { model, serialNumber, firmware, hardware, hasHeading: mayHaveHeading(knowledge) };
}

export const mayHaveHeading = (knowledge: Knowledge): boolean => !knowledge.isUnreadable(COMPASS);

export function activationOf(knowledge: Knowledge): Activation {
  const [first, ...fields] = knowledge.last(ACTIVATIONS)?.split(',') ?? [];
  if (first === 'SHOW') {
    const [permanent, temporary, , downgrades, , ...options] = fields;
    const limit = DOWNGRADES.find(({ bit }) => bitsOf(downgrades) & bit);
    return subscriptionOf(bitsOf(permanent) | bitsOf(temporary), limit?.maxRateHz, options.filter(Boolean));
  }
  const [code, downgradeHz] = fields;
  const year = numberOf(knowledge.last(VERSIONS)?.split(',')[1]?.split('/')[2]) ?? 0;
  const bits = code === undefined ? Math.max(0, year - YEAR_OF_NO_ACTIVATION) : bitsOf(code);
  const limitHz = [1, 2, 5].find((hz) => hz === numberOf(downgradeHz));
  return subscriptionOf(bits, limitHz, []);
}

export function describeIdentity(identity: ReceiverIdentity, { maxRateHz }: Subscription): string {
  const { model, serialNumber, firmware, hasHeading } = identity;
  const abilities = `${hasHeading ? 'with' : 'no'} heading, up to ${maxRateHz} Hz`;
  return `${model ?? 'Receiver'}, serial number ${serialNumber}, firmware ${firmware}: ${abilities}.`;
}

const bitsOf = (hex = ''): number => parseInt(hex, 16) || 0;

function subscriptionOf(bits: number, limitHz: number | undefined, options: string[]): Activation {
  const activatedHz = bits & ACTIVATION.rate50Hz ? 50 : bits & ACTIVATION.rate20Hz ? 20 : BASIC_RATE_HZ;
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

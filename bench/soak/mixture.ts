import { DAMAGES } from '../line/damage.js';
import type { ImperfectLine } from '../line/imperfect-line.js';
import { FOREIGN_FAULTS, type LineFault, OUTAGES, REBOOTS, REPLY_FAULTS } from '../line/line-fault.js';
import { pick, type Random } from '../line/random.js';

/** Often enough to spoil a retry too, and seldom enough for a dialogue to get somewhere. */
const ONE_MESSAGE_IN = 8;
/** About 40 sentences pass in a second, so one is damaged each second, and something else happens every five. */
const ONE_SENTENCE_IN = { damaged: 40, other: 200 };

export interface Ingredients {
  readonly damage: boolean;
  readonly ofReplies: readonly LineFault[];
  readonly atAnyTime: readonly LineFault[];
}

const stalls = OUTAGES.filter(({ kind }) => kind !== 'cut');

export const MIXTURES = {
  'a noisy line': { damage: true, ofReplies: [], atAnyTime: [] },
  'poor Wi-Fi': { damage: false, ofReplies: [], atAnyTime: stalls },
  'another program on the port': { damage: false, ofReplies: REPLY_FAULTS, atAnyTime: FOREIGN_FAULTS },
  'everything at once': {
    damage: true,
    ofReplies: REPLY_FAULTS,
    atAnyTime: [...OUTAGES, ...FOREIGN_FAULTS, ...REBOOTS],
  },
} as const satisfies Record<string, Ingredients>;

export function startMixture(
  line: ImperfectLine,
  { damage, ofReplies, atAnyTime }: Ingredients,
  random: Random,
  now: () => number,
): void {
  const damageOf = (length: number): LineFault | null =>
    damage ? { kind: pick(DAMAGES, random), at: random(length) } : null;
  const anyOf = (faults: readonly LineFault[]): LineFault | null => {
    const fault = faults.length > 0 ? pick(faults, random) : null;
    // Outages that overlapped would add up to one without end.
    return fault !== null && OUTAGES.includes(fault) && now() < line.soundAtMs ? null : fault;
  };
  line.onMessage = ({ kind, text }): LineFault | null => {
    if (random(ONE_MESSAGE_IN) > 0) return null;
    return (
      (random(2) === 0 ? damageOf(text.length) : null) ??
      anyOf([...atAnyTime, ...(kind === 'reply' ? ofReplies : [])])
    );
  };
  line.onData = (length): LineFault | null =>
    random(ONE_SENTENCE_IN.damaged) === 0
      ? damageOf(length)
      : random(ONE_SENTENCE_IN.other) === 0
        ? anyOf(atAnyTime)
        : null;
}

export function stopMixture(line: ImperfectLine): void {
  line.onMessage = (): null => null;
  line.onData = null;
}

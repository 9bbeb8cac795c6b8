import { byteFaults, faultName, FOREIGN_FAULTS, OUTAGES, REBOOTS, REPLY_FAULTS } from '../line/line-fault.js';
import { seededRandom } from '../line/random.js';
import { type Dialogue, type DialogueChoice, observeDialogue } from './dialogue.js';
import type { PlacedFault } from './trial.js';
import { harmOf } from './verdict.js';

export interface Case {
  /** Such as `start/vega/error/serial/4/lose:7`, which `bench/dialogue/one.ts` takes. */
  readonly name: string;
  /** Null for the perfect line. */
  readonly placed: PlacedFault | null;
}

export interface Selection {
  /** A regular expression for the names of the cases, all of which are then tried. */
  readonly only?: string;
  /** At most so many cases of each dialogue, beside the one without a fault. */
  readonly sample?: number;
  readonly seed?: number;
}

export interface Outcome {
  readonly name: string;
  /** The kind of fault, or `clean`. */
  readonly kind: string;
  /** The message that met the fault. */
  readonly message: string;
  readonly harm: string | null;
}

/** Every fault at every place. */
export function casesOf({ name, messages }: Dialogue): Case[] {
  const cases = [...messages].flatMap(([index, message]) => {
    // A receiver finishes one reply before it begins another's.
    const isInsideReply = message.kind === 'reply' && messages.get(index - 1)?.atMs === message.atMs;
    return [
      ...byteFaults(message),
      ...OUTAGES,
      ...REBOOTS,
      ...(message.kind === 'reply' ? REPLY_FAULTS : []),
      ...(isInsideReply ? [] : FOREIGN_FAULTS),
    ].map((fault) => ({ name: `${name}/${index}/${faultName(fault)}`, placed: { index, fault } }));
  });
  return [{ name: `${name}/clean`, placed: null }, ...cases];
}

const OTHERS_SAMPLE = 50;

const kindOf = ({ placed }: Case): string => placed?.fault.kind ?? 'clean';

/** Takes from the kinds of fault in turn, or the damaged bytes would crowd out the rest. */
function sampled(cases: readonly Case[], size: number, seed: number): Case[] {
  const random = seededRandom(seed);
  const chosen = cases.filter(({ placed }) => placed === null);
  const kinds = [...new Set(cases.map(kindOf))].filter((kind) => kind !== 'clean');
  const pools = kinds.map((kind) => cases.filter((each) => kindOf(each) === kind));
  const wanted = Math.min(cases.length, chosen.length + size);
  for (let turn = random(pools.length || 1); chosen.length < wanted; turn++) {
    const pool = pools[turn % pools.length]!;
    chosen.push(...pool.splice(random(pool.length || 1), 1));
  }
  return chosen;
}

/**
 * A converter hides the port's rate, and a bare `$>` hides that a command was garbled, so that line-up meets every
 * case. Another answer to the unknown matters to each damaged command. Of the rest, a sample is enough.
 */
function worthTrying(
  cases: readonly Case[],
  { link, kind }: DialogueChoice,
  dialogue: Dialogue,
  seed: number,
): Case[] {
  if (link === 'converter' && kind.unknownReply === 'prompt') return [...cases];
  const damagesCommand = ({ placed }: Case): boolean =>
    link === 'converter' &&
    placed !== null &&
    'at' in placed.fault &&
    dialogue.messages.get(placed.index)?.kind === 'command';
  return [
    ...cases.filter(damagesCommand),
    ...sampled(
      cases.filter((each) => !damagesCommand(each)),
      OTHERS_SAMPLE,
      seed,
    ),
  ];
}

/** Tries the chosen cases of one dialogue. */
export function exhaust(choice: DialogueChoice, { only = '', sample, seed = 1 }: Selection = {}): Outcome[] {
  const dialogue = observeDialogue(choice);
  const pattern = new RegExp(only);
  const cases = casesOf(dialogue).filter(({ name }) => pattern.test(name));
  const ownSeed = Buffer.from(choice.name).reduce((sum, byte) => Math.imul(sum, 31) + byte, seed);
  const usual = only === '' ? worthTrying(cases, choice, dialogue, ownSeed) : cases;
  return (sample === undefined ? usual : sampled(cases, sample, ownSeed)).map((each) => ({
    name: each.name,
    kind: kindOf(each),
    message: dialogue.messages.get(each.placed?.index ?? -1)?.text.trim() ?? '',
    harm: harmOf(dialogue, each.placed),
  }));
}

/** One line for each case that does harm. */
export const failuresOf = (outcomes: readonly Outcome[]): string[] =>
  outcomes.flatMap(({ name, message, harm }) =>
    harm === null ? [] : [`${name}  ${harm}${message && `  [${message}]`}`],
  );

import { degreesApart } from '../../support/units.js';
import { COMMANDS } from '../commands/catalogue.js';
import { checkedCommand, parseCommand, type ReceiverCommand } from '../commands/parse.js';
import { listedOutputs, usualNameOf } from '../plan/outputs.js';
import {
  ALTITUDE_AIDING,
  CORRECTION_AGE,
  CORRECTION_SOURCE,
  ELEVATION_MASK,
  type Fact,
  LISTING,
} from './facts.js';
import { fieldsOf, fieldsOfEach, numberOf } from './reply.js';
import { QUERIES } from './settings.js';

/** How a setting is read from the receiver, to prove what `$>` only claims. */
export interface ReadBack {
  readonly fact: Fact;
  /** Whether a value of the fact is the one that the command sets. `portName` is that of our port, if known. */
  shows(value: string, portName: string | null): boolean;
  /** The command that sets a value of the fact; null where the tables have none. */
  commandFor(value: string): ReceiverCommand | null;
}

const SHAPING = /^JATT,(HBIAS|PBIAS|ROLL|NEGTILT|FLIPBRD|MSEP)$/;
/** By the manual, these answer their bare name with that name and their arguments. */
const ECHOED = /^(JATT|JTAU|JMODE|JNMEA|JTIMING),|^(JRAIM|JNP|JEPHOUT)$/;
/** These are listed under the name by which they are asked for. */
const PLAIN_OUTPUT = /^(?!GNGSV)G[A-Z]{4}$|^Bin/;
const SWITCH_WORDS: Partial<Record<string, string>> = { ON: 'YES', OFF: 'NO' };
const SMOOTHING_S: Partial<Record<string, string>> = { SHORT: '300', LONG: '900', DEFAULT: '900' };
const SUMMARY = '$JATT,SUMMARY';

const HAVE_QUERY = new Set(
  COMMANDS.filter(({ forms }) => forms.some(({ effect }) => effect === 'query')).map(({ name }) => name),
);

/** Whether heading or attitude is wrong while this setting is not in force. */
export const shapesHeading = ({ name }: ReceiverCommand): boolean => SHAPING.test(name);

function commandOf(text: string): ReceiverCommand | null {
  const parsed = parseCommand(text);
  return parsed.ok ? parsed.command : null;
}

/** A receiver rounds or cuts to the decimals that it shows, and may keep a value in single precision. */
function showsFields(value: string, wanted: readonly string[], modulus = Infinity): boolean {
  return value.split(',').every((field, index) => {
    if (numberOf(field) === null) return field === wanted[index];
    const lastDigit = 10 ** -Math.min(4, Math.max(1, field.split('.')[1]?.length ?? 0));
    const apart = Math.abs(Number(field) - Number(wanted[index]));
    return Math.min(apart, Math.abs(modulus - apart)) < lastDigit * 0.999;
  });
}

function summarised(name: string, lines: readonly string[]): string | null {
  const attitude = QUERIES.attitude.parse(lines);
  const biasDeg = name === 'JATT,HBIAS' ? attitude?.headingBiasDeg : attitude?.tiltBiasDeg;
  return biasDeg?.toFixed(2) ?? null;
}

/** The value may stand before the last word of the name, as in `$>JATT,0.498,CSEP`. */
function echoed(name: string, lines: readonly string[]): string | null {
  const [family = '', word] = name.split(',');
  const fields = fieldsOfEach(lines, `$>${family}`).find((each) => word === undefined || each.includes(word));
  const values = fields?.filter((field) => field !== word).map((field) => SWITCH_WORDS[field] ?? field) ?? [];
  const isValue = (field: string): boolean => numberOf(field) !== null || field === 'YES' || field === 'NO';
  return values.length === (name === 'JRAIM' ? 3 : 1) && values.every(isValue) ? values.join() : null;
}

export function echoedFact(name: string, key = name): Fact {
  return {
    key,
    questions: name.endsWith('BIAS') ? [`$${name}`, SUMMARY] : [`$${name}`],
    read: (lines, question) => (question === SUMMARY ? summarised(name, lines) : echoed(name, lines)),
  };
}

function lastFieldFact(key: string, start: string, read: (fields: string[]) => string | undefined): Fact {
  return { key, questions: [`$${key}`], read: (lines) => read(fieldsOf(lines, start) ?? []) ?? null };
}

const OTHER_FACTS: readonly Fact[] = [
  ELEVATION_MASK,
  CORRECTION_AGE,
  ALTITUDE_AIDING,
  CORRECTION_SOURCE,
  lastFieldFact('JSMOOTH', '$>JSMOOTH', ([length = '']) => /\d+$/.exec(length)?.[0] ?? SMOOTHING_S[length]),
  lastFieldFact('JAIR', '$>JAIR', ([mode, level]) => (mode === 'AUTO' ? mode : level)),
];

/** The output of our own port whose rate a command sets, where `$JSHOW` can show that. */
export function outputSetBy({ name, args }: ReceiverCommand): { name: string; hz: number } | null {
  if ((name !== 'JASC' && name !== 'JBIN') || args.length !== 2) return null;
  const output = name === 'JBIN' ? `Bin${args[0]}` : usualNameOf(args[0]!);
  return PLAIN_OUTPUT.test(output) ? { name: output, hz: Number(args[1]) } : null;
}

function outputReadBack(command: ReceiverCommand, key: string, output: string): ReadBack {
  const read: Fact['read'] = (lines, question) =>
    LISTING.read(lines, question) &&
    String(listedOutputs(fieldsOfEach(lines, '$>JSHOW')).get(output)?.hz ?? 0);
  return {
    fact: { key, questions: LISTING.questions, read },
    shows: (value) => showsFields(value, command.args.slice(1)),
    commandFor: (value) => commandOf(`$${command.name},${command.args[0]},${value}`),
  };
}

export function isOurPort(source: string | null, portName: string | null): boolean {
  return source !== null && (source === 'THIS' || source === portName);
}

/** Null for a command that is no setting, or one that the manual gives no way to read. */
export function readBackOf(command: ReceiverCommand): ReadBack | null {
  const { name, setting } = command;
  if (setting === null) return null;
  const output = outputSetBy(command);
  if (output !== null) return outputReadBack(command, setting.key, output.name);
  const fact =
    ECHOED.test(name) && HAVE_QUERY.has(name)
      ? echoedFact(name, setting.key)
      : OTHER_FACTS.find(({ key }) => key === name);
  if (fact === undefined) return null;
  const args = command.args.map((arg) => (name === 'JSMOOTH' ? (SMOOTHING_S[arg] ?? arg) : arg));
  return {
    fact,
    shows: (value, portName) =>
      showsFields(value, args, name === 'JATT,HBIAS' ? 360 : Infinity) ||
      (name === 'JDIFF' && isOurPort(value, portName) && isOurPort(args[0]!, portName)),
    commandFor: (value) => commandOf(`$${name},${value}`),
  };
}

/** The kinds of correction are one list, of which only the kind that we pass on concerns us. */
export function inclusionOf(kind: string): { command: ReceiverCommand; readBack: ReadBack } {
  const read: Fact['read'] = (lines) => {
    const included = fieldsOf(lines, '$>JDIFFX,INCLUDE');
    return included === undefined ? null : included.includes(kind) ? 'YES' : 'NO';
  };
  return {
    command: checkedCommand(`$JDIFFX,INCLUDE,${kind}`),
    readBack: {
      fact: { key: `JDIFFX,${kind}`, questions: ['$JDIFFX,INCLUDE'], read },
      shows: (value) => value === 'YES',
      commandFor: () => null,
    },
  };
}

/** By how many degrees a value turns heading or attitude, against that of the command. */
export function turnDeg(command: ReceiverCommand, value: string): number {
  if (!shapesHeading(command) || command.name === 'JATT,MSEP') return 0;
  // A switch reverses a sign or swaps two axes.
  if (numberOf(value) === null) return Infinity;
  return degreesApart(Number(value), Number(command.args[0]));
}

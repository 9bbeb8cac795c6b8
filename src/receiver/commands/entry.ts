import { type Argument, optional, repeated, text, YES_NO } from './argument.js';

/** How the receiver answers a command. */
export type ReplyShape =
  /** A bare `$>`. Real units may send `$>NAME,...,OK` or `$>NAME,...,FAILED,...` in its place. */
  | { readonly kind: 'prompt' }
  /** One line that starts with the prefix, or with the one that older receivers use. */
  | { readonly kind: 'line'; readonly prefix: string; readonly olderPrefix?: string }
  /** Any number of such lines, with nothing to mark the last. */
  | { readonly kind: 'lines'; readonly prefix: string }
  /** "Saving configuration" and, seconds later, "Save Complete". */
  | { readonly kind: 'save' }
  /** No answer is promised. */
  | { readonly kind: 'none' };

/** One way to call a command. */
export interface CommandForm {
  readonly args: readonly Argument[];
  readonly effect: 'query' | 'setting' | 'action';
  /** The least control level at which the form may be typed from the bus. */
  readonly level: 'tuning' | 'all';
  readonly reply: ReplyShape;
  /** The form writes flash even without a `SAVE` argument. */
  readonly writesFlash?: true;
  /** Names the setting where several commands share it. Null for one that must not be applied again. */
  readonly key?: string | null;
  /** Checks the arguments against each other, and says what is wrong. */
  readonly conflict?: (args: readonly string[]) => string | null;
}

export interface CommandEntry {
  /** The fixed fields that start the command, without the `$`. */
  readonly name: string;
  readonly group: string;
  readonly description: string;
  /** False where the manual names the command but gives no arguments for it. */
  readonly documented: boolean;
  readonly forms: readonly CommandForm[];
}

export type UngroupedEntry = Omit<CommandEntry, 'group'>;
type Level = CommandForm['level'];
type FormDetails = Partial<Omit<CommandForm, 'args' | 'effect'>>;

const PROMPT: ReplyShape = { kind: 'prompt' };
export const SAVING: ReplyShape = { kind: 'save' };
export const NO_REPLY: ReplyShape = { kind: 'none' };
export const line = (prefix: string): ReplyShape => ({ kind: 'line', prefix });
export const lines = (prefix: string): ReplyShape => ({ kind: 'lines', prefix });

/** The usual answer to a query repeats the first field of the command. */
const echoOf = (name: string): ReplyShape => line(`$>${name.split(',')[0]}`);

export function query(reply: ReplyShape, args: Argument[] = [], level: Level = 'tuning'): CommandForm {
  return { args, effect: 'query', level, reply };
}

export function setting(level: Level, args: Argument[], details: FormDetails = {}): CommandForm {
  return { args, effect: 'setting', level, reply: PROMPT, ...details };
}

export function action(level: Level, args: Argument[] = [], details: FormDetails = {}): CommandForm {
  return { args, effect: 'action', level, reply: PROMPT, ...details };
}

/** For a setting that the receiver writes to flash by itself. */
export const SELF_SAVING: FormDetails = { writesFlash: true, key: null };

export function command(name: string, description: string, ...forms: CommandForm[]): UngroupedEntry {
  return { name, description, documented: true, forms };
}

/** A command that only asks, and is answered in one line. */
export function question(name: string, description: string, reply = echoOf(name)): UngroupedEntry {
  return command(name, description, query(reply));
}

/** A setting that is read back by leaving out its arguments. */
export function adjustable(
  name: string,
  description: string,
  level: Level,
  args: Argument[] = [YES_NO],
  details: FormDetails = {},
): UngroupedEntry {
  return command(name, description, setting(level, args, details), query(echoOf(name)));
}

const UNCHECKED = repeated(text('value', 'not given in the manual, and not checked', /^[\w.+-]+$/));

/**
 * A command that the manual only names. What its arguments do is unknown, so they need `all`.
 * `bare` says whether the manual promises that the name alone changes nothing.
 */
export function namedOnly(name: string, description: string, bare: 'query' | 'unknown'): UngroupedEntry {
  const reply = lines('$>');
  const forms =
    bare === 'query'
      ? [query(reply), action('all', [UNCHECKED], { reply })]
      : [action('all', [optional(UNCHECKED)], { reply })];
  return { name, description, documented: false, forms };
}

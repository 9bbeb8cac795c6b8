import { closest, distance } from 'fastest-levenshtein';
import { UsageError } from '../../support/errors.js';
import { SAVE } from './argument.js';
import { COMMANDS } from './catalogue.js';
import { argumentValues, formSyntax } from './describe.js';
import type { CommandEntry, CommandForm } from './entry.js';
import { matchForm, type Mismatch, type Value } from './match-form.js';

export const MAX_COMMAND_LENGTH = 200;

/** A command that the catalogue allows. */
export interface ReceiverCommand extends Pick<CommandForm, 'effect' | 'level' | 'reply'> {
  /** Its name in the catalogue. */
  readonly name: string;
  readonly args: readonly string[];
  /** What goes to the receiver, before CR LF. It is built from checked values, never from what was typed. */
  readonly text: string;
  /** The text with passwords and licence keys hidden. */
  readonly logText: string;
  readonly writesFlash: boolean;
  /**
   * How to make the same change again without writing flash; a later change with the same key replaces it.
   * Null for queries, one-shot actions, and what is unsafe or needless to repeat.
   */
  readonly setting: { readonly key: string; readonly text: string } | null;
}

interface Refusal {
  readonly ok: false;
  readonly cause: 'malformed' | 'unknown' | 'argument';
  readonly message: string;
}

export type ParsedCommand = { readonly ok: true; readonly command: ReceiverCommand } | Refusal;

const BY_NAME = new Map(COMMANDS.map((entry) => [entry.name, entry]));
const MOST_NAME_FIELDS = 3;
/** More slips than this, and a name is more likely meant as something else. */
const MOST_SLIPS = 2;

const refuse = (cause: Refusal['cause'], message: string): Refusal => ({ ok: false, cause, message });

/** Checks text as a person types it: in any letter case, with or without `$`, checksum and line end. */
export function parseCommand(typed: string): ParsedCommand {
  const fields = splitFields(typed);
  if (!Array.isArray(fields)) return fields;

  // The longest name wins: `$JK,SHOW` is not `$JK` with a licence key.
  const names = fields
    .slice(0, MOST_NAME_FIELDS)
    .map((_, last) => fields.slice(0, last + 1).map((field) => field.trim().toUpperCase()))
    .map((words) => words.join(','));
  const entry = names.map((name) => BY_NAME.get(name)).findLast((found) => found !== undefined);
  if (entry === undefined) return refuse('unknown', explainUnknown(names));

  const args = fields.slice(names.indexOf(entry.name) + 1);
  const mismatches: Mismatch[] = [];
  for (const form of entry.forms) {
    const match = matchForm(form, args);
    if (Array.isArray(match)) {
      const conflict = form.conflict?.(match.map(({ text }) => text));
      if (conflict) return refuse('argument', `$${entry.name}: ${conflict}`);
      return { ok: true, command: commandOf(entry, form, match) };
    }
    mismatches.push(match);
  }
  return refuse('argument', explain(entry, args, mismatches) + longerNameHint(entry, names));
}

/** Like `parseCommand`, but throws a `UsageError` for what the catalogue does not allow. */
export function checkedCommand(typed: string): ReceiverCommand {
  const parsed = parseCommand(typed);
  if (!parsed.ok) throw new UsageError(parsed.message);
  return parsed.command;
}

function splitFields(typed: string): string[] | Refusal {
  if (typed.length > MAX_COMMAND_LENGTH)
    return refuse('malformed', `A command has at most ${MAX_COMMAND_LENGTH} characters.`);
  const line = typed.replace(/[ \r\n]+$/, '');
  // This comes before any change of case, which would turn such letters as U+017F into ASCII.
  const foreignAt = line.search(/[^ -~]/);
  if (foreignAt >= 0) {
    const code = line.codePointAt(foreignAt)?.toString(16).toUpperCase().padStart(4, '0');
    return refuse('malformed', `Character ${foreignAt + 1} (U+${code}) is not printable ASCII.`);
  }
  const [, body = '', checksum] = /^ *\$?(.*?)(?:\*([\da-f]{2}))?$/i.exec(line) ?? [];
  if (body.trim() === '') return refuse('malformed', 'The command is empty.');
  const sum = [...body].reduce((sum, character) => sum ^ character.charCodeAt(0), 0);
  if (checksum !== undefined && parseInt(checksum, 16) !== sum)
    return refuse('malformed', `The checksum *${checksum} is wrong. Correct it or leave it out.`);
  return body.split(',');
}

function commandOf(entry: CommandEntry, form: CommandForm, values: readonly Value[]): ReceiverCommand {
  const joined = (start: string, rest: readonly Value[]): string =>
    [start, ...rest.map(({ text }) => text)].join(',');
  const start = `$${entry.name}`;
  const unsaved = values.filter(({ argument }) => argument !== SAVE);
  const selectors = values.filter(({ argument }) => argument.selects);
  const hidden = values.map((value) => (value.argument.secret ? { ...value, text: '***' } : value));
  return {
    name: entry.name,
    args: values.map(({ text }) => text),
    text: joined(start, values),
    logText: joined(start, hidden),
    effect: form.effect,
    level: form.level,
    reply: form.reply,
    writesFlash: form.writesFlash ?? unsaved.length < values.length,
    setting:
      form.effect === 'setting' && form.key !== null
        ? { key: joined(form.key ?? entry.name, selectors), text: joined(start, unsaved) }
        : null,
  };
}

/** Speaks of the forms that the fields followed furthest. */
function explain(entry: CommandEntry, args: readonly string[], mismatches: readonly Mismatch[]): string {
  const at = Math.max(...mismatches.map((mismatch) => mismatch.at));
  const expected = mismatches.flatMap((mismatch) => (mismatch.at === at ? mismatch.expected : []));
  const wanted = [...new Set(expected.map(argumentValues))].join('; or ');
  const field = args[at]?.trim();
  if (field === undefined) return `$${entry.name}: a value is missing. Give ${wanted}.`;
  const hasSecret = entry.forms.some((form) => form.args.some(({ secret }) => secret));
  const shown = hasSecret ? `value ${at + 1}` : `"${field}"`;
  if (wanted) return `$${entry.name}: ${shown} is not allowed. Give ${wanted}.`;
  const usage = entry.forms.map((form) => formSyntax(entry, form)).join(' or ');
  return `$${entry.name}: ${shown} is one value too many. Use ${usage}.`;
}

/** Compares each name with the start of the command that is most like it, so that arguments do not count. */
function nearestName(
  typedNames: readonly string[],
  names: readonly string[],
): { name: string; typed: string; slips: number } {
  const ranked = names.map((name) => {
    const typed = closest(name, typedNames);
    return { name, typed, slips: distance(name, typed) };
  });
  const rank = ({ name, slips }: { name: string; slips: number }): number => slips / name.length;
  return ranked.reduce((best, next) => (rank(next) < rank(best) ? next : best));
}

function namesUnder(start: string): string[] {
  return [...BY_NAME.keys()].filter((name) => name.startsWith(`${start},`));
}

function explainUnknown(typedNames: readonly string[]): string {
  const whole = typedNames.at(-1) ?? '';
  const family = namesUnder(whole).map((name) => name.slice(whole.length + 1));
  if (family.length > 0) return `$${whole} goes on with one of: ${family.join(' ')}.`;
  const { name, typed } = nearestName(typedNames, [...BY_NAME.keys()]);
  return `Unknown command $${typed}. The nearest is $${name}.`;
}

/** What looks like a bad argument of `$JMODE` may be a slip in the name `$JMODE,MIXED`. */
function longerNameHint(entry: CommandEntry, typedNames: readonly string[]): string {
  const longer = namesUnder(entry.name);
  const typed = typedNames.filter((name) => name.length > entry.name.length);
  if (longer.length === 0 || typed.length === 0) return '';
  const nearest = nearestName(typed, longer);
  return nearest.slips <= MOST_SLIPS ? ` Did you mean $${nearest.name}?` : '';
}

import type { ReplyShape } from '../commands/entry.js';

/** What must be known of a command to find its reply. */
export interface Request {
  readonly text: string;
  readonly logText: string;
  /** Raw text may be answered in any way. */
  readonly reply: ReplyShape | { readonly kind: 'any' };
  readonly writesFlash: boolean;
}

export type CommandFailure =
  | { readonly status: 'refused' | 'timed-out'; readonly lines: readonly string[] }
  | { readonly status: 'queue-full' | 'link-down' | 'passive' };

export type CommandOutcome =
  /** `isUnconfirmed`: a setting that could not be read back, so the reply is all that there is to go by. */
  | { readonly status: 'accepted'; readonly lines: readonly string[]; readonly isUnconfirmed?: true }
  | CommandFailure;

export type Done<Outcome> = (outcome: Outcome, nowMs: number) => void;

export type ReplyStatus = 'accepted' | 'refused' | 'timed-out';

/** `own` names the command or has its prefix. A `refusal` or a `prompt` could be meant for any command. */
type LineKind = 'unrelated' | 'own' | 'own-refusal' | 'refusal' | 'prompt' | 'saving' | 'saved';

const PROMPT = '$>';
/** A whole field, so that a value such as `Failed_NoSeed` is no refusal. */
const REFUSAL_FIELD = /,\s*(FAIL(ED)?|ERROR|(INVALID|NOT SUPPORTED)\b[^,]*|[^,]*Too Far[^,]*)\s*(,|$)/i;
/** The manual does not say how a receiver words a refusal that names no command. */
const REFUSAL_WORDS = /\b(unknown|unrecogni[sz]ed|invalid|error|fail(ed)?|unsupported|not|bad)\b/i;
const NAMED_REPLY = /^\$>(J[A-Z0-9]+)\b/;

const FAILURE_PHRASES: Record<CommandFailure['status'], string> = {
  refused: 'the receiver refused',
  'timed-out': 'the receiver did not answer',
  'queue-full': 'too many commands are waiting',
  'link-down': 'the link to the receiver is down',
  passive: 'nothing may be written to the receiver',
};

export const describeFailure = ({ status }: Pick<CommandFailure, 'status'>): string =>
  FAILURE_PHRASES[status];

export const startsSave = (line: string): boolean => /^\$>saving config/i.test(line);
export const endsSave = (line: string): boolean => /^\$>save complete/i.test(line);
export const isRestartBanner = (line: string): boolean => line.startsWith('$>STARTED');

export function kindOfLine({ text, reply, writesFlash }: Request, line: string): LineKind {
  const name = NAMED_REPLY.exec(line)?.[1];
  if (name === undefined && line.startsWith(PROMPT)) {
    if (endsSave(line)) return writesFlash ? 'saved' : 'unrelated';
    if (startsSave(line)) return writesFlash ? 'saving' : 'unrelated';
    if (line === PROMPT) return 'prompt';
    if (REFUSAL_WORDS.test(line)) return 'refusal';
  }
  const isNamed = name === /\w+/.exec(text)?.[0].toUpperCase();
  const prefixes = 'prefix' in reply ? [reply.prefix, 'olderPrefix' in reply && reply.olderPrefix] : [];
  const hasPrefix = prefixes.some((prefix) => prefix && line.startsWith(prefix));
  const isOpen = reply.kind === 'any' || reply.kind === 'none';
  if (!isNamed && !hasPrefix && !isOpen) return 'unrelated';
  if (REFUSAL_FIELD.test(line)) return 'own-refusal';
  return hasPrefix || prefixes.length === 0 ? 'own' : 'unrelated';
}

/** What the reply claims. Only a read-back proves it. */
export function statusOfReply(request: Request, lines: readonly string[]): ReplyStatus {
  const kinds = new Set(lines.map((line) => kindOfLine(request, line)));
  if (kinds.has('saved')) return 'accepted';
  if (kinds.has('own-refusal') || (kinds.has('refusal') && !kinds.has('own'))) return 'refused';
  if (kinds.has('saving') || request.reply.kind === 'save') return 'timed-out';
  return lines.length > 0 || request.reply.kind === 'none' ? 'accepted' : 'timed-out';
}

/** The fields after `start` in each line that begins with those whole fields, and is no refusal. */
export function fieldsOfEach(lines: readonly string[], start: string): string[][] {
  const wanted = start.split(',');
  return lines
    .filter((line) => !REFUSAL_FIELD.test(line))
    .map((line) => line.replace(/\*[\da-f]{2}\s*$/i, ''))
    .map((line) => line.split(',').map((field) => field.trim()))
    .filter((fields) => wanted.every((field, index) => fields[index]?.toUpperCase() === field))
    .map((fields) => fields.slice(wanted.length));
}

export function fieldsOf(lines: readonly string[], start: string): string[] | undefined {
  return fieldsOfEach(lines, start)[0];
}

export function numberOf(field: string | undefined): number | null {
  return field !== undefined && /^[+-]?(\d{1,9}\.?\d*|\.\d+)$/.test(field) ? Number(field) : null;
}

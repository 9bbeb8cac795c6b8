import type { ReplyShape } from '../commands/entry.js';

/** Raw text may be answered in any way. */
export type ExpectedReply = ReplyShape | { readonly kind: 'any' };

export type Verdict = 'accepted' | 'refused' | 'timed-out';

/** What a line means for the command that waits. */
type Meaning = 'unrelated' | 'noted' | 'more-to-come' | 'saving' | 'accepted' | 'refused';

const PROMPT = '$>';
const MOST_LINES = 500;
/** A whole field, so that a value such as `Failed_NoSeed` is no refusal. */
const REFUSAL_FIELD = /,\s*(FAIL(ED)?|ERROR|(INVALID|NOT SUPPORTED)\b[^,]*|[^,]*Too Far[^,]*)\s*(,|$)/i;
/** The manual does not say how a receiver words a refusal that names no command. */
const REFUSAL_WORDS = /\b(unknown|unrecogni[sz]ed|invalid|error|fail(ed)?|unsupported|not|bad)\b/i;
const NAMED_REPLY = /^\$>(J[A-Z0-9]+)\b/;

export const startsSave = (line: string): boolean => /^\$>saving config/i.test(line);
export const endsSave = (line: string): boolean => /^\$>save complete/i.test(line);
export const isRestartBanner = (line: string): boolean => line.startsWith('$>STARTED');

/** Picks the reply to one command out of the reply lines that arrive while it waits. */
export class ReplyMatcher {
  readonly lines: string[] = [];
  private readonly commandName: string;
  private saving = false;
  private verdictIfNoMore: Verdict;

  constructor(
    commandText: string,
    private readonly expected: ExpectedReply,
    private readonly maySave: boolean,
  ) {
    this.commandName = /\w+/.exec(commandText)?.[0].toUpperCase() ?? '';
    this.verdictIfNoMore = expected.kind === 'none' ? 'accepted' : 'timed-out';
  }

  add(line: string): Meaning {
    const meaning = this.meaningOf(line);
    if (meaning === 'unrelated') return meaning;
    if (this.lines.length < MOST_LINES) this.lines.push(line);
    this.saving ||= meaning === 'saving';
    const isUnfinishedSave = this.saving || this.expected.kind === 'save';
    this.verdictIfNoMore = isUnfinishedSave ? 'timed-out' : 'accepted';
    return meaning;
  }

  /** The verdict once the wait is over. */
  get finalVerdict(): Verdict {
    return this.verdictIfNoMore;
  }

  private meaningOf(line: string): Meaning {
    const { expected } = this;
    const name = NAMED_REPLY.exec(line)?.[1];
    const isOwn = name === this.commandName;
    const hasPrefix =
      'prefix' in expected &&
      (line.startsWith(expected.prefix) ||
        ('olderPrefix' in expected && line.startsWith(expected.olderPrefix ?? expected.prefix)));
    if (name === undefined && line.startsWith(PROMPT)) {
      if (endsSave(line)) return this.saving || expected.kind === 'save' ? 'accepted' : 'unrelated';
      if (startsSave(line)) return this.maySave ? 'saving' : 'unrelated';
      if (this.lines.length === 0 && REFUSAL_WORDS.test(line)) return 'refused';
    }
    if ((isOwn || hasPrefix || expected.kind === 'any') && REFUSAL_FIELD.test(line)) return 'refused';
    if (this.saving || expected.kind === 'save') return isOwn || line === PROMPT ? 'noted' : 'unrelated';

    switch (expected.kind) {
      case 'prompt':
        return isOwn || line === PROMPT ? 'accepted' : 'unrelated';
      case 'line':
      case 'lines':
        // A bare prompt may stand before the real answer, or in its place.
        if (!hasPrefix) return line === PROMPT ? 'noted' : 'unrelated';
        return expected.kind === 'line' ? 'accepted' : 'more-to-come';
      case 'none':
      case 'any':
        return 'more-to-come';
    }
  }
}

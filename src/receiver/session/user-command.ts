import type { ReceiverCommand } from '../commands/parse.js';
import { agree } from './belief.js';
import type { ExchangeOutcome } from './exchange.js';
import type { Fact } from './facts.js';
import type { Knowledge } from './knowledge.js';
import { type ReadBack, readBackOf, shapesHeading } from './read-back.js';
import type { MadeSetting } from './remembered.js';
import {
  type CommandOutcome,
  type Done,
  numberOf,
  type ReplyStatus,
  type Request,
  statusOfReply,
} from './reply.js';
import type { SlipWatch } from './slips.js';

/** What a user's command needs next. */
export type UserStep =
  | { readonly kind: 'read'; readonly fact: Fact; readonly question: string }
  | { readonly kind: 'send'; readonly request: Request }
  /** `made` is null unless the receiver has taken a command of the tables. */
  | { readonly kind: 'end'; readonly outcome: CommandOutcome; readonly made: MadeSetting | null };

interface Reply {
  readonly status: ReplyStatus;
  readonly lines: readonly string[];
  readonly isClean: boolean;
}

type State =
  | { readonly name: 'new' }
  /** Reads the value that is about to be replaced. */
  | {
      readonly name: 'reading';
      readonly readBack: ReadBack;
      readonly sinceMs: number;
      readonly unit: string | null;
    }
  /** `undoing`: the receiver has ended up with a third value, and is given its earlier one. */
  | {
      readonly name: 'setting' | 'undoing';
      readonly readBack: ReadBack;
      readonly before: string;
      readonly unit: string | null;
    }
  /** Only the reply can tell what became of it. */
  | { readonly name: 'blind'; readonly doubtedMs: number };

const MOST_WRITES = 3;
/** For a receiver that has said no, or whose flash each write wears. */
const FEWER_WRITES = 2;

/** The life of one command from a user. A setting is read, written and read back; anything else is only sent. */
export class UserCommand {
  private state: State = { name: 'new' };
  private readonly replies: Reply[] = [];
  private undoings = 0;
  private lastShown: string | null = null;
  /** Null once the user has been told. A setting that was written is still seen through. */
  private done: Done<CommandOutcome> | null;

  constructor(
    readonly request: Request,
    /** Null for raw text. */
    readonly command: ReceiverCommand | null,
    readonly remember: boolean,
    done: Done<CommandOutcome>,
  ) {
    this.done = done;
  }

  get isQuery(): boolean {
    return this.command?.effect === 'query';
  }

  /** It has been sent, and needs nothing but its reply. */
  get isBlind(): boolean {
    return this.state.name === 'blind';
  }

  /** What it reads. */
  get fact(): Fact | null {
    return 'readBack' in this.state ? this.state.readBack.fact : null;
  }

  get isAwaited(): boolean {
    return this.done !== null;
  }

  /** The setting that it has written, while that has not been read back. */
  get changing(): ReceiverCommand | null {
    return this.state.name === 'setting' || this.state.name === 'undoing' ? this.command : null;
  }

  tell(outcome: CommandOutcome, nowMs: number): void {
    const { done } = this;
    this.done = null;
    done?.(outcome, nowMs);
  }

  /** Call only when the step can be taken at once. Without a fence, nothing can be found unreadable. */
  next(knowledge: Knowledge, slips: SlipWatch, hasFence: boolean, nowMs: number): UserStep {
    const { state, command } = this;
    const blind: State = { name: 'blind', doubtedMs: knowledge.doubtedMs };
    if (state.name === 'blind') return this.nextBlind(state.doubtedMs !== knowledge.doubtedMs);
    if (state.name === 'new') {
      const readBack = hasFence && command !== null ? readBackOf(command) : null;
      const unit = knowledge.serialNumber;
      this.state = readBack === null ? blind : { name: 'reading', readBack, sinceMs: nowMs, unit };
      return this.next(knowledge, slips, hasFence, nowMs);
    }
    const { readBack, unit } = state;
    if (unit !== knowledge.serialNumber) return this.end('timed-out', []);
    const value = knowledge.value(readBack.fact, state.name === 'reading' ? state.sinceMs : -Infinity);
    const question = knowledge.questionFor(readBack.fact);
    if (question === null) {
      this.state = blind;
      return this.nextBlind(false);
    }
    if (value === null) return { kind: 'read', fact: readBack.fact, question };
    if (state.name !== 'reading') return this.judge(state, value, knowledge.portName, slips);
    const unread = slips.unread(command!);
    if (unread !== null) return { kind: 'read', ...unread };
    this.state = { name: 'setting', readBack, before: value, unit };
    return { kind: 'send', request: this.request };
  }

  /** Takes the outcome of a step that sent. */
  noteSent(request: Request, outcome: ExchangeOutcome): void {
    if (request !== this.request) return;
    const status = outcome.kind === 'not-sent' ? 'timed-out' : statusOfReply(request, outcome.lines);
    this.replies.push({
      status,
      lines: outcome.lines,
      isClean: outcome.kind === 'answered' && outcome.isClean,
    });
  }

  private judge(
    state: Extract<State, { before: string }>,
    value: string,
    portName: string | null,
    slips: SlipWatch,
  ): UserStep {
    const { readBack, before } = state;
    const { replies, request } = this;
    const command = this.command!;
    const { status, lines } = replies.at(-1)!;
    const isUnchanged = agree(value, before);
    const failure =
      status === 'timed-out' && isUnchanged && state.name === 'setting' ? 'timed-out' : 'refused';
    // A bare prompt would read as an acceptance.
    const shown =
      this.lastShown === null || agree(this.lastShown, before) ? '' : `showed ${this.lastShown}, and now `;
    const reason =
      status === 'accepted' ? [`the receiver does not show the value: it ${shown}has ${before}`] : lines;
    if (state.name === 'setting') {
      const isShown = readBack.shows(value, portName);
      // A value that was there already proves neither the command nor its save.
      const isProven = !isUnchanged || (request.writesFlash ? status === 'accepted' : status !== 'refused');
      if (isShown && isProven)
        return this.end('accepted', status === 'accepted' ? lines : [], { command, before });
      const isRefused = replies.every((reply) => reply.status === 'refused');
      const mostWrites = request.writesFlash || isRefused ? FEWER_WRITES : MOST_WRITES;
      const isRepeated = value === this.lastShown;
      this.lastShown = value;
      if (this.isAwaited && replies.length < mostWrites) return { kind: 'send', request };
      // The same other word twice is the receiver's own name for the value.
      const isRenamed = !isUnchanged && isRepeated && numberOf(value) === null && !shapesHeading(command);
      if (isRenamed && status === 'accepted') return this.end(status, lines, { command, before: null });
    }
    const undo = readBack.commandFor(before);
    if (isUnchanged) return this.end(failure, reason);
    if (undo === null || this.undoings++ >= MOST_WRITES) {
      if (undo !== null) slips.noteStranded(readBack, value, undo);
      return this.end(failure, [
        `the receiver is left with another value: it has ${value}, and had ${before}`,
      ]);
    }
    this.state = { ...state, name: 'undoing' };
    return { kind: 'send', request: undo };
  }

  /**
   * What may be done twice is, when the first reply is a failure or may be somebody else's. After a restart it is
   * not: a save would keep what the restart has brought back.
   */
  private nextBlind(mayHaveRestarted: boolean): UserStep {
    const { command, request } = this;
    const [first, second] = this.replies;
    if (first === undefined) return { kind: 'send', request };
    const mayRepeat =
      command?.name === 'JSAVE'
        ? first.status !== 'accepted' && !first.lines.some((line) => /saving/i.test(line))
        : Boolean(command?.setting) &&
          !request.writesFlash &&
          !(first.status === 'accepted' && first.isClean);
    if (mayRepeat && !mayHaveRestarted && second === undefined && this.isAwaited)
      return { kind: 'send', request };
    const isDoubtful = second?.status === 'accepted' && !second.isClean && command?.name !== 'JSAVE';
    const { status, lines } = second === undefined || isDoubtful ? first : second;
    return this.end(
      status,
      lines,
      status === 'accepted' && command !== null ? { command, before: null } : null,
    );
  }

  private end(status: ReplyStatus, lines: readonly string[], made: MadeSetting | null = null): UserStep {
    const isUnconfirmed = made?.before === null && made.command.setting !== null;
    return { kind: 'end', outcome: { status, lines, ...(isUnconfirmed && { isUnconfirmed }) }, made };
  }
}

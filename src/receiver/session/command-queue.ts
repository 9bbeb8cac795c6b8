import type { Timed } from '../../support/timed.js';
import type { ReceiverCommand } from '../commands/parse.js';
import { transferMs } from './baud.js';
import { endsSave, type ExpectedReply, ReplyMatcher, startsSave, type Verdict } from './reply.js';

export type CommandFailure =
  | { readonly status: 'refused' | 'timed-out'; readonly lines: readonly string[] }
  | { readonly status: 'queue-full' | 'link-down' | 'passive' };

export type CommandOutcome =
  { readonly status: 'accepted'; readonly lines: readonly string[] } | CommandFailure;

export type Done<Outcome> = (outcome: Outcome, nowMs: number) => void;

export interface Request {
  command: Pick<ReceiverCommand, 'text' | 'setting' | 'writesFlash'> & { readonly reply: ExpectedReply };
  readonly done: Done<CommandOutcome>;
  /** In place of the usual wait for the first line of the reply. */
  readonly timeoutMs?: number;
}

interface Waiting extends Request {
  readonly expiresMs: number;
}

interface InFlight {
  readonly request: Request;
  readonly lane: 'user' | 'set-up';
  /** The marker went out in place of the request, which follows when it is answered. */
  readonly isMarker: boolean;
  readonly reply: ReplyMatcher;
  readonly sentMs: number;
  deadlineMs: number;
}

const MOST_WAITING = 16;
const LONGEST_QUEUED_MS = 5000;
const REPLY_TIMEOUT_MS = 1000;
/** How much data a reply may have to wait behind. */
const DATA_AHEAD_BYTES = 500;
/** The same on a port that is overloaded, where replies wait behind all the data that has piled up. */
const BACKLOG_MS = 12_000;
const QUIET_GAP_MS = 100;
const LONGEST_REPLY_MS = 15_000;
/** A reply may be followed by a bare prompt or the start of a save, which must not meet the next command. */
const LINGER_MS = 40;
const UNGUARDED_WAIT_MS = 400;
/** Replies to users get this share of a serial port, beyond a burst, so that a flood cannot crowd out data. */
const USER_SHARE = 0.1;
const USER_BURST_BYTES = 4000;

/** Every receiver answers this, and in order: once it has, no reply to an earlier command is still to come. */
const MARKER = { text: '$JI', reply: { kind: 'line', prefix: '$>JI' } } as const;

const FAILURE_PHRASES: Record<CommandFailure['status'], string> = {
  refused: 'the receiver refused',
  'timed-out': 'the receiver did not answer',
  'queue-full': 'too many commands are waiting',
  'link-down': 'the link to the receiver is down',
  passive: 'nothing may be written to the receiver',
};

export const describeFailure = ({ status }: Pick<CommandFailure, 'status'>): string =>
  FAILURE_PHRASES[status];

/** Sends commands one at a time. Users and set-up take turns, so neither starves the other. */
export class CommandQueue implements Timed {
  /** The rate of the receiver's port; null where bandwidth is no concern. */
  baud: number | null = null;
  /** The last time-out shows that the receiver answers nothing, not that it ignores one command. */
  isUnresponsive = false;
  /** Replies come, but after their time. Until one is punctual again, each is waited for much longer. */
  isBehind = false;
  sentCount = 0;

  private readonly users: Waiting[] = [];
  private setUp: Request | null = null;
  private inFlight: InFlight | null = null;
  private lastLane: InFlight['lane'] = 'user';
  private answersMarker = false;
  private markerIsOverdue = false;
  private lateReplyPossible = false;
  /** Data has gone in since the last marker, and the receiver may turn parts of it down as commands. */
  private strayReplyPossible = false;
  private carriesData = false;
  private usersHeld = false;
  private holdUntilMs = -Infinity;
  /** A save that the receiver began after its reply, or for another port, keeps it busy too. */
  private savingUntilMs = -Infinity;
  private shareUsedUntilMs = -Infinity;
  private usersPacedUntilMs = -Infinity;
  private dueMs = Infinity;

  constructor(private readonly writeLine: (text: string) => void) {}

  get isAwaitingReply(): boolean {
    return this.inFlight !== null;
  }

  get isServingUser(): boolean {
    return this.inFlight?.lane === 'user';
  }

  /** From when a command waits for nothing but the line. */
  get wantsLineAtMs(): number {
    if (this.setUp !== null) return -Infinity;
    return this.users.length > 0 ? this.usersPacedUntilMs : Infinity;
  }

  submit(request: Request, nowMs: number): void {
    if (this.users.length >= MOST_WAITING) return request.done({ status: 'queue-full' }, nowMs);
    this.users.push({ ...request, expiresMs: nowMs + LONGEST_QUEUED_MS });
    this.advance(nowMs);
  }

  /** Set-up has one command outstanding at a time, in a place of its own. */
  submitSetUp(request: Request, nowMs: number): void {
    this.setUp = request;
    this.advance(nowMs);
  }

  cancelSetUp(): void {
    this.setUp = null;
  }

  /** Keeps set-up from writing an old value over one that a user has just set. */
  supersede(command: ReceiverCommand): void {
    const { setUp } = this;
    if (setUp?.command.setting && setUp.command.setting.key === command.setting?.key) setUp.command = command;
  }

  /** Users' commands wait while the port is at a rate that is probably wrong. */
  holdUsers(held: boolean, nowMs: number): void {
    this.usersHeld = held;
    this.dueMs = Math.min(this.dueMs, nowMs);
  }

  /** The port seems full, so the reply that is awaited may be late too. */
  expectBacklog(): void {
    const { inFlight } = this;
    this.isBehind = true;
    if (inFlight?.reply.lines.length === 0)
      inFlight.deadlineMs = Math.max(inFlight.deadlineMs, inFlight.sentMs + BACKLOG_MS);
  }

  pauseUntil(untilMs: number): void {
    this.holdUntilMs = Math.max(this.holdUntilMs, untilMs);
  }

  /** Data that is no command fills the line to the receiver until then. */
  noteData(untilMs: number): void {
    this.pauseUntil(untilMs);
    this.carriesData = this.lateReplyPossible = this.strayReplyPossible = true;
  }

  receive(line: string, nowMs: number): void {
    if (startsSave(line)) this.savingUntilMs = nowMs + LONGEST_REPLY_MS;
    if (endsSave(line)) this.savingUntilMs = -Infinity;
    if (this.markerIsOverdue && line.startsWith(MARKER.reply.prefix) && !this.awaitsMarker())
      this.expectBacklog();
    if (this.inFlight !== null && !this.isStray(line)) this.match(this.inFlight, line, nowMs);
    this.advance(nowMs);
  }

  /** Ends the wait for a reply that can no longer come: the receiver has restarted, or the baud rate changed. */
  interrupt(nowMs: number): void {
    this.isBehind = false;
    this.savingUntilMs = -Infinity;
    if (this.inFlight !== null) this.finish(this.inFlight, this.inFlight.reply.finalVerdict, nowMs);
    this.advance(nowMs);
  }

  linkDown(nowMs: number): void {
    const dropped = [...(this.inFlight ? [this.inFlight.request] : []), ...this.users.splice(0)];
    this.lateReplyPossible ||= this.inFlight !== null;
    this.inFlight = this.setUp = null;
    this.isBehind = false;
    this.savingUntilMs = -Infinity;
    this.dueMs = Infinity;
    for (const { done } of dropped) done({ status: 'link-down' }, nowMs);
  }

  nextDueMs(): number {
    return this.dueMs;
  }

  advance(nowMs: number): void {
    if (this.inFlight !== null && nowMs >= this.inFlight.deadlineMs)
      this.finish(this.inFlight, this.inFlight.reply.finalVerdict, nowMs);
    while (nowMs >= (this.users[0]?.expiresMs ?? Infinity))
      this.users.shift()?.done({ status: 'timed-out', lines: [] }, nowMs);
    if (this.inFlight === null) this.startNext(nowMs);
    this.dueMs = Math.min(
      this.users[0]?.expiresMs ?? Infinity,
      this.inFlight?.deadlineMs ?? Math.min(this.setUpReadyMs(), this.userReadyMs()),
    );
  }

  private awaitsMarker(): boolean {
    return (
      this.inFlight !== null && (this.inFlight.isMarker || this.inFlight.request.command.text === MARKER.text)
    );
  }

  private isStray(line: string): boolean {
    if (line.startsWith(MARKER.reply.prefix)) this.strayReplyPossible = false;
    return this.strayReplyPossible && this.answersMarker && this.awaitsMarker();
  }

  private setUpReadyMs(): number {
    return this.setUp === null ? Infinity : Math.max(this.holdUntilMs, this.savingUntilMs);
  }

  private userReadyMs(): number {
    if (this.users.length === 0 || this.usersHeld) return Infinity;
    return Math.max(this.holdUntilMs, this.savingUntilMs, this.usersPacedUntilMs);
  }

  private startNext(nowMs: number): void {
    const setUp = nowMs >= this.setUpReadyMs() ? this.setUp : null;
    const isUsersTurn = nowMs >= this.userReadyMs() && (setUp === null || this.lastLane === 'set-up');
    const request = isUsersTurn ? this.users.shift() : setUp;
    if (!request) return;
    if (!isUsersTurn) this.setUp = null;
    this.transmit(request, isUsersTurn ? 'user' : 'set-up', nowMs);
  }

  private transmit(request: Request, lane: InFlight['lane'], nowMs: number): void {
    const isMarker = this.lateReplyPossible && this.answersMarker && request.command.text !== MARKER.text;
    const { text, reply } = isMarker ? MARKER : request.command;
    const usualMs = REPLY_TIMEOUT_MS + transferMs(text.length, this.baud) + this.delayByDataMs();
    const deadlineMs = nowMs + (this.isBehind ? BACKLOG_MS : (request.timeoutMs ?? usualMs));
    this.lastLane = lane;
    this.inFlight = {
      request,
      lane,
      isMarker,
      reply: new ReplyMatcher(text, reply, !isMarker && request.command.writesFlash),
      sentMs: nowMs,
      deadlineMs,
    };
    if (reply.kind === 'save') this.inFlight.deadlineMs = nowMs + LONGEST_REPLY_MS;
    this.sentCount++;
    // Data may have left half a line in the receiver, and only an answer shows that our line end has reached it.
    this.writeLine(this.strayReplyPossible ? `\r\n${text}` : text);
  }

  private match(inFlight: InFlight, line: string, nowMs: number): void {
    const meaning = inFlight.reply.add(line);
    if (meaning === 'unrelated') return;
    if (inFlight.lane === 'user') this.chargeUsers(line.length + 2, nowMs);
    if (line.startsWith(MARKER.reply.prefix)) this.answersMarker = true;
    // The answer to a marker may be that to an earlier one, and so proves nothing.
    else if (nowMs - inFlight.sentMs < REPLY_TIMEOUT_MS) this.isBehind = this.markerIsOverdue = false;
    const lastChanceMs = inFlight.sentMs + LONGEST_REPLY_MS;
    if (meaning === 'accepted' || meaning === 'refused') this.finish(inFlight, meaning, nowMs);
    else if (meaning === 'saving') inFlight.deadlineMs = lastChanceMs;
    else if (meaning === 'more-to-come')
      inFlight.deadlineMs = Math.min(lastChanceMs, nowMs + QUIET_GAP_MS + this.delayByDataMs());
  }

  private finish({ request, lane, isMarker, reply }: InFlight, verdict: Verdict, nowMs: number): void {
    this.inFlight = null;
    const wasMarker = isMarker || request.command.text === MARKER.text;
    const timedOut = verdict === 'timed-out';
    this.isUnresponsive = timedOut && (wasMarker || !this.answersMarker);
    this.markerIsOverdue ||= wasMarker && timedOut;
    if (wasMarker && timedOut) this.isBehind = false;
    if (wasMarker) this.lateReplyPossible &&= timedOut;
    else this.lateReplyPossible ||= timedOut || reply.lines.length === 0;
    if (isMarker && !timedOut) return this.transmit(request, lane, nowMs);

    // Without a marker, waiting is the only guard against a late reply.
    const isUnguarded = timedOut && !wasMarker && !this.answersMarker;
    // The pause is also the chance for data to take its turn.
    if (reply.lines.at(-1) !== '$>' || request.command.writesFlash || this.carriesData)
      this.pauseUntil(nowMs + (isUnguarded ? UNGUARDED_WAIT_MS : LINGER_MS));
    request.done({ status: verdict, lines: isMarker ? [] : reply.lines }, nowMs);
  }

  private delayByDataMs(): number {
    // A network link may hold a line back as long as a slow port does.
    return Math.max(150, transferMs(DATA_AHEAD_BYTES, this.baud));
  }

  private chargeUsers(bytes: number, nowMs: number): void {
    const shareMs = (count: number): number => transferMs(count, this.baud) / USER_SHARE;
    this.shareUsedUntilMs = Math.max(this.shareUsedUntilMs, nowMs) + shareMs(bytes);
    this.usersPacedUntilMs = this.shareUsedUntilMs - shareMs(USER_BURST_BYTES);
  }
}

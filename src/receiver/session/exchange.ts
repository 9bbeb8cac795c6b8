import type { Timed } from '../../support/timed.js';
import { transferMs } from '../baud.js';
import { backOffMs } from './belief.js';
import { type Done, endsSave, fieldsOf, kindOfLine, type Request, startsSave } from './reply.js';
import type { LinkTiming } from '../link-timing.js';

export type ExchangeOutcome =
  | { readonly kind: 'not-sent'; readonly lines: readonly [] }
  /** The reply is whole, even if it has no lines. It is clean when nothing damaged or foreign came near it. */
  | { readonly kind: 'answered'; readonly lines: readonly string[]; readonly isClean: boolean }
  /** The receiver may or may not have obeyed. */
  | { readonly kind: 'unknown'; readonly lines: readonly string[] };

/** Says what is written and read, and what is concluded from it. */
export type Trace = (text: string, nowMs: number) => void;

/** Questions whose answers cannot be mistaken. A receiver answers in order, so nothing older follows one. */
type Fence = '$JI' | '$JT';

interface Job {
  readonly request: Request;
  readonly done: Done<ExchangeOutcome>;
  readonly lines: string[];
  readonly startMs: number;
}

type State =
  | { readonly name: 'idle' }
  /** Waits for the fence that goes ahead of the command. */
  | { readonly name: 'clearing'; readonly job: Job; readonly fence: Fence; readonly deadlineMs: number }
  /** Waits for the reply to begin. Where it `isPatient`, as in `clearing` and `fencing`, a backlog adds to the wait. */
  | { readonly name: 'asking'; readonly job: Job; readonly deadlineMs: number; readonly isPatient: boolean }
  | { readonly name: 'saving'; readonly job: Job; readonly deadlineMs: number }
  /** Gathers the reply until the fence behind it is answered. */
  | {
      readonly name: 'fencing';
      readonly job: Job;
      readonly fence: Fence;
      readonly deadlineMs: number;
      readonly isSecond: boolean;
    }
  /** The command was sent in haste, and nobody waits for its reply. */
  | { readonly name: 'spacing'; readonly job: Job; readonly deadlineMs: number };

/**
 * `behind`: any earlier reply may still come. `flushing`: only further answers to `$JI` may, which is asked until
 * one comes. `soiled`: the receiver may hold half a line that is no command.
 */
type Sync = 'in-step' | 'behind' | 'flushing' | 'soiled';

export interface ExchangeParts {
  readonly timing: LinkTiming;
  readonly trace: Trace;
  /** Text is written as a line. */
  write(data: string | Uint8Array): void;
  /** The rate of the receiver's port; null where that is no limit. */
  baud(): number | null;
  /** Whether a backlog of unknown length may stand before each reply. */
  mayBeBacklogged(): boolean;
}

/** A receiver has obeyed a command by then, even if its reply still waits behind data. */
const FIRST_LINE_MS = 150;
const REPLY_MS = 1000;
/** How much data a reply may have to wait behind. */
const DATA_AHEAD_BYTES = 500;
const BACKLOG_MS = 12_000;
const LONGEST_REPLY_MS = 15_000;
/** The manual gives about five seconds. */
const SAVE_MS = 10_000;
const OTHERS_SAVE_MS = 6000;
const QUIET_GAP_MS = 100;
const HASTY_SPACING_MS = 60;
const MOST_BLIND_FLUSHES = 2;
const LOOK_AGAIN_MS = 200;
const MOST_LINES = 500;
/** After a reply that nobody asked for, another may pass for ours for this long. */
const FOREIGN_MS = 3000;

const IDLE: State = { name: 'idle' };
const answers = (fence: Fence, line: string): boolean =>
  fieldsOf([line], `$>${fence.slice(1)}`) !== undefined;

/** The beacon module answers by itself, and so may be overtaken by a fence. Raw text may be meant for it. */
const isOrdered = ({ text, reply }: Request): boolean => text.startsWith('$J') && reply.kind !== 'any';

/** A one-line answer that repeats the whole name of its question needs no fence. */
function endsReply(request: Request, line: string): boolean {
  if (request.reply.kind !== 'line' || request.writesFlash) return false;
  const fields = line.slice('$>'.length).split(/\s*,\s*/);
  const words = request.text.slice(1).split(',').slice(0, 2);
  return !isOrdered(request) || words.every((word) => fields.includes(word));
}

/** Has one command on the wire at a time, and finds the end of its reply. */
export class Exchange implements Timed {
  /** No command starts before this. */
  readyMs = -Infinity;
  sentCount = 0;
  private state = IDLE;
  private sync: Sync = 'in-step';
  private readonly fences = new Set<Fence>();
  /** When the first `$JI` was sent that has gone unanswered since the last answer to anything else. */
  private lostProbeMs = Infinity;
  private flushes = 0;
  /** The last command whose reply did not begin in time, and how often in a row. */
  private givenUp = { text: '', count: 0 };
  private lookAgainMs = -Infinity;
  private disturbedUntilMs = -Infinity;

  constructor(private readonly parts: ExchangeParts) {}

  get isBusy(): boolean {
    return this.state.name !== 'idle';
  }

  /** False until the receiver has answered a fence. Until then, only silence can end a reply. */
  get hasFence(): boolean {
    return this.fences.size > 0;
  }

  awaits(text: string): boolean {
    return this.state.name === 'asking' && this.state.job.request.text === text;
  }

  /** `limitMs` takes the place of the usual wait, and 0 waits for no reply at all. */
  start(request: Request, nowMs: number, done: Done<ExchangeOutcome>, limitMs?: number): void {
    const job = { request, done, lines: [], startMs: nowMs };
    const fence = this.clearingFence(request);
    this.sentCount++;
    if (limitMs === 0) {
      this.state = { name: 'spacing', job, deadlineMs: nowMs + HASTY_SPACING_MS };
      this.write(request, nowMs);
    } else if (fence === null) {
      this.ask(job, nowMs, limitMs);
    } else {
      this.state = { name: 'clearing', job, fence, deadlineMs: nowMs + this.waitMs(REPLY_MS) };
      this.write({ text: fence, logText: `${fence} (fence)` }, nowMs);
    }
  }

  receive(line: string, nowMs: number): void {
    const { state } = this;
    // The answer to `$JETHERNET` repeats passwords, also when it is garbled or late.
    const isSecret =
      /ETHERNET|NTRIP/i.test(line) || ('job' in state && state.job.request.text.startsWith('$JETHERNET'));
    this.parts.trace(`< ${isSecret ? line.replace(/,.*/, ',***') : line}`, nowMs);
    for (const fence of ['$JI', '$JT'] as const) if (answers(fence, line)) this.fences.add(fence);
    if ((state.name === 'clearing' || state.name === 'fencing') && answers(state.fence, line)) {
      this.noteAnswer(state.fence, nowMs);
      if (state.name === 'fencing') return this.answer(state.job, nowMs);
      return this.start(state.job.request, nowMs, state.job.done);
    }
    const isAwaited = state.name === 'asking' || state.name === 'saving' || state.name === 'fencing';
    const kind = isAwaited ? kindOfLine(state.job.request, line) : 'unrelated';
    if (!isAwaited || kind === 'unrelated') return this.overhear(line, nowMs);

    const { job } = state;
    if (kind === 'prompt' && job.lines.includes(line)) this.noteDamage(nowMs);
    if (job.lines.length < MOST_LINES) job.lines.push(line);
    if (kind === 'saving') {
      this.parts.timing.noteUnanswered();
      this.state = { name: 'saving', job, deadlineMs: nowMs + SAVE_MS };
    } else if (state.name === 'fencing') {
      // Without data, a long wait for the second fence would pass for a dropout.
      const deadlineMs =
        state.isSecond || this.parts.timing.hasClock || job.request.writesFlash
          ? Math.max(state.deadlineMs, nowMs + this.waitMs(REPLY_MS))
          : nowMs + REPLY_MS / 2;
      this.state = { ...state, deadlineMs: Math.min(deadlineMs, job.startMs + 2 * LONGEST_REPLY_MS) };
    } else if (kind === 'own' && endsReply(job.request, line)) {
      this.noteAnswer(job.request.text, nowMs);
      // A doubled line must not pass for the second reading.
      this.pauseUntil(nowMs + 10 + transferMs(line.length + 2, this.parts.baud()));
      this.answer(job, nowMs);
    } else if (kind === 'saved' || (state.name === 'asking' && isOrdered(job.request) && this.hasFence)) {
      this.fence(job, nowMs);
    } else if (state.name === 'asking') {
      const deadlineMs = Math.min(nowMs + this.waitMs(QUIET_GAP_MS), job.startMs + LONGEST_REPLY_MS);
      this.state = { ...state, deadlineMs };
    }
  }

  noteDamage(nowMs: number): void {
    this.disturbedUntilMs = Math.max(this.disturbedUntilMs, nowMs);
  }

  /** Something that is no command goes to the receiver, or a command at the wrong rate. None may follow until then. */
  soil(untilMs: number): void {
    this.sync = 'soiled';
    this.pauseUntil(untilMs);
  }

  /** The command or its fence may be lost, and a save may never end. */
  noteDropout(nowMs: number): void {
    const { state } = this;
    if (state.name === 'saving' || state.name === 'fencing' || state.name === 'asking')
      this.fence(state.job, nowMs, false);
  }

  /** Stops waiting for a reply that cannot come, or is not worth the wait. */
  abandon(nowMs: number): void {
    this.readyMs = Math.min(this.readyMs, nowMs);
    if (this.state.name !== 'idle') this.giveUp(this.state.job, nowMs);
  }

  nextDueMs(): number {
    return this.state.name === 'idle' ? Infinity : Math.max(this.state.deadlineMs, this.lookAgainMs);
  }

  advance(nowMs: number): void {
    const { state } = this;
    if (state.name === 'idle' || nowMs < this.nextDueMs()) return;
    // The backlog may drain long before a wait that was set by it would end.
    const isPatient = 'fence' in state || (state.name === 'asking' && state.isPatient);
    if (isPatient && nowMs < state.deadlineMs + this.backlogMs())
      return void (this.lookAgainMs = nowMs + LOOK_AGAIN_MS);
    if (state.name === 'asking' || state.name === 'saving') this.fence(state.job, nowMs);
    else if (state.name === 'fencing' && !state.isSecond && state.job.lines.length > 0)
      this.fenceAgain(state.job, state.fence, nowMs);
    else this.giveUp(state.job, nowMs);
  }

  /** Null when the command may go at once. */
  private clearingFence({ text }: Request): Fence | null {
    const { sync, fences } = this;
    if (sync === 'in-step' || text === '$JI') return null;
    // A receiver that lacks `$JT` must not be waited for each time.
    if (sync === 'flushing') return fences.has('$JT') || this.flushes++ < MOST_BLIND_FLUSHES ? '$JT' : null;
    return sync === 'behind' && fences.has('$JI') ? '$JI' : this.fenceFor(null);
  }

  private noteAnswer(question: string, nowMs: number): void {
    const { timing } = this.parts;
    const isFull = this.parts.mayBeBacklogged();
    const mayBeOld = question === '$JI' && this.lostProbeMs < Infinity;
    // On a full port, the first answer is taken for that to the first question.
    if (mayBeOld && isFull && this.sync !== 'flushing')
      timing.noteAsked(Math.max(this.lostProbeMs, nowMs - BACKLOG_MS));
    else if (mayBeOld) timing.noteUnanswered();
    timing.noteAnswered(isFull, nowMs);
    this.sync = mayBeOld ? 'flushing' : 'in-step';
    if (!mayBeOld) this.lostProbeMs = Infinity;
  }

  private ask(job: Job, nowMs: number, limitMs?: number): void {
    const { request } = job;
    const isFenced = this.fenceFor(request) !== null && isOrdered(request) && !request.writesFlash;
    const obeyedMs =
      FIRST_LINE_MS + transferMs(request.text.length, this.parts.baud()) + this.parts.timing.delayMs;
    const deadlineMs =
      nowMs + (limitMs ?? (isFenced ? Math.min(obeyedMs, BACKLOG_MS) : this.waitMs(REPLY_MS)));
    this.state = { name: 'asking', job, deadlineMs, isPatient: limitMs === undefined && !isFenced };
    this.write(request, nowMs);
  }

  private fence(job: Job, nowMs: number, maySave = true): void {
    const fence = this.fenceFor(job.request);
    if (fence === null) return job.lines.length > 0 ? this.answer(job, nowMs) : this.giveUp(job, nowMs);
    const isSaving = maySave && job.request.writesFlash && !job.lines.some(startsSave);
    this.state = {
      name: 'fencing',
      job,
      fence,
      deadlineMs: nowMs + this.waitMs(isSaving ? SAVE_MS : REPLY_MS) + this.slownessMs(job.request),
      isSecond: false,
    };
    this.write({ text: fence, logText: `${fence} (fence)` }, nowMs);
  }

  /** A receiver may not listen while it replies. If the line is to blame instead, the reply may have gaps. */
  private fenceAgain(job: Job, first: Fence, nowMs: number): void {
    if (first === '$JI') this.lostProbeMs = Math.min(this.lostProbeMs, job.startMs);
    this.noteDamage(nowMs);
    this.parts.timing.noteUnanswered();
    const deadlineMs = nowMs + this.waitMs(REPLY_MS);
    this.state = { name: 'fencing', job, fence: '$JI', deadlineMs, isSecond: true };
    this.write({ text: '$JI', logText: '$JI (fence)' }, nowMs);
  }

  /** A command that keeps being given up may only be slow. */
  private slownessMs({ text }: Request): number {
    return text === this.givenUp.text ? backOffMs(this.givenUp.count, 2, REPLY_MS, 4 * REPLY_MS) : 0;
  }

  /** `$JT` has the shorter answer. A lost `$JI` is simply asked again. */
  private fenceFor(request: Request | null): Fence | null {
    if (request?.text === '$JI') return null;
    return (['$JT', '$JI'] as const).find((each) => this.fences.has(each) && each !== request?.text) ?? null;
  }

  private overhear(line: string, nowMs: number): void {
    if (this.state.name !== 'clearing') this.disturbedUntilMs = nowMs + FOREIGN_MS;
    // A save that was asked for on another port keeps the receiver busy too.
    if (startsSave(line)) this.pauseUntil(nowMs + OTHERS_SAVE_MS);
    if (endsSave(line)) this.readyMs = Math.min(this.readyMs, nowMs);
  }

  private answer({ request, done, lines, startMs }: Job, nowMs: number): void {
    if (request.text === this.givenUp.text && nowMs - startMs < REPLY_MS) this.givenUp.count = 0;
    this.state = IDLE;
    done({ kind: 'answered', lines, isClean: this.disturbedUntilMs < startMs }, nowMs);
  }

  private giveUp({ request, done, lines, startMs }: Job, nowMs: number): void {
    const { state } = this;
    const { name } = state;
    this.state = IDLE;
    if (('fence' in state ? state.fence : request.text) === '$JI')
      this.lostProbeMs = Math.min(this.lostProbeMs, startMs);
    if (name === 'fencing' && lines.length === 0 && nowMs >= state.deadlineMs)
      this.givenUp = {
        text: request.text,
        count: request.text === this.givenUp.text ? this.givenUp.count + 1 : 1,
      };
    if (this.sync !== 'soiled') this.sync = 'behind';
    this.parts.timing.noteUnanswered();
    if (name !== 'spacing')
      this.parts.trace(name === 'clearing' ? '= not sent' : '= the reply is given up', nowMs);
    done(name === 'clearing' ? { kind: 'not-sent', lines: [] } : { kind: 'unknown', lines }, nowMs);
  }

  private write({ text, logText }: Pick<Request, 'text' | 'logText'>, nowMs: number): void {
    this.parts.trace(`> ${logText}`, nowMs);
    this.parts.timing.noteAsked(nowMs);
    this.lookAgainMs = -Infinity;
    // Only an answer shows that our line end has reached the receiver, so it is sent until one comes.
    this.parts.write(this.sync === 'soiled' ? `\r\n${text}` : text);
  }

  private pauseUntil(untilMs: number): void {
    this.readyMs = Math.max(this.readyMs, untilMs);
  }

  private waitMs(leastMs: number): number {
    // A network link may hold a line back as long as a slow port does.
    return leastMs + Math.max(150, transferMs(DATA_AHEAD_BYTES, this.parts.baud()));
  }

  private backlogMs(): number {
    const { timing } = this.parts;
    const knownMs = timing.hasClock ? timing.delayMs : timing.roundTripMs;
    return this.parts.mayBeBacklogged() ? BACKLOG_MS : Math.min(BACKLOG_MS, 2 * knownMs);
  }
}

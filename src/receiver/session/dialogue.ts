import type { Timed } from '../../support/timed.js';
import { checkedCommand, type ReceiverCommand } from '../commands/parse.js';
import type { Contact } from './contact.js';
import type { SharedLine } from './correction-feed.js';
import { Exchange, type ExchangeOutcome, type ExchangeParts } from './exchange.js';
import type { HeadingGuard } from './heading-hold.js';
import { type Knowledge, NO_TRIES } from './knowledge.js';
import { type Action, nextReadingMs, reconcile, type Step } from './reconcile.js';
import type { MadeSetting } from './remembered.js';
import { type Request, statusOfReply } from './reply.js';
import type { SlipWatch } from './slips.js';
import type { UserCommand } from './user-command.js';
import { UserQueue } from './user-queue.js';
import type { Wanted } from './wanted.js';

interface DialogueParts extends ExchangeParts {
  readonly knowledge: Knowledge;
  readonly contact: Contact;
  readonly slips: SlipWatch;
  /** Null while nothing may be written. */
  wanted(): Wanted | null;
  readonly guard: HeadingGuard;
  /** Knowledge may have changed. */
  review(nowMs: number): void;
  onBaudAsked(outcome: ExchangeOutcome, nowMs: number): void;
  onSet(command: ReceiverCommand): void;
  /** The receiver has taken a user's command; `made` is null for raw text. */
  onMade(made: MadeSetting | null, remember: boolean, nowMs: number): void;
}

type Turn = { readonly of: 'user' } | { readonly of: 'loop'; readonly action: Action };

/** No data stands between a silent receiver and its answer. */
const PROBE_TIMEOUT_MS = 500;
const GAP_POLL_MS = 50;
const SILENCES_TO_FAIL = 2;
const SILENCES_TO_REPORT = 3;

/** Takes turns between the loop's next step and users' commands, and turns each outcome into knowledge. */
export class Dialogue implements SharedLine, Timed {
  readonly exchange: Exchange;
  readonly users = new UserQueue();
  wantsLineAtMs = Infinity;
  /** The loop has nothing to do but wait and look again now and then. */
  isSettled = false;
  /** Who has the line, or had it last. */
  private turn: Turn = { of: 'user' };
  /** Goes up when a reply that is under way may no longer be true. */
  private round = 0;
  private dueMs = Infinity;

  constructor(private readonly parts: DialogueParts) {
    this.exchange = new Exchange(parts);
  }

  get isUnanswered(): boolean {
    return this.parts.knowledge.silences.count >= SILENCES_TO_REPORT;
  }

  get isServingUser(): boolean {
    return this.exchange.isBusy && this.turn.of === 'user';
  }

  get portBaud(): number | null {
    return this.parts.baud();
  }

  get isCommandOnWire(): boolean {
    return this.exchange.isBusy || this.users.running?.isAwaited === true;
  }

  get sentCount(): number {
    return this.exchange.sentCount;
  }

  writeData(bytes: Uint8Array, untilMs: number): void {
    this.exchange.soil(untilMs);
    this.parts.write(bytes);
  }

  wake(nowMs: number): void {
    this.dueMs = Math.min(this.dueMs, nowMs);
  }

  /** What the loop has asked may never be answered. `isCertain` says so of a user's command too. */
  interrupt(isCertain: boolean, nowMs: number): void {
    this.round++;
    this.isSettled = false;
    if (isCertain || !this.isServingUser) this.exchange.abandon(nowMs);
    else this.exchange.noteDropout(nowMs);
    this.wake(nowMs);
  }

  nextDueMs(): number {
    return Math.min(this.dueMs, this.exchange.nextDueMs(), this.users.nextDueMs());
  }

  advance(nowMs: number): void {
    if (nowMs < this.nextDueMs()) return;
    this.exchange.advance(nowMs);
    this.users.advance(nowMs);
    this.dueMs = Infinity;
    this.parts.review(nowMs);
    this.dispatch(nowMs);
  }

  private dispatch(nowMs: number): void {
    const { exchange, parts, turn } = this;
    const wanted = parts.wanted();
    if (wanted === null) return;
    const step = reconcile(wanted, parts.knowledge, (fromMs) => parts.timing.quietAtMs(fromMs), nowMs);
    const due = step !== null && step.atMs <= nowMs ? step : null;
    if (exchange.isBusy) {
      if (due !== null && isHasty(due.action) && !(turn.of === 'loop' && isHasty(turn.action)))
        this.interrupt(true, nowMs);
      return;
    }
    this.isSettled = due === null || due.urgency === 'routine';
    // Until a gap in the data is explained, another unit may be listening.
    if (parts.timing.mayHideDropout && !(due !== null && (due.action.kind === 'read' || isHasty(due.action))))
      return this.wake(nowMs + GAP_POLL_MS);
    const userMs = parts.timing.mayHideDropout ? Infinity : this.userReadyMs(due);
    this.wantsLineAtMs = Math.min(userMs, step?.atMs ?? Infinity);
    const readyMs = Math.max(exchange.readyMs, this.wantsLineAtMs);
    if (nowMs < readyMs) this.dueMs = Math.min(this.dueMs, readyMs);
    else if (due === null || (userMs <= nowMs && (this.isSettled || turn.of === 'loop')))
      this.serveUser(nowMs);
    else this.act(due.action, nowMs);
  }

  /** A change waits until the receiver is known and its mounting is right, so that a save keeps no wrong value. */
  private userReadyMs(due: Step | null): number {
    const { knowledge, contact, guard } = this.parts;
    const { first, readyMs } = this.users;
    if (first === null || contact.isAway || (due !== null && isHasty(due.action))) return Infinity;
    // A long reply would prolong the pause of heading.
    if (
      first.isQuery &&
      first !== this.users.running &&
      guard.current !== null &&
      due?.urgency === 'vital' &&
      knowledge.silences.count === 0
    )
      return Infinity;
    // One that ignores our question, also since the user asked, may still know the user's command.
    const isIgnored = !this.exchange.hasFence && this.isUnanswered && knowledge.silences.atMs > -Infinity;
    if (first.isQuery || first.isBlind || isIgnored) return readyMs;
    if (knowledge.serialNumber === null || due?.urgency === 'vital') return Infinity;
    if (!first.isAwaited && knowledge.silences.count > 0) return Infinity;
    // A save keeps the receiver from answering for seconds, so a check of the mounting goes first.
    if (first.request.writesFlash && first !== this.users.running)
      return Math.max(readyMs, guard.checkExpectedUntilMs);
    return Math.max(readyMs, first.fact === null ? -Infinity : nextReadingMs(first.fact, knowledge));
  }

  private serveUser(nowMs: number): void {
    const { users, parts } = this;
    const user = users.run(nowMs);
    const step = user.next(parts.knowledge, parts.slips, this.exchange.hasFence, nowMs);
    if (step.kind === 'end') {
      users.finish();
      if (step.outcome.status === 'accepted') parts.onMade(step.made, user.remember, nowMs);
      parts.trace(`= ${user.request.logText} is ${step.outcome.status}`, nowMs);
      parts.review(nowMs);
      user.tell(step.outcome, nowMs);
      return this.wake(nowMs);
    }
    this.turn = { of: 'user' };
    const request = step.kind === 'read' ? checkedCommand(step.question) : step.request;
    this.start(request, undefined, nowMs, (outcome, isCurrent, atMs) => {
      users.charge(outcome.lines, parts.baud(), atMs);
      if (step.kind === 'read') this.learn(step, outcome, isCurrent, atMs);
      else this.noteUserSent(user, step.request, outcome);
    });
    // Heading pauses from the moment at which its setting is written.
    parts.review(nowMs);
  }

  private noteUserSent(user: UserCommand, request: Request, outcome: ExchangeOutcome): void {
    const key = user.command?.setting?.key;
    if (key !== undefined) this.parts.knowledge.forget(key);
    if (user.changing !== null) this.parts.slips.noteWrite(checkedCommand(request.text));
    user.noteSent(request, outcome);
  }

  private act(wanted: Action, nowMs: number): void {
    const { parts } = this;
    const { knowledge } = parts;
    const unread = wanted.kind === 'set' ? parts.slips.unread(wanted.command) : null;
    const action: Action = unread === null ? wanted : { kind: 'read', ...unread };
    const request = commandOf(action);
    const limitMs = isHasty(action) ? 0 : parts.contact.isHeard ? undefined : PROBE_TIMEOUT_MS;
    this.turn = { of: 'loop', action };
    this.start(request, limitMs, nowMs, (outcome, isCurrent, atMs) => {
      if (action.kind === 'read') return this.learn(action, outcome, isCurrent, atMs);
      if (outcome.kind === 'not-sent') return;
      const status = outcome.kind === 'answered' ? statusOfReply(request, outcome.lines) : 'timed-out';
      if (action.kind === 'output') {
        const refusal = outcome.kind === 'answered' && status !== 'accepted' ? { ...outcome, status } : null;
        knowledge.outputs.noteWrite(action.output, action.hz, action.manner === 'probe', refusal, atMs);
      } else if (action.kind === 'set') {
        knowledge.noteWrite(request.setting?.key ?? '', status === 'accepted', atMs);
        parts.slips.noteWrite(request);
        parts.onSet(request);
      } else if (isCurrent) {
        parts.onBaudAsked(outcome, atMs);
      }
    });
  }

  private learn(
    { fact, question }: Extract<Action, { kind: 'read' }>,
    outcome: ExchangeOutcome,
    isCurrent: boolean,
    nowMs: number,
  ): void {
    const { knowledge } = this.parts;
    if (!isCurrent) return;
    if (outcome.kind === 'answered') knowledge.learn(fact, question, outcome.lines, outcome.isClean, nowMs);
    else if (question !== '$JI') knowledge.noteAsked(fact, nowMs);
  }

  private start(
    request: Request,
    limitMs: number | undefined,
    nowMs: number,
    done: (outcome: ExchangeOutcome, isCurrent: boolean, nowMs: number) => void,
  ): void {
    const { round, parts } = this;
    const finish = (outcome: ExchangeOutcome, atMs: number): void => {
      const isCurrent = round === this.round;
      if (outcome.kind === 'answered') parts.knowledge.silences = NO_TRIES;
      else if (isCurrent && limitMs !== 0) this.noteSilence(atMs);
      done(outcome, isCurrent, atMs);
      parts.review(atMs);
      this.wake(atMs);
    };
    this.exchange.start(request, nowMs, finish, limitMs);
  }

  private noteSilence(nowMs: number): void {
    const { knowledge, contact } = this.parts;
    const { count } = knowledge.silences;
    // A receiver that has just fallen silent is not one that talks and does not answer.
    const isIgnored = this.isUnanswered ? contact.isHeard : contact.isTalking(nowMs);
    knowledge.silences = { count: isIgnored ? count + 1 : Math.max(1, count), atMs: nowMs };
    if (knowledge.silences.count >= SILENCES_TO_FAIL && this.users.running?.isBlind === false)
      this.users.failRunning({ status: 'timed-out', lines: [] }, nowMs);
  }
}

const isHasty = (action: Action): boolean => action.kind === 'output' && action.manner === 'hasty';

function commandOf(action: Action): ReceiverCommand {
  switch (action.kind) {
    case 'read':
      return checkedCommand(action.question);
    case 'set':
      return action.command;
    case 'baud':
      return checkedCommand(`$JBAUD,${action.baud}`);
    case 'output':
      return checkedCommand(action.output.commandText(action.hz));
  }
}

import type { Timed } from '../../support/timed.js';
import type { Notify } from '../../support/notice.js';
import { BAUD_RATES } from '../commands/tables/system.js';
import type { DataKind, DataNeeds } from '../needs.js';
import type { BaudRaiser } from './baud-raiser.js';
import type { CommandOutcome, CommandQueue, Done } from './command-queue.js';
import { type Contact, LONG_SILENCE_MS } from './contact.js';
import { inspectMounting, UNKNOWN_MOUNTING } from './heading-settings.js';
import { askHeading, type Identification, identify, type ReceiverIdentity } from './identity.js';
import { blankLostFix, NULL_NMEA } from './lost-fix.js';
import { OutputProfile } from './output-profile.js';
import { describeOutputs, NO_REPORT, type ProfileReport } from './output-report.js';
import { OutputWatch } from './output-watch.js';
import type { Lowered } from './plan.js';
import type { PortMeter } from './port-meter.js';
import type { RememberedSettings } from './remembered.js';
import { fieldsOf } from './reply-fields.js';
import { ask, type Steps } from './steps.js';

export type NeedsOutcome =
  | { readonly status: 'accepted' }
  | { readonly status: 'lowered'; readonly lowered: readonly Lowered[] }
  | { readonly status: 'failed'; readonly cause: 'timed-out' | 'queue-full' | 'link-down' | 'passive' };

interface SetUpParts {
  readonly queue: CommandQueue;
  readonly contact: Contact;
  readonly remembered: RememberedSettings;
  readonly meter: PortMeter;
  readonly raiser: () => BaudRaiser | null;
  readonly setNullNmea: boolean;
  /** Only makes sure that the receiver answers. */
  readonly contactOnly: boolean;
  readonly notify: Notify;
  onIdentity(identity: ReceiverIdentity): void;
}

interface NeedsWaiter {
  readonly raised: DataNeeds;
  readonly done: Done<NeedsOutcome>;
}

const MOST_WAITERS = 32;
/** No data stands between a silent receiver and its answer. */
const PROBE_TIMEOUT_MS = 500;
const SILENT_RETRY_MS = 700;
/** For a receiver that talks but does not answer. The last delay repeats. */
const RETRY_DELAYS_MS = [250, 1000, 2000, 10_000, 60_000, 300_000];
const FAILURES_TO_REPORT = 3;
/** A gap this long in outputs of 1 Hz or more may hide a restart. */
export const GAP_MS = 1800;
const LONGEST_GAP_MS = 60_000;
/** How soon to try again while heading waits for a setting. */
const HELD_RETRY_MS = 10_000;
const UNMEASURED_RETRY_MS = 60_000;
const MOST_DRAINING_QUESTIONS = 10;
const MOST_RESURVEYS = 2;

/** How long an output may take to show itself. */
const arrivalWaitMs = (hz: number): number => 1000 + 1500 / hz;

/** Identifies the receiver and brings it to the wanted settings and outputs, as often as it may have lost them. */
export class SetUp implements Timed {
  identification: Identification | null = null;
  report: ProfileReport = NO_REPORT;
  mounting = UNKNOWN_MOUNTING;
  blanksLostFix: boolean | null = null;
  relief: readonly string[] = [];
  /** Goes up whenever what was known of the receiver's settings may no longer hold. */
  round = 0;

  private stage: 'idle' | 'probing' | 'identifying' | 'configuring' | 'ready' = 'idle';
  private steps: Steps<void> | null = null;
  private profile = new OutputProfile();
  private readonly watch = new OutputWatch((nowMs) => {
    this.suspectRestart(nowMs);
    // After a restart, a port that we had raised is back at its old rate: go and look there soon.
    if (this.parts.raiser()?.status.state === 'raised') this.parts.contact.quietLimitMs = GAP_MS;
  });
  private readonly waiters: NeedsWaiter[] = [];
  /** The needs that the running steps have met, and how many waiters had asked by then. */
  private applied: { readonly needs: DataNeeds; readonly served: number } | null = null;
  private isStale = false;
  private restartIsLogged = false;
  /** Once in each set-up, so that it ends even on a port that cannot be relieved. */
  private hasMetOverload = false;
  private failures = 0;
  private retryAtMs = Infinity;
  private inspectAtMs = Infinity;
  /** When outputs were last asked for, and when to look next at which of them have come. */
  private askedMs = 0;
  private judgeAtMs = Infinity;
  /** The time of the latest reply, for steps that need one. */
  private replyMs = 0;
  /** Set-ups in a row after which no data came. */
  private barrenSetUps = 0;

  constructor(
    private readonly parts: SetUpParts,
    private needs: DataNeeds,
  ) {}

  get phase(): 'identifying' | 'configuring' | 'ready' | 'unanswered' {
    if (this.stage !== 'idle' && this.stage !== 'probing') return this.stage;
    return this.failures >= FAILURES_TO_REPORT ? 'unanswered' : 'identifying';
  }

  get portName(): string | null {
    return this.profile.portName;
  }

  get isPortFull(): boolean {
    return this.parts.meter.isFull(this.profile.baud ?? this.parts.contact.baud);
  }

  /** Behind a converter the port's rate is unknown until the receiver has told it. */
  get mayPortBeFull(): boolean {
    const isRateUnknown = this.report === NO_REPORT && this.parts.contact.baud === null;
    return this.isPortFull || (isRateUnknown && BAUD_RATES.some((baud) => this.parts.meter.isFull(baud)));
  }

  /** Starts again from the first question. */
  restart(nowMs: number): void {
    this.abandon();
    this.stage = 'probing';
    this.run(this.everything(), nowMs);
  }

  /** The receiver has been out of hearing, and anything may have happened to it. */
  contactGained(nowMs: number): void {
    this.failures = 0;
    if (this.stage !== 'probing') this.restart(nowMs);
  }

  noteRestartBanner(): void {
    this.abandon();
    this.restartIsLogged = true;
    this.parts.notify({ level: 'warning', topic: 'receiver', text: 'The receiver has restarted.' });
  }

  /** There is reason to try again soon. */
  encourage(nowMs: number): void {
    if (this.stage === 'idle' && this.retryAtMs < Infinity)
      this.retryAtMs = Math.min(this.retryAtMs, nowMs + SILENT_RETRY_MS);
  }

  /** The receiver's outputs may no longer be what we made them. */
  recheck(nowMs: number): void {
    if (this.stage === 'ready') this.restart(nowMs);
    else this.isStale = true;
  }

  /** The receiver may have lost its settings, or be another one. */
  suspectRestart(nowMs: number): void {
    this.parts.remembered.doubt();
    if (this.stage === 'idle') this.restart(nowMs);
    else this.recheck(nowMs);
  }

  /** A setting of the antennas has changed. */
  inspectSoon(nowMs: number): void {
    this.inspectAtMs = nowMs + GAP_MS;
  }

  abandon(): void {
    this.round++;
    this.stage = 'idle';
    this.steps = null;
    this.retryAtMs = this.judgeAtMs = Infinity;
    this.watch.stop();
    this.parts.queue.cancelSetUp();
    this.parts.contact.quietLimitMs = LONG_SILENCE_MS;
  }

  failWaiters(cause: 'timed-out' | 'link-down', nowMs: number): void {
    for (const { done } of this.waiters.splice(0)) done({ status: 'failed', cause }, nowMs);
  }

  seeData(arrivalKey: string, nowMs: number): void {
    this.watch.see(arrivalKey);
    if (this.profile.see(arrivalKey) && this.stage === 'ready') this.judgeAtMs = nowMs;
    if (this.barrenSetUps === 0) return;
    this.barrenSetUps = 0;
    if (this.stage === 'ready') this.expectData();
  }

  /** `obstacle` says why nothing can be sent now. */
  setNeeds(
    needs: DataNeeds,
    obstacle: 'link-down' | 'passive' | null,
    nowMs: number,
    done: Done<NeedsOutcome>,
  ): void {
    const raised = Object.entries(needs).filter(([kind, hz]) => hz > (this.needs[kind as DataKind] ?? 0));
    const cause = obstacle ?? (this.waiters.length < MOST_WAITERS ? null : 'queue-full');
    this.needs = needs;
    if (raised.length > 0 && cause === null) {
      this.waiters.push({ raised: Object.fromEntries(raised), done });
      this.encourage(nowMs);
    }
    if (this.stage === 'ready') this.run(this.outputs(), nowMs);
    if (raised.length === 0) done({ status: 'accepted' }, nowMs);
    else if (cause !== null) done({ status: 'failed', cause }, nowMs);
  }

  highestRateHz(kind: DataKind): number | null {
    return this.report === NO_REPORT ? null : this.profile.highestRateHz(kind, this.needs);
  }

  nextDueMs(): number {
    const whenReadyMs = this.stage === 'ready' ? Math.min(this.judgeAtMs, this.inspectAtMs) : Infinity;
    return Math.min(this.retryAtMs, this.watch.nextDueMs(), whenReadyMs);
  }

  advance(nowMs: number): void {
    this.watch.advance(nowMs);
    if (nowMs >= this.retryAtMs) this.restart(nowMs);
    if (this.stage === 'ready' && nowMs >= this.judgeAtMs) this.judgeArrivals(nowMs);
    if (this.stage === 'ready' && nowMs >= this.inspectAtMs) this.run(this.inspection(), nowMs);
  }

  private *everything(): Steps<void> {
    const { contact, queue, remembered, contactOnly, notify } = this.parts;
    const fields = fieldsOf(yield* ask('$JI'), '$>JI');
    if (contactOnly) return;
    this.isStale = false;
    remembered.connect(fields?.[0]);
    // Every further question would wait for seconds.
    if (queue.isBehind) {
      yield* this.profile.survey(contact.baud);
      yield* this.relieve();
    }
    const raiser = this.parts.raiser();
    if (raiser !== null && (yield* raiser.ask())) return raiser.follow(this.replyMs);
    this.adopt(yield* identify(fields, this.identification));
    this.stage = 'configuring';
    // Settings come before outputs, so that no heading is asked for without its bias.
    yield* remembered.restore();
    const hasLostOutputs = yield* this.profile.survey(contact.baud);
    if (hasLostOutputs && !this.restartIsLogged)
      notify({
        level: 'warning',
        topic: 'receiver',
        text: 'The receiver has lost its set-up: doing it again.',
      });
    this.restartIsLogged = false;
    queue.baud = this.profile.baud;
    yield* this.relieve();
    yield* this.outputs();

    const known = this.identification;
    if (known?.headingInDoubt) {
      const identity = { ...known.identity, hasHeading: (yield* askHeading()) ?? false };
      this.adopt({
        ...known,
        identity: identity.hasHeading ? identity : known.identity,
        headingInDoubt: false,
      });
      yield* this.outputs();
    }
    const mayBlank = this.parts.setNullNmea && !remembered.has(NULL_NMEA);
    this.blanksLostFix =
      this.profile.modes.includes('NULLNMEA') || (mayBlank && (yield* blankLostFix(notify)));
    yield* this.inspect();
    this.barrenSetUps++;
    notify({ level: 'info', topic: 'receiver', text: describeIdentification(this.identification) });
  }

  /** Other equipment may rely on what the port sends, so that is touched only on evidence of overload. */
  private *relieve(): Steps<void> {
    const { contact, queue, meter, notify } = this.parts;
    if (!this.isPortFull && !(queue.isBehind && this.profile.load > 1)) return;
    let changes = yield* this.profile.relieve();
    // As a backlog builds up, the tail of an earlier reply can pass for the list of outputs.
    for (let count = 0; changes.length === 0 && queue.isBehind && count < MOST_RESURVEYS; count++) {
      yield* this.profile.survey(contact.baud);
      changes = yield* this.profile.relieve();
    }
    if (changes.length > 0) {
      this.relief = changes;
      this.hasMetOverload = true;
      const text = `The port was asked for more than ${this.profile.baud} baud carry, so its data fell behind. Slowed, unsaved: ${changes.join(', ')}.`;
      notify({ level: 'warning', topic: 'receiver overload', text });
    }
    // A punctual answer shows that the backlog has gone.
    for (let count = 0; queue.isBehind && count < MOST_DRAINING_QUESTIONS; count++) yield* ask('$JT');
    meter.reset();
  }

  private *inspection(): Steps<void> {
    this.stage = 'configuring';
    yield* this.inspect();
    yield* this.outputs();
  }

  private *inspect(): Steps<void> {
    this.inspectAtMs = Infinity;
    const isRelevant =
      this.identification?.identity.hasHeading && (this.needs.heading || this.needs.attitude);
    this.mounting = isRelevant ? yield* inspectMounting() : UNKNOWN_MOUNTING;
    if (this.mounting.setSeparationM !== null && this.mounting.measuredSeparationM === null)
      this.inspectAtMs = Math.min(this.inspectAtMs, this.replyMs + UNMEASURED_RETRY_MS);
  }

  /** An acknowledgement proves nothing: an output that stays away is asked for in another way. */
  private judgeArrivals(nowMs: number): void {
    this.judgeAtMs = Infinity;
    const overdue = this.profile.awaited().filter(([, hz]) => nowMs >= this.askedMs + arrivalWaitMs(hz));
    for (const [name, hz] of overdue) this.profile.giveUp(name, hz);
    const report = this.profile.report(this.needs);
    const hasChanged = overdue.length > 0 || report.silent.length !== this.report.silent.length;
    this.report = report;
    if (hasChanged) this.run(this.outputs(), nowMs);
    else this.awaitArrivals();
  }

  private awaitArrivals(): void {
    this.judgeAtMs = this.askedMs + Math.min(...this.profile.awaited().map(([, hz]) => arrivalWaitMs(hz)));
    if (this.judgeAtMs === Infinity) this.parts.notify(describeOutputs(this.report));
  }

  private *outputs(): Steps<void> {
    this.stage = 'configuring';
    const { needs } = this;
    const served = this.waiters.length;
    yield* this.profile.apply(needs);
    this.applied = { needs, served };
  }

  private adopt(identification: Identification | null): void {
    const before = this.identification?.identity;
    const identity = identification?.identity;
    if (identity?.serialNumber !== before?.serialNumber) this.profile = new OutputProfile();
    this.identification = this.profile.identification = identification;
    if (identity !== undefined && identity !== before) this.parts.onIdentity(identity);
  }

  private run(steps: Steps<void>, nowMs: number): void {
    const { queue, contact } = this.parts;
    const proceed = (next: ReturnType<typeof steps.next>, atMs: number): void => {
      if (this.steps !== steps) return;
      if (next.done) return this.complete(atMs);
      const isBlindProbe = this.stage === 'probing' && !contact.isHeard;
      queue.submitSetUp(
        { command: next.value, done, ...(isBlindProbe && { timeoutMs: PROBE_TIMEOUT_MS }) },
        atMs,
      );
    };
    const done: Done<CommandOutcome> = (outcome, atMs) => {
      if (this.steps !== steps) return;
      this.replyMs = atMs;
      if (queue.isUnresponsive) return this.fail(atMs);
      if (this.stage === 'probing') this.stage = 'identifying';
      // The remaining steps would take seconds each, and a new set-up begins by relieving the port.
      if (this.stage === 'configuring' && queue.isBehind && this.isPortFull && !this.hasMetOverload) {
        this.hasMetOverload = true;
        return this.restart(atMs);
      }
      proceed(steps.next(outcome), atMs);
    };
    this.steps = steps;
    proceed(steps.next(), nowMs);
  }

  private complete(nowMs: number): void {
    const { applied } = this;
    this.stage = 'ready';
    this.steps = this.applied = null;
    this.failures = 0;
    this.hasMetOverload = false;
    this.expectData();
    if (applied === null) return;
    this.watch.start(this.profile.raisedOutputs(), nowMs);
    this.report = this.profile.report(applied.needs);
    this.askedMs = nowMs;
    this.awaitArrivals();
    if (this.parts.remembered.hasFailed) this.retryAtMs = Math.min(this.retryAtMs, nowMs + HELD_RETRY_MS);
    const verdicts = this.waiters
      .splice(0, applied.served)
      .map(({ raised, done }) => ({ done, lowered: this.profile.lowered(raised) }));
    for (const { done, lowered } of verdicts)
      done(lowered.length > 0 ? { status: 'lowered', lowered } : { status: 'accepted' }, nowMs);

    if (this.steps !== null) return;
    if (this.isStale) this.restart(nowMs);
    else if (this.needs !== applied.needs || this.waiters.length > 0) this.run(this.outputs(), nowMs);
  }

  /** A receiver that accepts everything and sends nothing is set up again ever less often. */
  private expectData(): void {
    const gapMs = GAP_MS * 2 ** Math.max(0, this.barrenSetUps - 1);
    this.parts.contact.quietLimitMs = Math.min(
      LONGEST_GAP_MS,
      this.profile.fastestHz >= 1 ? gapMs : Infinity,
    );
  }

  private fail(nowMs: number): void {
    const { contact } = this.parts;
    // A receiver that has just fallen silent is not one that talks and does not answer.
    const isHeard = this.failures < FAILURES_TO_REPORT ? contact.isTalking(nowMs) : contact.isHeard;
    this.abandon();
    const longestMs = this.parts.remembered.awaited(false).length > 0 ? HELD_RETRY_MS : Infinity;
    const delayMs = Math.min(
      longestMs,
      RETRY_DELAYS_MS[Math.min(this.failures, RETRY_DELAYS_MS.length - 1)] ?? 0,
    );
    this.retryAtMs = nowMs + (isHeard ? delayMs : SILENT_RETRY_MS);
    if (isHeard) this.failures++;
    this.failWaiters('timed-out', nowMs);
  }
}

function describeIdentification(identification: Identification | null): string {
  if (identification === null) return 'The receiver takes commands, but does not say what it is.';
  const { model, serialNumber, firmware, hasHeading } = identification.identity;
  const abilities = `${hasHeading ? 'with' : 'no'} heading, up to ${identification.subscription.maxRateHz} Hz`;
  return `${model ?? 'Receiver'}, serial number ${serialNumber}, firmware ${firmware}: ${abilities}.`;
}

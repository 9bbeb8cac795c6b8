import type { YdRawForm } from '../../formats/ydraw.js';
import { type CanFrame, headerOf, NULL_ADDRESS } from '../../n2k/frame.js';
import type { Sending } from '../../n2k/sending.js';
import type { Timed } from '../../support/timed.js';
import { isClaim, isRollCall, rollCall } from './roll-call.js';

/** In the order of trial. Each is tried at a priority of its own, so that even a late echo names its form. */
const TRIAL_PRIORITIES = new Map<YdRawForm, number>([
  ['received', 7],
  ['transmitted', 5],
  ['short', 4],
]);
/** A device must answer within 200 ms; the rest is for the gateway and its network. */
const ANSWER_MS = 400;
/** Frames are held back no longer, or the node would take the bus for dead. */
const FIRST_VERDICT_MS = 1600;
const RETRY_MS = 1000;
const RECHECK_MS = 60_000;

/** What is known of a gateway from one connection to the next. */
export interface FormMemory {
  echoedForm: YdRawForm | null;
}

interface SearchEvents {
  write(frame: CanFrame, form: YdRawForm, nowMs: number): void;
  onSending(sending: Sending): void;
}

interface Trial {
  readonly form: YdRawForm;
  /** The device that answered the first question, and now gets one of its own. */
  readonly witness: number | null;
  /** Somebody else asked too, so the answers prove nothing. */
  isSpoiled: boolean;
}

/**
 * Finds the form of line that a RAW gateway sends from our address. It tries each with a roll call, since a
 * claim that left from the gateway's address would contest that address. The echo decides; for a gateway that
 * gives none, a device's answers do.
 */
export class FormSearch implements Timed {
  /** Null while frames must be held back. */
  form: YdRawForm | null;
  private hasBegun = false;
  private untried: YdRawForm[] = [];
  private trial: Trial | null = null;
  private readonly awaitingEcho = new Set<YdRawForm>();
  private readonly rewritten = new Set<YdRawForm>();
  private gatewayAddress: number | null = null;
  private othersAskedMs = -Infinity;
  private dueMs = Infinity;
  private verdictDueMs = Infinity;

  constructor(
    private readonly memory: FormMemory,
    private readonly keepsChecking: boolean,
    private readonly events: SearchEvents,
  ) {
    this.form = memory.echoedForm;
  }

  /** Nothing is tried until somebody wants to send. */
  noteWanted(nowMs: number): void {
    if (this.hasBegun || this.form !== null) return;
    this.verdictDueMs = nowMs + FIRST_VERDICT_MS;
    this.beginRound(nowMs);
  }

  /** The echo of a frame in this form has our address. */
  noteKept(form: YdRawForm): void {
    this.memory.echoedForm = form;
    this.settle(form, Infinity);
  }

  noteRewritten(form: YdRawForm, gatewayAddress: number, nowMs: number): void {
    this.rewritten.add(form);
    this.awaitingEcho.delete(form);
    this.gatewayAddress = gatewayAddress;
    if (form === this.form) {
      this.memory.echoedForm = null;
      this.beginRound(nowMs);
      this.conclude();
    } else if (form === this.trial?.form) {
      this.tryNext(nowMs);
    }
  }

  noteEchoStopped(nowMs: number): void {
    if (this.dueMs === Infinity && this.keepsChecking) this.beginRound(nowMs);
    this.conclude();
  }

  /** A line that the gateway marks as transmitted. True when it is the echo of a trial. */
  takeEcho(frame: CanFrame, nowMs: number): boolean {
    if (this.awaitingEcho.size === 0 || !isRollCall(frame)) return false;
    const { priority, src } = headerOf(frame.id);
    const form = [...this.awaitingEcho].find((awaited) => TRIAL_PRIORITIES.get(awaited) === priority);
    if (form === undefined) this.othersAskedMs = nowMs;
    else if (src === NULL_ADDRESS) this.noteKept(form);
    else this.noteRewritten(form, src, nowMs);
    return form !== undefined;
  }

  noteHeard(frame: CanFrame, nowMs: number): void {
    if (this.memory.echoedForm !== null || this.gatewayAddress !== null) return;
    if (isRollCall(frame)) this.othersAskedMs = nowMs;
    const { trial } = this;
    if (trial === null || !isClaim(frame)) return;
    const { src } = headerOf(frame.id);
    if (nowMs - this.othersAskedMs < ANSWER_MS) trial.isSpoiled = true;
    else if (trial.witness === null) this.ask(trial.form, src, nowMs);
    else if (trial.witness === src)
      this.settle(trial.form, this.keepsChecking ? nowMs + RECHECK_MS : Infinity);
  }

  nextDueMs(): number {
    return Math.min(this.dueMs, this.verdictDueMs);
  }

  advance(nowMs: number): void {
    if (nowMs >= this.verdictDueMs) this.conclude();
    if (nowMs < this.dueMs) return;
    const { trial } = this;
    if (trial === null) this.beginRound(nowMs);
    else if (trial.isSpoiled) this.ask(trial.form, trial.witness, nowMs);
    else this.tryNext(nowMs);
  }

  private beginRound(nowMs: number): void {
    this.hasBegun = true;
    const forms = new Set([this.form ?? 'received', ...TRIAL_PRIORITIES.keys()]);
    this.untried = [...forms].filter((form) => !this.rewritten.has(form));
    this.tryNext(nowMs);
  }

  private tryNext(nowMs: number): void {
    const form = this.untried.shift();
    if (form !== undefined) return this.ask(form, null, nowMs);
    this.trial = null;
    this.dueMs = this.keepsChecking ? nowMs + RETRY_MS : Infinity;
    this.conclude();
  }

  private ask(form: YdRawForm, witness: number | null, nowMs: number): void {
    this.trial = { form, witness, isSpoiled: false };
    this.dueMs = nowMs + ANSWER_MS;
    this.awaitingEcho.add(form);
    this.events.write(rollCall(TRIAL_PRIORITIES.get(form), witness ?? undefined), form, nowMs);
  }

  private settle(form: YdRawForm, recheckDueMs: number): void {
    this.form = form;
    this.trial = null;
    this.awaitingEcho.clear();
    this.dueMs = recheckDueMs;
    this.verdictDueMs = Infinity;
    this.events.onSending({ state: 'confirmed' });
  }

  /** No form has been shown to work. */
  private conclude(): void {
    const { gatewayAddress } = this;
    this.verdictDueMs = Infinity;
    if (gatewayAddress !== null && this.memory.echoedForm === null) {
      this.form = null;
      this.events.onSending({ state: 'rewritten', gatewayAddress });
    } else {
      this.form ??= 'received';
      this.events.onSending({ state: 'no-echo' });
    }
  }
}

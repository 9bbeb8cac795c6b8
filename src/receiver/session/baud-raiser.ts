import type { Timed } from '../../support/timed.js';
import type { Notice, Notify } from '../../support/notice.js';
import { FACTORY_BAUD } from '../baud.js';
import { backOffMs } from './belief.js';
import type { Contact } from './contact.js';
import type { ExchangeOutcome } from './exchange.js';
import { fieldsOf } from './reply.js';

export interface BaudRaise {
  readonly wantedBaud: number;
  /** `fell-back`: the line did not carry the rate. `impossible`: the link is no serial port or is passive, or a user set the rate. */
  readonly state: 'pending' | 'raised' | 'fell-back' | 'refused' | 'impossible';
}

interface RaiserParts {
  readonly contact: Contact;
  /** Writes a line at once, after a line end that clears whatever the receiver has half read. */
  writeBlind(text: string, nowMs: number): void;
  readonly notify: Notify;
}

interface Quality {
  readonly sinceMs: number;
  whole: number;
  damaged: number;
  readonly wasPoor: boolean;
}

type State =
  | { readonly name: 'pending' | 'refused' | 'fell-back'; readonly retryMs: number }
  /** Waits for an answer at the new rate. */
  | { readonly name: 'trial'; readonly dueMs: number }
  | { readonly name: 'raised'; readonly quality: Quality }
  | { readonly name: 'retreating'; readonly writesLeft: number; readonly dueMs: number }
  | { readonly name: 'impossible' };

const TRIAL_MS = 4000;
/** A poor line lets a short command through now and then. */
const RETREAT_WRITES = 8;
const RETREAT_SPACING_MS = 150;
/** A receiver that is heard at the raised rate, but never hears us there, is then used as it is. */
const MOST_RETREATS = 3;
const QUALITY_WINDOW_MS = 3000;
const LEAST_MESSAGES = 3;
const MOST_DAMAGED_SHARE = 0.05;

/** One failure may be a reboot or a cut. After that a trial is rare, since each costs seconds of data. */
const RETRIAL_MS = { second: 1000, third: 3_600_000, longest: 86_400_000 };
/** A rate that has held for this long wipes out earlier failures. */
const PROVEN_MS = 60_000;
const REFUSED_RETRY_MS = { first: 2000, longest: 3_600_000 };

const qualityFrom = (sinceMs: number, wasPoor = false): Quality => ({
  sinceMs,
  whole: 0,
  damaged: 0,
  wasPoor,
});

/** Raises the rate of the receiver's port, unsaved, and takes it down again if the line cannot carry it. */
export class BaudRaiser implements Timed {
  private state: State = { name: 'pending', retryMs: -Infinity };
  private lowerBaud = FACTORY_BAUD;
  private refusals = 0;
  private failedTrials = 0;
  private retreats = 0;
  private triedMs = -Infinity;

  constructor(
    private readonly wantedBaud: number,
    private readonly parts: RaiserParts,
  ) {
    parts.contact.raisedBaud = wantedBaud;
  }

  get status(): BaudRaise {
    const { name } = this.state;
    const hasFallenBack = name === 'retreating' && this.failedTrials > 1;
    const state = name === 'trial' || name === 'retreating' ? 'pending' : name;
    return { wantedBaud: this.wantedBaud, state: hasFallenBack ? 'fell-back' : state };
  }

  /** The search for the baud rate must wait meanwhile. */
  get isBusy(): boolean {
    return this.nextDueMs() < Infinity;
  }

  get wanted(): { readonly baud: number; readonly atMs: number } | null {
    const { state, wantedBaud: baud } = this;
    if ((this.parts.contact.baud ?? Infinity) >= baud) return null;
    if ('retryMs' in state) return { baud, atMs: state.retryMs };
    return state.name === 'raised' ? { baud, atMs: -Infinity } : null;
  }

  ruleOut(reason: string): void {
    if (this.state.name !== 'impossible')
      this.say('warning', `The port is not raised to ${this.wantedBaud} baud: ${reason}.`);
    this.state = { name: 'impossible' };
  }

  /** The receiver has answered at the port's present rate. */
  noteAnswer(nowMs: number): void {
    const { baud } = this.parts.contact;
    const { name } = this.state;
    if (baud === null) return this.ruleOut('the converter behind a network link would stay at its own rate');
    if (baud < this.wantedBaud || (name !== 'trial' && name !== 'pending')) return;
    if (name === 'trial')
      this.say('info', `Raised the port from ${this.lowerBaud} to ${baud} baud, unsaved.`);
    this.state = { name: 'raised', quality: qualityFrom(nowMs) };
    this.refusals = 0;
  }

  /** Takes the outcome of `$JBAUD`. Silence is no refusal: the reply may have come at the new rate. */
  noteAsked(outcome: ExchangeOutcome, nowMs: number): void {
    const { contact } = this.parts;
    if (outcome.kind === 'not-sent' || this.state.name === 'impossible') return;
    if (outcome.kind === 'answered' && fieldsOf(outcome.lines, '$>JBAUD') === undefined) {
      const retryMs = nowMs + backOffMs(++this.refusals, 2, REFUSED_RETRY_MS.first, REFUSED_RETRY_MS.longest);
      if (this.refusals === 2)
        this.say('warning', `The receiver refuses ${this.wantedBaud} baud, and stays at ${contact.baud}.`);
      this.state = { name: this.refusals < 2 ? 'pending' : 'refused', retryMs };
      return;
    }
    this.lowerBaud = contact.restartBaud = contact.baud ?? FACTORY_BAUD;
    this.state = { name: 'trial', dueMs: nowMs + TRIAL_MS };
    this.retreats = 0;
    this.triedMs = nowMs;
    contact.follow(this.wantedBaud, nowMs);
  }

  /** Judges the line by each message. A restart makes one window poor, but not two. */
  see(isWhole: boolean, nowMs: number): void {
    const { state } = this;
    if (this.parts.contact.baud !== this.wantedBaud) return;
    if (state.name === 'fell-back' && isWhole && this.retreats < MOST_RETREATS) return this.retreat(nowMs);
    if (state.name !== 'raised') return;
    state.quality[isWhole ? 'whole' : 'damaged']++;
    const { sinceMs, whole, damaged, wasPoor } = state.quality;
    if (nowMs - sinceMs < QUALITY_WINDOW_MS) return;
    const isPoor = Math.min(whole, damaged) >= LEAST_MESSAGES && damaged > whole * MOST_DAMAGED_SHARE;
    this.state = { name: 'raised', quality: qualityFrom(nowMs, isPoor) };
    if (nowMs - this.triedMs > PROVEN_MS) this.failedTrials = 0;
    if (isPoor && wasPoor && this.lowerBaud < this.wantedBaud) this.fail(nowMs);
  }

  nextDueMs(): number {
    return 'dueMs' in this.state ? this.state.dueMs : Infinity;
  }

  advance(nowMs: number): void {
    const { state, failedTrials } = this;
    if (nowMs < this.nextDueMs()) return;
    if (state.name !== 'retreating') return this.fail(nowMs);
    if (state.writesLeft > 0) {
      this.state = { ...state, writesLeft: state.writesLeft - 1, dueMs: nowMs + RETREAT_SPACING_MS };
      return this.parts.writeBlind(`$JBAUD,${this.lowerBaud}`, nowMs);
    }
    const waitMs = backOffMs(failedTrials, 2, RETRIAL_MS.third, RETRIAL_MS.longest) || RETRIAL_MS.second;
    this.state = { name: failedTrials < 2 ? 'pending' : 'fell-back', retryMs: nowMs + waitMs };
    this.parts.contact.follow(this.lowerBaud, nowMs);
  }

  private fail(nowMs: number): void {
    if (++this.failedTrials === 2)
      this.say(
        'warning',
        `The line does not carry ${this.wantedBaud} baud: going back to ${this.lowerBaud}. If no data follows, switch the receiver off and on.`,
      );
    this.retreat(nowMs);
  }

  private retreat(nowMs: number): void {
    this.retreats++;
    this.state = { name: 'retreating', writesLeft: RETREAT_WRITES, dueMs: nowMs };
  }

  private say(level: Notice['level'], text: string): void {
    this.parts.notify({ level, topic: 'receiver baud raise', text });
  }
}

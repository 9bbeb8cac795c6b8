import type { Timed } from '../../support/timed.js';
import type { Notice, Notify } from '../../support/notice.js';
import { checkedCommand } from '../commands/parse.js';
import { FACTORY_BAUD } from './baud.js';
import type { Contact } from './contact.js';
import type { Steps } from './steps.js';

export interface BaudRaise {
  readonly wantedBaud: number;
  /** `fell-back`: the line did not carry the rate. `impossible`: the link is no serial port or is passive, or a user set the rate. */
  readonly state: 'pending' | 'raised' | 'fell-back' | 'refused' | 'impossible';
}

interface RaiserParts {
  readonly contact: Contact;
  /** Writes a line at once, after a line end that clears whatever the receiver has half read. */
  writeBlind(text: string): void;
  readonly notify: Notify;
}

const TRIAL_MS = 4000;
/** A poor line lets a short command through now and then. */
const RETREAT_WRITES = 8;
const RETREAT_SPACING_MS = 150;
/** A receiver that is heard at the raised rate, but never hears us there, is then used as it is. */
const MOST_RETREATS = 3;
const QUALITY_WINDOW_MS = 3000;
const LEAST_MESSAGES = 3;
const MOST_DAMAGED_SHARE = 0.05;

/** Raises the rate of the receiver's port, unsaved, and takes it down again if the line cannot carry it. */
export class BaudRaiser implements Timed {
  private state: BaudRaise['state'] = 'pending';
  private lowerBaud = FACTORY_BAUD;
  private dueMs = Infinity;
  private writesLeft = 0;
  private retreats = 0;
  private quality = { sinceMs: 0, whole: 0, damaged: 0, wasPoor: false };

  constructor(
    private readonly wantedBaud: number,
    private readonly parts: RaiserParts,
  ) {
    parts.contact.raisedBaud = wantedBaud;
  }

  get status(): BaudRaise {
    return { wantedBaud: this.wantedBaud, state: this.state };
  }

  /** The search for the baud rate must wait meanwhile. */
  get isBusy(): boolean {
    return this.dueMs < Infinity;
  }

  ruleOut(reason: string): void {
    if (this.state !== 'impossible')
      this.say('warning', `The port is not raised to ${this.wantedBaud} baud: ${reason}.`);
    this.state = 'impossible';
    this.dueMs = Infinity;
  }

  /** Call when the receiver has just answered. True when it has been told to change, and `follow` is due. */
  *ask(): Steps<boolean> {
    const { baud } = this.parts.contact;
    if (this.state !== 'pending' && this.state !== 'raised') return false;
    if (baud === null) {
      this.ruleOut('the converter behind a network link would stay at its own rate');
      return false;
    }
    if (baud >= this.wantedBaud) {
      if (this.isBusy) this.say('info', `Raised the port from ${this.lowerBaud} to ${baud} baud, unsaved.`);
      this.state = 'raised';
      this.dueMs = Infinity;
      return false;
    }
    // Silence is no refusal: the reply may have come at the new rate.
    if ((yield checkedCommand(`$JBAUD,${this.wantedBaud}`)).status !== 'refused') return true;
    this.state = 'refused';
    this.say('warning', `The receiver refuses ${this.wantedBaud} baud, and stays at ${baud}.`);
    return false;
  }

  follow(nowMs: number): void {
    const { contact } = this.parts;
    this.lowerBaud = contact.restartBaud = contact.baud ?? FACTORY_BAUD;
    this.state = 'pending';
    this.dueMs = nowMs + TRIAL_MS;
    this.quality = { sinceMs: nowMs, whole: 0, damaged: 0, wasPoor: false };
    contact.follow(this.wantedBaud, nowMs);
  }

  /** Judges the line by each message. A restart makes one window poor, but not two. */
  see(isWhole: boolean, nowMs: number): void {
    if (this.isBusy || this.parts.contact.baud !== this.wantedBaud) return;
    if (this.state === 'fell-back' && isWhole && this.retreats < MOST_RETREATS) return this.retreat(nowMs);
    if (this.state !== 'raised') return;
    this.quality[isWhole ? 'whole' : 'damaged']++;
    const { sinceMs, whole, damaged, wasPoor } = this.quality;
    if (nowMs - sinceMs < QUALITY_WINDOW_MS) return;
    const isPoor = Math.min(whole, damaged) >= LEAST_MESSAGES && damaged > whole * MOST_DAMAGED_SHARE;
    this.quality = { sinceMs: nowMs, whole: 0, damaged: 0, wasPoor: isPoor };
    if (isPoor && wasPoor && this.lowerBaud < this.wantedBaud) this.retreat(nowMs);
  }

  nextDueMs(): number {
    return this.dueMs;
  }

  advance(nowMs: number): void {
    if (nowMs < this.dueMs) return;
    if (this.state === 'pending') return this.retreat(nowMs);
    if (this.writesLeft-- > 0) {
      this.dueMs = nowMs + RETREAT_SPACING_MS;
      return this.parts.writeBlind(`$JBAUD,${this.lowerBaud}`);
    }
    this.dueMs = Infinity;
    this.parts.contact.follow(this.lowerBaud, nowMs);
  }

  private retreat(nowMs: number): void {
    if (this.retreats++ === 0)
      this.say(
        'warning',
        `The line does not carry ${this.wantedBaud} baud: going back to ${this.lowerBaud}. If no data follows, switch the receiver off and on.`,
      );
    this.state = 'fell-back';
    this.writesLeft = RETREAT_WRITES;
    this.dueMs = nowMs;
  }

  private say(level: Notice['level'], text: string): void {
    this.parts.notify({ level, topic: 'receiver baud raise', text });
  }
}

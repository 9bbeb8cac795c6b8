import type { Timed } from '../../support/timed.js';
import type { Notify } from '../../support/notice.js';
import type { ReceiverPort } from '../port.js';
import { FACTORY_BAUD } from '../baud.js';

interface ContactEvents {
  /** Something intelligible has come, for the first time or after a gap. */
  onGained(nowMs: number): void;
  onLost(nowMs: number): void;
  onRetune(baud: number, nowMs: number): void;
  /** False while a change of rate would cut off a reply. */
  mayRetune(): boolean;
  readonly notify: Notify;
}

/** Longer than the period of the slowest usual output, 0.2 Hz. */
export const LONG_SILENCE_MS = 6000;
/** How long a port takes to change its rate. Until then, what arrives belongs to the old one. */
export const SETTLE_MS = 80;
/** Long enough to hear a 1 Hz sentence whole. */
const LISTEN_MS = 1250;
/** Long enough for the answer to a question on a silent line. */
const ASK_MS = 600;
const NOISE_PATIENCE_MS = 2500;
/** More bytes than a usual message has. The parser holds far more before it reports endless noise. */
const NOISE_BYTES = 512;
const LONGEST_USUAL_BYTES = 100;
const BUSY_RETRY_MS = 100;
const LIKELIEST_FIRST = [FACTORY_BAUD, 115_200, 9600, 38_400, 57_600, 4800];

/** Knows whether the receiver is being heard, and searches for its baud rate while it is not. */
export class Contact implements Timed {
  isHeard = false;
  /** The rate of a serial port now. */
  baud: number | null = null;
  /** The rate that was given, when the receiver was last found at another. */
  missedBaud: number | null = null;
  /** What has come in place of messages, once the search has lasted a while. */
  unheard: 'silence' | 'noise' | null = null;
  /** How long the receiver may say nothing before contact counts as lost. */
  quietLimitMs = LONG_SILENCE_MS;

  /** A rate that we give the receiver ourselves, and the one to which a restart then takes it back. */
  raisedBaud: number | null = null;
  restartBaud: number | null = null;

  private isUp = false;
  private canAsk = false;
  private givenBaud: number | null = null;
  /** The rate that was given or that last worked. The search returns to it after every other rate. */
  private homeBaud: number | null = null;
  private turn = 0;
  private lastHeardMs = 0;
  private lastNoiseMs = -Infinity;
  private bytesSinceMessage = 0;
  private tunedMs = -Infinity;
  private stayUntilMs = Infinity;
  private unheardAtMs = Infinity;

  constructor(private readonly events: ContactEvents) {}

  /** The port is at a rate that the search is only trying. */
  get isAway(): boolean {
    return !this.isHeard && this.baud !== null && this.baud !== (this.homeBaud ?? FACTORY_BAUD);
  }

  /** A message has come just now, where `isHeard` allows for seconds of silence. */
  isTalking(nowMs: number): boolean {
    return this.isHeard && nowMs - this.lastHeardMs <= LISTEN_MS;
  }

  linkUp({ serial }: ReceiverPort, canAsk: boolean, nowMs: number): void {
    this.isUp = true;
    this.canAsk = canAsk;
    this.baud = serial?.baud ?? null;
    if (serial?.baudWasGiven) this.givenBaud ??= serial.baud;
    this.homeBaud = serial === null ? null : (this.homeBaud ?? this.givenBaud);
    this.lastHeardMs = nowMs;
    this.beginSearch(nowMs);
    if (this.homeBaud === null) this.stayUntilMs = this.baud === null ? Infinity : nowMs + LISTEN_MS;
    else if (this.baud !== this.homeBaud) this.retune(this.homeBaud, nowMs);
  }

  linkDown(): void {
    this.isUp = this.isHeard = false;
    this.bytesSinceMessage = 0;
  }

  /** A whole message has come. */
  hear(nowMs: number): void {
    this.lastHeardMs = nowMs;
    this.bytesSinceMessage = 0;
    if (!this.isHeard && this.isUp && nowMs >= this.tunedMs + SETTLE_MS) this.gain(nowMs);
  }

  /** Bytes have come, which may or may not complete a message. */
  hearBytes(count: number, nowMs: number): void {
    if (this.bytesSinceMessage > NOISE_BYTES) this.hearNoise(nowMs);
    this.bytesSinceMessage += count;
  }

  hearNoise(nowMs: number): void {
    this.lastNoiseMs = nowMs;
  }

  /** Goes where the receiver has just been told to go. */
  follow(baud: number, nowMs: number): void {
    if (this.baud === null || this.baud === baud) return;
    this.homeBaud = baud;
    this.beginSearch(nowMs);
    this.retune(baud, nowMs);
  }

  nextDueMs(): number {
    if (this.isHeard) return this.lastHeardMs + this.quietLimitMs;
    return this.isUp ? Math.min(this.unheardAtMs, this.retuneAtMs()) : Infinity;
  }

  advance(nowMs: number): void {
    if (nowMs < this.nextDueMs()) return;
    if (this.isHeard) {
      this.beginSearch(nowMs);
      this.unheardAtMs = nowMs + LISTEN_MS;
      if (this.isRaised) this.stayUntilMs = nowMs + ASK_MS;
      this.events.onLost(nowMs);
    }
    if (nowMs >= this.unheardAtMs) this.noteUnheard();
    if (nowMs < this.retuneAtMs()) return;
    if (this.events.mayRetune()) {
      this.tryNextRate(nowMs);
    } else {
      this.lastNoiseMs = -Infinity;
      this.stayUntilMs = nowMs + BUSY_RETRY_MS;
    }
  }

  private get isRaised(): boolean {
    return this.restartBaud !== null && this.homeBaud === this.raisedBaud;
  }

  private beginSearch(nowMs: number): void {
    this.isHeard = false;
    this.turn = 0;
    this.tunedMs = this.lastNoiseMs = -Infinity;
    this.unheardAtMs = Math.max(this.lastHeardMs + LONG_SILENCE_MS, nowMs + LISTEN_MS);
    this.stayUntilMs = this.baud === null ? Infinity : this.unheardAtMs;
  }

  private retuneAtMs(): number {
    if (this.baud === null || this.lastNoiseMs < Math.max(this.tunedMs + SETTLE_MS, this.lastHeardMs))
      return this.stayUntilMs;
    // Noise means that something talks: leave the first rate early, and listen to the others in full.
    if (this.turn === 0) return Math.min(this.stayUntilMs, this.lastHeardMs + NOISE_PATIENCE_MS);
    return Math.max(this.stayUntilMs, this.tunedMs + LISTEN_MS);
  }

  private tryNextRate(nowMs: number): void {
    const rates = this.ratesToTry();
    const baud = rates[this.turn++ % rates.length] ?? 0;
    const isQuickLook = this.canAsk && baud !== (this.homeBaud ?? FACTORY_BAUD);
    // Rounds differ in length, so that they cannot keep missing a slow output.
    const extraMs = (Math.floor(this.turn / rates.length) % 3) * 70;
    this.stayUntilMs = nowMs + (isQuickLook ? ASK_MS : LISTEN_MS + extraMs);
    this.retune(baud, nowMs);
  }

  private ratesToTry(): number[] {
    const home = this.homeBaud ?? FACTORY_BAUD;
    const others = [...new Set([this.givenBaud ?? home, ...LIKELIEST_FIRST])].filter((baud) => baud !== home);
    const { restartBaud } = this;
    if (this.isRaised && restartBaud !== null)
      return others.filter((baud) => baud !== restartBaud).flatMap((baud) => [restartBaud, home, baud]);
    return this.homeBaud === null ? [...others, home] : others.flatMap((baud) => [baud, home]);
  }

  private retune(baud: number, nowMs: number): void {
    this.baud = baud;
    this.tunedMs = nowMs;
    this.bytesSinceMessage = 0;
    this.events.onRetune(baud, nowMs);
  }

  private noteUnheard(): void {
    this.unheardAtMs = Infinity;
    this.unheard =
      this.lastNoiseMs > this.lastHeardMs || this.bytesSinceMessage > LONGEST_USUAL_BYTES
        ? 'noise'
        : 'silence';
  }

  private gain(nowMs: number): void {
    const { baud, givenBaud, events } = this;
    this.isHeard = true;
    this.homeBaud = baud;
    this.missedBaud = baud === givenBaud || baud === this.raisedBaud ? null : givenBaud;
    if (this.unheard !== null)
      events.notify({ level: 'info', topic: 'receiver contact', text: 'The receiver is being heard.' });
    this.unheard = null;
    if (baud !== null)
      events.notify({ level: 'info', topic: 'receiver baud', text: `The receiver is at ${baud} baud.` });
    events.onGained(nowMs);
  }
}

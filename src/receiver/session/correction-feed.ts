import type { Timed } from '../../support/timed.js';
import { transferMs } from '../baud.js';
import { CommandGuard } from '../corrections/command-guard.js';
import type { CorrectionFormat } from '../corrections/format.js';
import type { CorrectionLinkState } from '../corrections/link-state.js';
import { DelayWatch, describesStation } from '../corrections/rtcm3.js';
import { createSplitter, type Splitter } from '../corrections/splitter.js';
import type { CorrectionSource, SourceState } from './correction-source.js';

/** `late`: the network held it up. `stale`: it waited too long for the port. `commandLike`: it held a command's text. */
type Drop = 'late' | 'stale' | 'commandLike';

/** Plain data. Counts are of RTCM 3 frames, or of pieces of the other formats. Times are monotonic. */
export interface FeedStatus {
  readonly format: CorrectionFormat;
  readonly link: CorrectionLinkState;
  readonly sourceState: SourceState;
  readonly kindInUse: string | null;
  readonly lacksSubscription: boolean;
  /** The rate of the receiver's port; null where that is no limit. */
  readonly baud: number | null;
  readonly receivedBytes: number;
  readonly passed: number;
  readonly dropped: Readonly<Record<Drop, number>>;
  /** Since when bytes have come that make no corrections of the format. */
  readonly unreadableSinceMs: number | null;
  /** When corrections last came that were sound and in time. */
  readonly usableMs: number | null;
  readonly lateMs: number | null;
  /** Since when the receiver has been given corrections without a long break. */
  readonly passingSinceMs: number | null;
  readonly passedMs: number | null;
  /** How many times as much has come, over the last seconds, as the port carries. */
  readonly portLoad: number;
}

/** The line to the receiver, which corrections share with commands. */
export interface SharedLine {
  /** The rate of the receiver's port; null where that is no limit. */
  readonly portBaud: number | null;
  readonly isCommandOnWire: boolean;
  readonly sentCount: number;
  /** From when a command waits for nothing but the line. */
  readonly wantsLineAtMs: number;
  /** Writes data that fills the line until then. */
  writeData(bytes: Uint8Array, untilMs: number): void;
  /** What is wanted of the receiver has changed. */
  wake(nowMs: number): void;
}

interface Waiting {
  readonly bytes: Uint8Array;
  readonly staleAtMs: number;
}

const LONGEST_WAIT_MS = 1500;
const LONGEST_STATION_WAIT_MS = 10_000;
const MOST_WAITING_BYTES = 16_384;
/** Two clocks never quite agree, and no backlog may grow in a driver or converter, where we cannot drop it. */
const PORT_SHARE = 0.95;
/** Keeps the wire busy in spite of a late timer. */
const WRITE_AHEAD_MS = 20;
/** How long corrections may go on while a command waits. */
const TURN_MS = 250;
/** Where frames are unknown, a pause is the best sign that a message has ended. */
const UNFRAMED_PAUSE_MS = 50;
const BREAK_MS = 15_000;
const LOAD_WINDOW_MS = 10_000;

/** Passes corrections to the receiver, at the rate of its port and in turn with commands. */
export class CorrectionFeed implements Timed {
  private splitter: Splitter;
  private delays = new DelayWatch();
  private readonly guard = new CommandGuard();
  private readonly waiting: Waiting[] = [];
  private waitingBytes = 0;
  private wireFreeMs = -Infinity;
  private turn = { commandsSent: -1, endsMs: -Infinity };
  private load = { sinceMs: -Infinity, wireMs: 0 };
  private readonly facts: { -readonly [Key in keyof FeedStatus]: FeedStatus[Key] };

  constructor(
    private readonly format: CorrectionFormat,
    private readonly source: CorrectionSource,
    private readonly line: SharedLine,
  ) {
    this.splitter = createSplitter(format);
    this.facts = {
      format,
      link: { state: 'connecting' },
      sourceState: 'unasked',
      kindInUse: null,
      lacksSubscription: false,
      baud: null,
      receivedBytes: 0,
      passed: 0,
      dropped: { late: 0, stale: 0, commandLike: 0 },
      unreadableSinceMs: null,
      usableMs: null,
      lateMs: null,
      passingSinceMs: null,
      passedMs: null,
      portLoad: 0,
    };
  }

  status(): FeedStatus {
    return {
      ...this.facts,
      sourceState: this.source.state,
      kindInUse: this.source.kindInUse,
      lacksSubscription: this.source.lacksSubscription,
      baud: this.line.portBaud,
    };
  }

  noteLink(link: CorrectionLinkState): void {
    this.facts.link = link;
    if (link.state !== 'failed') return;
    // The next connection begins with no half frame, and perhaps with another base.
    this.splitter = createSplitter(this.format);
    this.delays = new DelayWatch();
    this.facts.unreadableSinceMs = null;
  }

  push(bytes: Uint8Array, nowMs: number): void {
    const { facts } = this;
    const pieces = this.splitter.push(bytes);
    facts.receivedBytes += bytes.length;
    facts.unreadableSinceMs = pieces.length > 0 ? null : (facts.unreadableSinceMs ?? nowMs);
    for (const piece of pieces) this.admit(piece, nowMs);
    this.advance(nowMs);
  }

  nextDueMs(): number {
    return Math.min(this.waiting[0]?.staleAtMs ?? Infinity, this.writeDueMs());
  }

  advance(nowMs: number): void {
    for (let first = this.waiting[0]; first !== undefined; first = this.waiting[0]) {
      const isStale = nowMs >= first.staleAtMs || this.waitingBytes > MOST_WAITING_BYTES;
      if (!isStale && nowMs < this.writeDueMs()) return;
      this.waiting.shift();
      this.waitingBytes -= first.bytes.length;
      if (isStale) this.drop('stale');
      else if (this.guard.admits(first.bytes)) this.write(first.bytes, nowMs);
      else this.drop('commandLike');
    }
  }

  private admit(bytes: Uint8Array, nowMs: number): void {
    const isFrame = this.format === 'rtcm3';
    if (isFrame && this.delays.isLate(bytes, nowMs)) {
      this.facts.lateMs = nowMs;
      return this.drop('late');
    }
    const isLasting = isFrame && describesStation(bytes);
    // Where the base stands corrects nothing by itself.
    if (!isLasting) {
      this.facts.usableMs = nowMs;
      if (this.source.want(nowMs)) this.line.wake(nowMs);
    }
    this.waiting.push({ bytes, staleAtMs: nowMs + (isLasting ? LONGEST_STATION_WAIT_MS : LONGEST_WAIT_MS) });
    this.waitingBytes += bytes.length;
    if (nowMs >= this.load.sinceMs + LOAD_WINDOW_MS) {
      this.facts.portLoad = this.load.wireMs / (nowMs - this.load.sinceMs);
      this.load = { sinceMs: nowMs, wireMs: 0 };
    }
    this.load.wireMs += this.wireMs(bytes);
  }

  private writeDueMs(): number {
    const { line } = this;
    // The receiver may answer a chance `$` in the data, which must not pass for the reply to a command.
    if (this.waiting.length === 0 || line.isCommandOnWire) return Infinity;
    const { state } = this.source;
    // The manual lets RTK work whatever the source, so a port that is not the source is still worth feeding.
    if (state === 'unasked' || state === 'overridden') return Infinity;
    const hasHadTurn = this.turn.commandsSent === line.sentCount && this.wireFreeMs >= this.turn.endsMs;
    return hasHadTurn && this.wireFreeMs >= line.wantsLineAtMs
      ? Infinity
      : Math.max(0, this.wireFreeMs - WRITE_AHEAD_MS);
  }

  private write(bytes: Uint8Array, nowMs: number): void {
    const { facts, line } = this;
    if (nowMs < line.wantsLineAtMs || this.turn.commandsSent !== line.sentCount)
      this.turn = { commandsSent: line.sentCount, endsMs: nowMs + TURN_MS };
    this.wireFreeMs = Math.max(this.wireFreeMs, nowMs) + this.wireMs(bytes);
    line.writeData(bytes, this.wireFreeMs + (this.format === 'rtcm3' ? 0 : UNFRAMED_PAUSE_MS));
    if (nowMs - (facts.passedMs ?? -Infinity) > BREAK_MS) facts.passingSinceMs = nowMs;
    facts.passedMs = nowMs;
    facts.passed++;
  }

  private wireMs(bytes: Uint8Array): number {
    return transferMs(bytes.length, this.line.portBaud) / PORT_SHARE;
  }

  private drop(cause: Drop): void {
    const { dropped } = this.facts;
    this.facts.dropped = { ...dropped, [cause]: dropped[cause] + 1 };
  }
}

import { formatSlcanLine } from '../../formats/slcan.js';
import type { CanFrame } from '../../n2k/frame.js';
import type { Timed } from '../../support/timed.js';
import { BegunPackets, frameNumberOf, isFastPacket } from './begun-packets.js';
import { BUS_MS_PER_FRAME, Pace, serialLineMs } from './pace.js';
import { rollCall } from './roll-call.js';

/** Enough to keep the adapter busy between the sender's tries, and few enough not to hold up an urgent frame. */
const MOST_WAITING = 8;
const FIRST_ANSWER_MS = 100;
const ANSWER_MS = 500;
const SHORTEST_RETRY_MS = 1;
const LONGEST_RETRY_MS = 250;
/** No live bus keeps a frame waiting for so long. */
const STUCK_MS = 750;
/** An FTDI chip holds each answer back for up to 16 ms, which one frame at a time could not keep up with. */
const SLOW_ANSWER_MS = 6;
const SLOWEST_ANSWER_MS = 16;
const ANSWERS_AVERAGED = 16;
const FEWEST_BUFFERS = 3;
const LINE_BYTES = 27;
/** Leaves time for a frame of others between two of ours, and for the news of a burst to reach us. */
const CAREFUL_MS_PER_FRAME = 2;
const CAREFUL_BURST = 2;
const LAWICEL_BUFFERS = 8;

export interface SlcanOptions {
  readonly isNode: boolean;
  /** Given only for an adapter behind a real serial line. */
  readonly baud: number | null;
}

interface OutboxEvents {
  write(text: string): boolean;
  onTaken(wasStuck: boolean, nowMs: number): void;
  onStuck(): void;
}

/**
 * Gets frames into an adapter's small buffer, whole and in order. Where the adapter answers, a frame is written
 * once the one before was taken, as it could otherwise overtake a refused one. Where it does not, they are paced.
 * One that answers slowly gets several at a time, and a fast packet in which that breaks the order is sent anew.
 */
export class SlcanOutbox implements Timed {
  /** The adapter has refused a frame for so long that the bus must be dead. */
  isStuck = false;
  private answers: 'unknown' | 'given' | 'none' = 'unknown';
  private waiting: CanFrame[] = [];
  private unanswered: CanFrame[] = [];
  private refused: CanFrame[] = [];
  private readonly begun = new BegunPackets();
  /** The identifiers of the fast packets in which, in this turn, a frame overtook a refused one. */
  private readonly brokenIds = new Set<number>();
  /** Broken packets from their start. They go last and one frame a turn, so they delay nothing and stay whole. */
  private repeats: CanFrame[] = [];
  private writtenMs = 0;
  private notBeforeMs = -Infinity;
  private refusedSinceMs: number | null = null;
  private usualAnswerMs = 0;
  private readonly pace: Pace;
  /** Of the paced frames that the adapter may still hold. */
  private recentIds: number[] = [];

  constructor(
    private readonly options: SlcanOptions,
    private readonly events: OutboxEvents,
  ) {
    const lineMs = options.baud === null ? 0 : serialLineMs(LINE_BYTES, options.baud);
    this.pace = options.isNode
      ? new Pace(Math.max(CAREFUL_MS_PER_FRAME, lineMs), CAREFUL_BURST)
      : new Pace(Math.max(BUS_MS_PER_FRAME, lineMs), LAWICEL_BUFFERS);
  }

  get isEmpty(): boolean {
    return this.waiting.length + this.repeats.length + this.unanswered.length === 0;
  }

  add(frame: CanFrame, nowMs: number): boolean {
    if (this.isStuck || this.waiting.length >= MOST_WAITING) return false;
    const lastRepeat = this.repeats.findLast(({ id }) => id === frame.id);
    if (lastRepeat === undefined) this.waiting.push(frame);
    else if (frameNumberOf(frame) > frameNumberOf(lastRepeat)) this.repeats.push(frame);
    else return false;
    this.writeDue(nowMs);
    return true;
  }

  noteAnswer(isTaken: boolean, nowMs: number): void {
    const frame = this.unanswered.shift();
    if (frame === undefined) {
      if (this.answers !== 'none' || !isTaken) return;
      // It does answer, only late. The answers that are still on their way must pass first.
      this.answers = 'given';
      this.notBeforeMs = nowMs + FIRST_ANSWER_MS;
      return;
    }
    this.answers = 'given';
    const wasStuck = this.isStuck;
    if (isTaken) this.noteTaken(nowMs);
    const hasOvertaken = isTaken && this.refused.some(({ id }) => id === frame.id) && isFastPacket(frame);
    if (hasOvertaken) this.brokenIds.add(frame.id);
    if (hasOvertaken || !isTaken) this.refused.push(frame);
    else this.begun.noteSent(frame);
    if (this.unanswered.length === 0) this.finishTurn(nowMs);
    if (isTaken) this.events.onTaken(wasStuck, nowMs);
  }

  noteHeard({ id }: CanFrame, nowMs: number): void {
    // The lower identifier wins the bus.
    if (this.answers === 'none' && this.recentIds.some((own) => id < own)) this.pace.noteOvertaken(nowMs);
  }

  nextDueMs(): number {
    if (this.unanswered.length > 0)
      return this.writtenMs + (this.answers === 'given' ? ANSWER_MS : FIRST_ANSWER_MS);
    if (this.isEmpty) return Infinity;
    return Math.max(this.notBeforeMs, this.answers === 'none' ? this.pace.roomAtMs : -Infinity);
  }

  advance(nowMs: number): void {
    if (this.unanswered.length === 0) return this.writeDue(nowMs);
    if (nowMs < this.nextDueMs()) return;
    // Writing them again could put them on the bus twice.
    this.unanswered = [];
    this.answers = this.answers === 'given' ? 'unknown' : 'none';
    this.isStuck = false;
    this.refusedSinceMs = null;
    this.finishTurn(nowMs);
  }

  private noteTaken(nowMs: number): void {
    this.isStuck = false;
    this.refusedSinceMs = null;
    const answerMs = Math.min(SLOWEST_ANSWER_MS, nowMs - this.writtenMs);
    this.usualAnswerMs += (answerMs - this.usualAnswerMs) / ANSWERS_AVERAGED;
  }

  private finishTurn(nowMs: number): void {
    if (this.refused.length === 0) return this.writeDue(nowMs);
    this.waiting.unshift(...this.refused.splice(0));
    this.repeatBrokenPackets();
    this.usualAnswerMs = 0;
    const refusedForMs = nowMs - (this.refusedSinceMs ??= nowMs);
    this.notBeforeMs = nowMs + Math.min(LONGEST_RETRY_MS, Math.max(SHORTEST_RETRY_MS, refusedForMs / 4));
    if (this.isStuck || refusedForMs < STUCK_MS) return;
    this.isStuck = true;
    // A node's data would be stale when the bus returns, so something harmless feels for room instead.
    if (this.options.isNode) [this.waiting, this.repeats] = [[rollCall()], []];
    this.events.onStuck();
  }

  private repeatBrokenPackets(): void {
    for (const brokenId of this.brokenIds) {
      const rest = this.waiting.filter(({ id }) => id === brokenId);
      this.waiting = this.waiting.filter(({ id }) => id !== brokenId);
      this.repeats.unshift(...this.begun.framesBefore(rest[0]!), ...rest);
    }
    this.brokenIds.clear();
  }

  private writeDue(nowMs: number): void {
    while (this.unanswered.length === 0 && nowMs >= this.nextDueMs()) {
      const isSlow = this.answers === 'given' && this.usualAnswerMs > SLOW_ANSWER_MS;
      const frames = [...this.waiting, ...this.repeats.slice(0, 1)].slice(0, isSlow ? FEWEST_BUFFERS : 1);
      if (!this.events.write(frames.map(formatSlcanLine).join(''))) {
        this.notBeforeMs = nowMs + SHORTEST_RETRY_MS;
        return;
      }
      if (this.waiting.splice(0, frames.length).length < frames.length) this.repeats.shift();
      this.writtenMs = nowMs;
      if (this.answers === 'none') {
        this.pace.noteSent(nowMs);
        this.recentIds = [...this.recentIds, frames[0]!.id].slice(-FEWEST_BUFFERS);
      } else {
        this.unanswered = frames;
      }
    }
  }
}

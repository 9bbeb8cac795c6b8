import type { Timed } from '../../support/timed.js';
import type { ReceiverMessage } from '../message.js';
import { arrivalKeyOfMessage, comesInParts } from '../plan/outputs.js';
import { BEHIND_MS, IDLE_MS, type LinkTiming } from '../link-timing.js';

interface MeasuredOutput {
  readonly count: number;
  readonly hz: number;
  /** Its rate since it began, if that was within the window. */
  readonly peakHz: number;
  readonly talker: string;
}

/** What the receiver made in about a second of its own time. A stall moves it as a whole, and changes no rate. */
export interface RateWindow {
  /** On the scale of `LinkTiming.streamMs`. */
  readonly startMs: number;
  readonly durationMs: number;
  /** False for an early look, while the data falls behind so fast that the end is not worth waiting for. */
  readonly isWhole: boolean;
  /** By arrival key. */
  readonly outputs: ReadonlyMap<string, MeasuredOutput>;
  /** How long it took to arrive. */
  readonly arrivalMs: number;
  /** Without replies, and with them. */
  readonly madeBytes: number;
  readonly arrivedBytes: number;
  /** The line fell silent for longer than a message takes. */
  readonly hasPause: boolean;
  /** Nothing was damaged. */
  readonly isClean: boolean;
}

interface Tally {
  readonly startMs: number;
  readonly openedMs: number;
  readonly outputs: Map<string, { count: number; readonly firstMs: number; readonly talker: string }>;
  /** Those of the timing when it began. */
  readonly hasClock: boolean;
  readonly gainedMs: number;
  /** The delay at which the next early look is due. */
  lookAtDelayMs: number;
  madeBytes: number;
  arrivedBytes: number;
  hasPause: boolean;
  isClean: boolean;
}

/** A little under a second, so that jitter does not add an epoch. */
const WINDOW_MS = 960;
const LOOK_AFTER_GROWTH_MS = 200;
const MOST_GAIN_MS = 100;

/** Measures the rate of each output, and how full the port is. */
export class RateMeter implements Timed {
  private tally: Tally | null = null;
  private lastKey = '';
  private seenMs = -Infinity;

  constructor(
    private readonly timing: LinkTiming,
    private readonly onWindow: (window: RateWindow, nowMs: number) => void,
  ) {}

  /** The arrival key of a message that begins a measurement; null for a further part of one. */
  see(message: ReceiverMessage, bytes: number, nowMs: number): string | null {
    if (this.tally !== null && nowMs - this.seenMs > IDLE_MS) this.tally.hasPause = true;
    this.seenMs = nowMs;
    const tally = this.current(nowMs);
    tally.arrivedBytes += bytes;
    if (message.type === 'reply') return null;
    tally.madeBytes += bytes;
    const key = arrivalKeyOfMessage(message);
    const isFurtherPart =
      message.type === 'GSV' ? message.sentenceNumber !== 1 : key === this.lastKey && comesInParts(key);
    this.lastKey = key;
    if (isFurtherPart) return null;
    const output = tally.outputs.get(key);
    if (output !== undefined) output.count++;
    else
      tally.outputs.set(key, {
        count: 1,
        firstMs: this.timing.streamMs(nowMs),
        talker: 'talker' in message ? message.talker : 'GP',
      });
    return key;
  }

  noteDiscarded(bytes: number, isDamage: boolean): void {
    if (this.tally === null) return;
    this.tally.madeBytes += bytes;
    this.tally.arrivedBytes += bytes;
    if (isDamage) this.tally.isClean = false;
  }

  /** Drops what was counted across a gap. */
  restart(): void {
    this.tally = null;
  }

  nextDueMs(): number {
    return this.tally === null || this.timing.hasClock ? Infinity : this.tally.startMs + 1000;
  }

  advance(nowMs: number): void {
    if (nowMs >= this.nextDueMs()) this.current(nowMs);
  }

  private current(nowMs: number): Tally {
    const { timing } = this;
    const { hasClock, gainedMs } = timing;
    const streamMs = timing.streamMs(nowMs);
    // The burst after a stall that the timing could not follow would pass for higher rates.
    const isSound =
      this.tally?.hasClock === hasClock &&
      gainedMs - this.tally.gainedMs < MOST_GAIN_MS &&
      (hasClock || !timing.mayBeLate);
    const tally = isSound ? this.tally : null;
    if (tally !== null && streamMs - tally.startMs < WINDOW_MS) {
      if (timing.delayMs < Math.max(BEHIND_MS, tally.lookAtDelayMs) || streamMs <= tally.startMs)
        return tally;
      tally.lookAtDelayMs = timing.delayMs + LOOK_AFTER_GROWTH_MS;
      this.onWindow(windowOf(tally, streamMs, timing.tickMs, nowMs), nowMs);
      return tally;
    }
    const next: Tally = {
      startMs: streamMs,
      openedMs: nowMs,
      outputs: new Map(),
      hasClock,
      gainedMs,
      lookAtDelayMs: timing.delayMs + LOOK_AFTER_GROWTH_MS,
      madeBytes: 0,
      arrivedBytes: 0,
      hasPause: false,
      isClean: true,
    };
    this.tally = next;
    if (tally !== null) this.onWindow(windowOf(tally, streamMs, timing.tickMs, nowMs), nowMs);
    return next;
  }
}

function windowOf(tally: Tally, streamMs: number, tickMs: number, nowMs: number): RateWindow {
  const durationMs = streamMs - tally.startMs;
  const perSecond = (count: number): number => (count * 1000) / durationMs;
  return {
    startMs: tally.startMs,
    durationMs,
    isWhole: durationMs >= WINDOW_MS,
    outputs: new Map(
      [...tally.outputs].map(([key, { count, firstMs, talker }]) => {
        const sinceFirstHz = count < 3 ? 0 : (count * 1000) / (streamMs - firstMs + tickMs);
        return [
          key,
          { count, hz: perSecond(count), peakHz: Math.max(perSecond(count), sinceFirstHz), talker },
        ];
      }),
    ),
    arrivalMs: Math.max(1, nowMs - tally.openedMs),
    madeBytes: tally.madeBytes,
    arrivedBytes: tally.arrivedBytes,
    hasPause: tally.hasPause,
    isClean: tally.isClean,
  };
}

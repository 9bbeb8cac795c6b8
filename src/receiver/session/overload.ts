import type { Notify } from '../../support/notice.js';
import { bytesPerSecond, transferMs } from '../baud.js';
import { type Limits, portLoad } from '../plan/plan.js';
import { planRelief } from '../plan/relief.js';
import type { PortOutputs } from './port-outputs.js';
import type { RateWindow } from './rate-meter.js';
import { BEHIND_MS, IDLE_MS, type LinkTiming } from '../link-timing.js';

/** `draining`: the port is full only with a backlog, as after a stall or a relief. */
type Load =
  { readonly state: 'clear' } | { readonly state: 'overloaded' | 'draining'; readonly sinceMs: number };

const CLEAR: Load = { state: 'clear' };
const NO_EXCESS = { share: 0, untilMs: Infinity };
const EXCESS_MS = 600_000;
const TOO_FULL_SHARE = 0.95;
const KEPT_WINDOWS = 5;
const FEWEST_WINDOWS = 4;
const HELD_WINDOWS = 2;
/** More than these shares show that the baud rate is no limit, as on USB. */
const FULL_WINDOW = { least: 0.93, most: 1.15 };
const NEVER_IDLE = { least: 0.96, most: 1.05 };
/** One long message across the end of a window takes this much from it. */
const STILL_FULL_SHARE = 0.8;
const CATCHING_UP = 1.03;
const DATA_SHARE = 0.95;
const PLAIN_EXCESS = 1.1;
const FAR_BEHIND_MS = 1500;
/** By then every relief has taken effect, so the messages must be longer than we reckon. */
const UNRELIEVED_MS = 15_000;

function total(
  windows: readonly RateWindow[],
  key: 'arrivedBytes' | 'madeBytes' | 'arrivalMs' | 'durationMs',
): number {
  return windows.reduce((sum, window) => sum + window[key], 0);
}

/** Tells a port that is asked for more than it carries from one that only catches up, and makes room on it. */
export class OverloadWatch {
  /** What was last done to outputs of others, such as `GPGSV from 10 to 1 Hz`. */
  relief: readonly string[] = [];
  /** The share of the port that the outputs take beyond what is reckoned, and when to look at it again. */
  excess = NO_EXCESS;
  private load = CLEAR;
  private windows: readonly RateWindow[] = [];

  constructor(
    private readonly timing: LinkTiming,
    private readonly notify: Notify,
  ) {}

  get isBacklogged(): boolean {
    return this.load.state !== 'clear';
  }

  /** The port has not fallen idle for seconds. */
  isNeverIdle(baud: number | null, seconds = FEWEST_WINDOWS): boolean {
    const windows = this.windows.slice(-seconds);
    const share =
      total(windows, 'arrivedBytes') / total(windows, 'arrivalMs') / (bytesPerSecond(baud) / 1000);
    return windows.length === seconds && share >= NEVER_IDLE.least && share <= NEVER_IDLE.most;
  }

  /** The same, and neither because it catches up nor because of replies. */
  isSaturated(baud: number | null): boolean {
    const { windows } = this;
    const isCatchingUp = total(windows, 'durationMs') > CATCHING_UP * total(windows, 'arrivalMs');
    const isData = total(windows, 'madeBytes') >= DATA_SHARE * total(windows, 'arrivedBytes');
    return this.isNeverIdle(baud, KEPT_WINDOWS) && !isCatchingUp && isData;
  }

  /** The data falls ever further behind, and comes at just what a port of this rate carries. */
  isHeldTo(baud: number): boolean {
    const isLosing = ({ hasPause, durationMs, arrivalMs }: RateWindow): boolean =>
      !hasPause && arrivalMs > CATCHING_UP * durationMs;
    return (
      this.timing.delayMs >= BEHIND_MS &&
      this.isNeverIdle(baud, HELD_WINDOWS) &&
      this.windows.slice(-HELD_WINDOWS).every(isLosing)
    );
  }

  isOverloaded(baud: number | null): boolean {
    return this.load.state === 'overloaded' || this.isSaturated(baud);
  }

  /** `listedLoad` is the share of the port that the known outputs take. */
  judge(window: RateWindow, baud: number | null, listedLoad: () => number, nowMs: number): void {
    const { timing, load } = this;
    if (window.isWhole) this.windows = [...this.windows.slice(1 - KEPT_WINDOWS), window];
    const bytesPerMs = bytesPerSecond(baud) / 1000;
    const share = window.arrivedBytes / window.arrivalMs / bytesPerMs;
    const isFull = share >= FULL_WINDOW.least && share <= FULL_WINDOW.most;
    const isBehind = timing.delayMs >= BEHIND_MS;
    const isFallingBehind =
      isFull &&
      !window.hasPause &&
      isBehind &&
      window.madeBytes / window.durationMs > PLAIN_EXCESS * bytesPerMs;
    // Once the receiver's buffer is full, it drops messages and the delay grows no further.
    const isStuck =
      (isBehind || timing.replyWaitMs(nowMs) >= FAR_BEHIND_MS) &&
      (this.isSaturated(baud) || (this.isNeverIdle(baud) && listedLoad() > 1));
    const isDraining =
      load.state === 'clear'
        ? isFull && !window.hasPause && timing.delayMs >= FAR_BEHIND_MS
        : isFull || this.isNeverIdle(baud) || (isBehind && share >= STILL_FULL_SHARE && share < 1);
    const sinceMs = load.state === 'clear' ? nowMs : load.sinceMs;
    if (isFallingBehind || isStuck) this.load = { state: 'overloaded', sinceMs };
    else this.load = isDraining ? { state: 'draining', sinceMs } : CLEAR;
  }

  /** What arrives says nothing of the outputs' rates while the port may drop messages, or hold them up unseen. */
  mayMislead(window: RateWindow, baud: number | null, nowMs: number): boolean {
    const { timing } = this;
    if (this.isSaturated(baud)) return true;
    if (timing.hasClock) return this.isNeverIdle(baud) && timing.replyWaitMs(nowMs) >= FAR_BEHIND_MS;
    return this.isNeverIdle(baud) || transferMs(window.arrivedBytes - window.madeBytes, baud) > IDLE_MS / 2;
  }

  /** Messages may be longer than the plan reckons, as with many satellites. It then leaves room for the excess. */
  weigh(outputs: PortOutputs, limitsOf: () => Limits, nowMs: number): void {
    const { windows, excess } = this;
    const isSteady = outputs.all.every(({ writes }) => writes.atMs < (windows[0]?.startMs ?? 0));
    if (windows.length < KEPT_WINDOWS || !isSteady || outputs.survey.state !== 'known') return;
    const limits = limitsOf();
    const share =
      (1000 * total(windows, 'madeBytes')) / total(windows, 'durationMs') / bytesPerSecond(limits.baud);
    const unreckoned = share - portLoad(outputs.rates(), limits);
    if (share > TOO_FULL_SHARE && share <= NEVER_IDLE.most && unreckoned > excess.share + 0.02)
      this.excess = { share: unreckoned, untilMs: nowMs + EXCESS_MS };
    else if (nowMs >= excess.untilMs)
      this.excess = unreckoned > excess.share / 2 ? { ...excess, untilMs: nowMs + EXCESS_MS } : NO_EXCESS;
  }

  /** Other equipment may rely on what the port sends, so that is touched only while it overloads the port. */
  relieve(window: RateWindow, outputs: PortOutputs, limitsOf: () => Limits, nowMs: number): void {
    const { load } = this;
    if (load.state !== 'overloaded' || outputs.survey.state === 'none') return;
    if (this.timing.hasClock) outputs.adoptRaised(window, nowMs);
    // Without times, only a listing shows what somebody has turned on.
    else if (load.sinceMs === nowMs && portLoad(outputs.rates(), limitsOf()) <= 1) outputs.doubt(nowMs);
    const limits = limitsOf();
    const { baud } = limits;
    const reckoned =
      nowMs - load.sinceMs < UNRELIEVED_MS ? 1 : Math.min(1, portLoad(outputs.rates(), limits));
    const changes = [...planRelief({ ...limits, baud: baud && baud * reckoned })].map(([name, hz]) => {
      const output = outputs.get(name);
      const change = `${name} from ${limits.found.get(name)} to ${hz} Hz`;
      output.foundHz = hz;
      output.isRelieved = true;
      return change;
    });
    if (changes.length === 0) return;
    this.relief = changes;
    const text = `The port was asked for more than ${baud} baud carry, so its data fell behind. Slowed, unsaved: ${changes.join(', ')}.`;
    this.notify({ level: 'warning', topic: 'receiver overload', text });
  }

  /** What was measured no longer holds. */
  reset(): void {
    this.load = CLEAR;
    this.excess = NO_EXCESS;
    this.windows = [];
  }
}

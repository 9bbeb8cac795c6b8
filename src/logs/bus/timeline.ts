import { CLOCK_STEP_MS } from '../../formats/common/record.js';

/** A time that falls back by more than this is a stray, or the start of another recording. */
const DISORDER_MS = 1000;
/** So many such records in a row are a step of the clock. */
const MOST_STRAYS = 64;
/** At the end of a log two are enough, if they lie this far back. */
const FAR_BACK_MS = 60_000;
/** A longer silence is believed only when the next few records bear it out. */
const LEAP_MS = 2000;
const WITNESSES = 3;

/** When a record counts as having been on the bus. */
export interface LogTime {
  /** Since the start of the log, without the steps of its clock. It never falls. */
  readonly elapsedMs: number;
  /** By the log's own clock. It falls only at a step. */
  readonly clockMs: number;
  /** How far the clock stepped just before this record; usually 0. */
  readonly stepMs: number;
}

/** The time is null until the log has shown one. */
type Deliver = (time: LogTime | null) => void;

interface Held {
  readonly timeMs: number | null;
  readonly deliveries: Deliver[];
}

/**
 * The one reading of a bus log's clock. A record that is out of order, or has no time, adds no time, and neither
 * does a step of the logger's clock. Records come out in their order, but a doubtful one waits for those behind it.
 */
export class LogTimeline {
  private readonly held: Held[] = [];
  private latest: LogTime | null = null;
  /** What to subtract from the log's clock. Working each time out afresh lets no error add up. */
  private originMs = 0;

  /** The length of the log so far; null while it has shown no time. */
  get elapsedMs(): number | null {
    return this.latest?.elapsedMs ?? null;
  }

  /** Takes each frame or whole message that stands in the log. */
  add(timeMs: number | null, deliver: Deliver): void {
    this.held.push({ timeMs, deliveries: [deliver] });
    this.release(false);
  }

  /** For what the last record led to, such as the message that it completed. */
  follow(deliver: Deliver): void {
    const last = this.held.at(-1);
    if (last === undefined) deliver(this.latest);
    else last.deliveries.push(deliver);
  }

  end(): void {
    this.release(true);
  }

  private release(isAtEnd: boolean): void {
    for (let first = this.held[0]; first !== undefined; first = this.held[0]) {
      const time = this.timeOf(first.timeMs, isAtEnd);
      if (time === undefined) return;
      this.held.shift();
      this.latest = time;
      for (const deliver of first.deliveries) deliver(time);
    }
  }

  /** Of the first record that is held; undefined while it is in doubt. */
  private timeOf(timeMs: number | null, isAtEnd: boolean): LogTime | null | undefined {
    if (this.latest === null) {
      this.originMs = timeMs ?? 0;
      return timeMs === null ? null : { elapsedMs: 0, clockMs: timeMs, stepMs: 0 };
    }
    const { elapsedMs, clockMs } = this.latest;
    const verdict = timeMs === null ? 'stray' : this.judge(timeMs, clockMs, isAtEnd);
    if (verdict === 'in doubt') return undefined;
    if (timeMs === null || verdict === 'stray') return { elapsedMs, clockMs, stepMs: 0 };
    if (verdict === 'later')
      return { elapsedMs: Math.max(elapsedMs, timeMs - this.originMs), clockMs: timeMs, stepMs: 0 };
    this.originMs = timeMs - elapsedMs;
    return { elapsedMs, clockMs: timeMs, stepMs: timeMs - clockMs };
  }

  private judge(timeMs: number, clockMs: number, isAtEnd: boolean): 'later' | 'stray' | 'step' | 'in doubt' {
    const aheadMs = timeMs - clockMs;
    if (aheadMs >= -DISORDER_MS && aheadMs <= LEAP_MS) return aheadMs > 0 ? 'later' : 'stray';
    const needed = aheadMs > 0 ? WITNESSES : MOST_STRAYS;
    const witnesses = this.held.slice(1, 1 + needed);
    const beforeMs = aheadMs > 0 ? timeMs - DISORDER_MS : Infinity;
    const isOnOldClock = ({ timeMs: laterMs }: Held): boolean =>
      laterMs !== null && laterMs >= clockMs - DISORDER_MS && laterMs < beforeMs;
    if (witnesses.some(isOnOldClock)) return 'stray';
    if (witnesses.length < needed && !isAtEnd) return 'in doubt';
    if (aheadMs > 0) return aheadMs < CLOCK_STEP_MS ? 'later' : 'step';
    return witnesses.length === needed || (witnesses.length > 0 && -aheadMs > FAR_BACK_MS) ? 'step' : 'stray';
  }
}

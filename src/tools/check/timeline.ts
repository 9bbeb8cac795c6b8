import { type FaultKind, type ReportFault, warning } from './finding.js';
import { type Moment, secondsText } from './rule.js';

const CLOCK_STEP = warning('log', "The log's clock steps");
const DROPOUT = warning('gap', 'All devices fall silent at once: the logger or the bus dropped out');

/** A line that lies further back than this is not merely out of order. */
const MAX_DISORDER_MS = 5000;
/** So many such lines in a row are a step of the clock; fewer are strays from another clock. */
const MAX_STRAYS = 64;
/** After a longer silence another recording has begun, or the logger's clock was set. */
const LONGEST_SILENCE_MS = 600_000;
const SHORTEST_DROPOUT_MS = 750;
/** A silence is a dropout when the messages before it came this densely, without such pauses, from several devices. */
const RECENT_MESSAGES = 64;
const RECENT_MS = 5000;

/** Something in a log that waits for its time. */
export interface Entry {
  readonly timeMs: number | null;
  readonly position: number;
  readonly src: number;
  readonly wireTimeMs: number;
  deliver(moment: Moment): void;
}

/** Puts a log on a clock that never runs backwards, and cuts it into stretches that can be judged. */
export class Timeline {
  /** The time that the log covers, over all its stretches; null while it has shown no time. */
  elapsedMs: number | null = null;
  private nowMs = 0;
  private readonly strays: Entry[] = [];
  private readonly recent: { readonly src: number; readonly nowMs: number }[] = [];

  /** `onBreak` comes between two stretches. */
  constructor(
    private readonly report: ReportFault,
    private readonly onBreak: () => void,
  ) {}

  add(entry: Entry): void {
    const { timeMs } = entry;
    if (timeMs === null || this.elapsedMs === null || this.nowMs - timeMs <= MAX_DISORDER_MS) {
      this.flush();
      this.place(entry);
    } else if (this.strays.push(entry) > MAX_STRAYS) {
      const strays = this.strays.splice(0);
      this.step(strays[0]!, strays[0]!.timeMs!);
      for (const stray of strays) this.add(stray);
    }
  }

  flush(): void {
    while (this.strays.length > 0) this.place(this.strays.shift()!);
  }

  private place(entry: Entry): void {
    const { timeMs, src } = entry;
    if (timeMs === null) {
      if (this.elapsedMs === null) this.nowMs += entry.wireTimeMs;
    } else if (this.elapsedMs === null) {
      this.elapsedMs = 0;
      this.nowMs = timeMs;
    } else if (timeMs - this.nowMs > LONGEST_SILENCE_MS) {
      this.step(entry, timeMs);
    } else if (timeMs > this.nowMs) {
      const silentMs = timeMs - this.nowMs;
      const isDropout = silentMs >= SHORTEST_DROPOUT_MS && this.isUnusual(silentMs);
      this.elapsedMs += silentMs;
      this.nowMs = timeMs;
      if (isDropout) this.cut(DROPOUT, entry, `for ${secondsText(silentMs)}`);
    }
    if (this.recent.push({ src, nowMs: this.nowMs }) > RECENT_MESSAGES) this.recent.shift();
    entry.deliver(this.momentOf(entry));
  }

  private isUnusual(silentMs: number): boolean {
    const { recent } = this;
    const first = recent[0]!;
    return (
      recent.length === RECENT_MESSAGES &&
      this.nowMs - first.nowMs < RECENT_MS &&
      recent.some(({ src }) => src !== first.src) &&
      recent.every(({ nowMs }, index) => nowMs - (recent[index - 1] ?? first).nowMs < silentMs / 3)
    );
  }

  private step(entry: Entry, timeMs: number): void {
    const stepMs = timeMs - this.nowMs;
    this.nowMs = timeMs;
    this.cut(CLOCK_STEP, entry, `${stepMs < 0 ? 'back' : 'forward'} by ${secondsText(Math.abs(stepMs))}`);
  }

  private cut(kind: FaultKind, entry: Entry, detail: string): void {
    this.report(kind, { ...this.momentOf(entry), src: null, pgn: null }, detail);
    this.onBreak();
  }

  private momentOf({ position }: Entry): Moment {
    const atSeconds = this.elapsedMs === null ? null : Math.round(this.elapsedMs) / 1000;
    return { position, atSeconds, nowMs: this.nowMs };
  }
}

import { LogTimeline } from '../../logs/bus/timeline.js';
import type { CanFrame } from '../../n2k/frame.js';
import type { Cue } from './player.js';
import { FrameSelector, type Selection } from './selection.js';

/** The pause between the last frame of one pass and the first of the next, in the log's time. */
const LOOP_PAUSE_MS = 100;
/** A log without times is played at about half of what the bus can carry. */
const UNTIMED_STEP_MS = 1;
/** Time for the longest ISO transfer that began inside the window to finish. */
const OVERRUN_MS = 20_000;

export interface Pacing {
  readonly speed: number;
  readonly longestGapMs?: number | undefined;
}

/** Decides which frames of a log are sent and when, over any number of passes. */
export class CueSheet {
  private cues: Cue[] = [];
  private timeline = new LogTimeline();
  private selector: FrameSelector;
  private elapsedMs = 0;
  /** The time given to frames before the log's first time. */
  private untimedMs = 0;
  /** What to add to a time in this pass; null until it has a cue. */
  private shiftMs: number | null = null;
  private lastCueMs = -LOOP_PAUSE_MS;

  constructor(private readonly options: Selection & Pacing) {
    this.selector = new FrameSelector(options);
  }

  get passHasCues(): boolean {
    return this.shiftMs !== null;
  }

  /** Whether the rest of the log need not be read. */
  get isPastWindow(): boolean {
    return this.elapsedMs > (this.options.toMs ?? Infinity) + OVERRUN_MS;
  }

  /** Takes one record of the log: a frame, or the frames of a whole message. */
  add(record: CanFrame | CanFrame[], logTimeMs: number | null): void {
    this.timeline.add(logTimeMs, (time) => {
      for (const logFrame of Array.isArray(record) ? record : [record]) {
        if (time === null) this.untimedMs += UNTIMED_STEP_MS;
        this.elapsedMs = this.untimedMs + (time?.elapsedMs ?? 0);
        this.cue(logFrame);
      }
    });
  }

  /** The log has ended, which settles the frames whose times were in doubt. */
  endPass(): void {
    this.timeline.end();
  }

  /** The cues added since the last call. */
  take(): Cue[] {
    const { cues } = this;
    this.cues = [];
    return cues;
  }

  rewind(): void {
    this.endPass();
    this.timeline = new LogTimeline();
    this.selector = new FrameSelector(this.options);
    this.elapsedMs = this.untimedMs = 0;
    this.shiftMs = null;
  }

  private cue(logFrame: CanFrame): void {
    const frame = this.selector.select(logFrame, this.elapsedMs);
    if (frame === null) return;
    const { speed, longestGapMs = Infinity } = this.options;
    const shiftAfter = (pauseMs: number): number => this.lastCueMs + pauseMs - this.elapsedMs;
    this.shiftMs =
      this.shiftMs === null ? shiftAfter(LOOP_PAUSE_MS) : Math.min(this.shiftMs, shiftAfter(longestGapMs));
    this.lastCueMs = this.elapsedMs + this.shiftMs;
    this.cues.push({ frame, offsetMs: this.lastCueMs / speed });
  }
}

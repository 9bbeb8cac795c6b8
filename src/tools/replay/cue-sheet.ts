import type { CanFrame } from '../../n2k/frame.js';
import type { Cue } from './player.js';
import { FrameSelector, type Selection } from './selection.js';
import { Timeline } from './timeline.js';

/** The pause between the last frame of one pass and the first of the next, in the log's time. */
const LOOP_PAUSE_MS = 100;
/** Time for the longest ISO transfer that began inside the window to finish. */
const OVERRUN_MS = 20_000;

export interface Pacing {
  readonly speed: number;
  readonly longestGapMs?: number | undefined;
}

/** Decides which frames of a log are sent and when, over any number of passes. */
export class CueSheet {
  private cues: Cue[] = [];
  private timeline = new Timeline();
  private selector: FrameSelector;
  private elapsedMs = 0;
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

  add(logFrame: CanFrame, logTimeMs: number | null): void {
    this.elapsedMs = this.timeline.elapsedAt(logTimeMs);
    const frame = this.selector.select(logFrame, this.elapsedMs);
    if (frame === null) return;
    const { speed, longestGapMs = Infinity } = this.options;
    const shiftAfter = (pauseMs: number): number => this.lastCueMs + pauseMs - this.elapsedMs;
    this.shiftMs =
      this.shiftMs === null ? shiftAfter(LOOP_PAUSE_MS) : Math.min(this.shiftMs, shiftAfter(longestGapMs));
    this.lastCueMs = this.elapsedMs + this.shiftMs;
    this.cues.push({ frame, offsetMs: this.lastCueMs / speed });
  }

  /** The cues added since the last call. */
  take(): Cue[] {
    const { cues } = this;
    this.cues = [];
    return cues;
  }

  rewind(): void {
    this.timeline = new Timeline();
    this.selector = new FrameSelector(this.options);
    this.elapsedMs = 0;
    this.shiftMs = null;
  }
}

import type { LogTime } from '../../logs/bus/timeline.js';
import { type FaultKind, type ReportFault, warning } from './finding.js';
import { type Moment, secondsText } from './rule.js';

const CLOCK_STEP = warning('log', "The log's clock steps");
const BREAK = warning('log', 'The log breaks off and goes on much later');
const DROPOUT = warning('gap', 'All devices fall silent at once: the logger or the bus dropped out');

/** After a longer silence another recording has begun. */
const LONGEST_SILENCE_MS = 600_000;
const SHORTEST_DROPOUT_MS = 750;
/** A silence is a dropout when the messages before it came this densely, without such pauses, from several devices. */
const RECENT_MESSAGES = 64;
const RECENT_MS = 5000;
/** On a quieter bus it takes a silence this long, from several devices that had each sent a few messages. */
const SHORTEST_QUIET_DROPOUT_MS = 3000;
const FEW_MESSAGES = 4;

interface Heard {
  readonly src: number;
  readonly nowMs: number;
}

const hasNoPauseLike = (heard: readonly Heard[], silentMs: number): boolean =>
  heard.every(({ nowMs }, index) => index === 0 || nowMs - heard[index - 1]!.nowMs < silentMs / 3);

/** Cuts a log into stretches that can be judged: at steps of its clock, and where all devices fall silent. */
export class Stretches {
  /** The clock of a log without times. */
  private wireMs = 0;
  private recent: Heard[] = [];
  private isTimed = false;

  /** `onBreak` comes between two stretches. */
  constructor(
    private readonly report: ReportFault,
    private readonly onBreak: () => void,
  ) {}

  /** Takes each frame or whole message that stands in the log. */
  passRecord(time: LogTime | null, position: number): void {
    if (time === null) return;
    if (!this.isTimed) this.recent = [];
    this.isTimed = true;
    const { stepMs } = time;
    if (stepMs === 0) return;
    this.recent = [];
    const detail = `${stepMs < 0 ? 'back' : 'forward'} by ${secondsText(Math.abs(stepMs))}`;
    this.cut(CLOCK_STEP, this.momentOf(time, position), detail);
  }

  /** Takes each message, whole or broken, and gives its place. */
  passMessage(time: LogTime | null, position: number, src: number, wireTimeMs: number): Moment {
    this.wireMs += wireTimeMs;
    const moment = this.momentOf(time, position);
    const silentMs = moment.nowMs - (this.recent.at(-1) ?? moment).nowMs;
    if (silentMs > LONGEST_SILENCE_MS) this.cut(BREAK, moment, `after ${secondsText(silentMs)}`);
    else if (this.isDropout(silentMs)) this.cut(DROPOUT, moment, `for ${secondsText(silentMs)}`);
    if (this.recent.push({ src, nowMs: moment.nowMs }) > RECENT_MESSAGES) this.recent.shift();
    return moment;
  }

  private isDropout(silentMs: number): boolean {
    if (silentMs < SHORTEST_DROPOUT_MS) return false;
    const { recent } = this;
    const sources = [...new Set(recent.map(({ src }) => src))];
    const isDense = recent.length === RECENT_MESSAGES && recent.at(-1)!.nowMs - recent[0]!.nowMs < RECENT_MS;
    if (isDense) return sources.length > 1 && hasNoPauseLike(recent, silentMs);
    const steady = sources.filter((src) => {
      const own = recent.filter((heard) => heard.src === src);
      return own.length >= FEW_MESSAGES && hasNoPauseLike([...own, recent.at(-1)!], silentMs);
    });
    return silentMs >= SHORTEST_QUIET_DROPOUT_MS && steady.length > 1;
  }

  private cut(kind: FaultKind, moment: Moment, detail: string): void {
    this.report(kind, { ...moment, src: null, pgn: null }, detail);
    this.onBreak();
  }

  private momentOf(time: LogTime | null, position: number): Moment {
    if (time === null) return { position, atSeconds: null, nowMs: this.wireMs };
    return { position, atSeconds: secondsOf(time.elapsedMs), nowMs: time.clockMs };
  }
}

export function secondsOf(elapsedMs: number): number {
  return Math.round(elapsedMs) / 1000;
}

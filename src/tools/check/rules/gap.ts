import { CadenceRule, valueCount } from '../cadence.js';
import { error, warning } from '../finding.js';
import { STEERING_PGNS } from '../navigation-pgns.js';
import { type Moment, secondsText, type Sighting } from '../rule.js';

const GAP = error('gap', 'The PGN pauses for long enough to alarm a display');
const HICCUP = warning('gap', 'Messages are missing or late');
const STOPPED = error('gap', 'The PGN stops and does not come back');

const USUAL_INTERVALS_ALLOWED = 2.5;
const SHORTEST_HICCUP_MS = 500;
const SHORTEST_GAP_MS = { steering: 2000, other: 3500 };
/** A source waits for a lost quantity this long before it says "not available". */
const LOSS_DELAY_MS = 4500;
const INTERVALS_KEPT = 16;
const INTERVALS_NEEDED = 3;

interface Stream {
  beforeLatest: Sighting;
  latest: Sighting;
  readonly intervalsMs: number[];
  /** A pause is judged by what follows: if the next is as long, it is a new rate. */
  pause: { readonly endedBy: Sighting; readonly lengthMs: number; readonly usualMs: number } | null;
}

/** The upper quartile, since gateways hand messages over in bursts. */
function usualIntervalMs({ intervalsMs }: Stream): number {
  if (intervalsMs.length < INTERVALS_NEEDED) return Infinity;
  return intervalsMs.toSorted((a, b) => a - b)[Math.floor((intervalsMs.length - 1) * 0.75)]!;
}

/** A periodic PGN pauses or stops, judged by the rate that it had. */
export class GapRule extends CadenceRule<Stream> {
  protected advance(stream: Stream | undefined, seen: Sighting): Stream {
    if (stream === undefined) return { beforeLatest: seen, latest: seen, intervalsMs: [], pause: null };
    const { beforeLatest, latest, intervalsMs, pause } = stream;
    const lengthMs = seen.nowMs - latest.nowMs;
    if (pause && Math.abs(lengthMs / pause.lengthMs - 1) < 0.2) intervalsMs.length = 0;
    else this.reportPause(stream);
    stream.pause = null;
    const usualMs = lengthMs > SHORTEST_HICCUP_MS ? usualIntervalMs(stream) : Infinity;
    const allowedMs = usualMs * USUAL_INTERVALS_ALLOWED;
    if (lengthMs > allowedMs) {
      // The pace may change with a loss, and again when the value returns.
      const counts = [beforeLatest, latest, seen].map(valueCount);
      const isLoss = new Set(counts).size > 1 && lengthMs <= allowedMs + LOSS_DELAY_MS;
      if (isLoss) intervalsMs.length = 0;
      else stream.pause = { endedBy: seen, lengthMs, usualMs };
    }
    if (intervalsMs.push(lengthMs) > INTERVALS_KEPT) intervalsMs.shift();
    stream.beforeLatest = latest;
    stream.latest = seen;
    return stream;
  }

  override end(last: Moment): void {
    for (const stream of this.streams.values()) {
      this.reportPause(stream);
      const silentMs = last.nowMs - stream.latest.nowMs;
      if (silentMs > usualIntervalMs(stream) * USUAL_INTERVALS_ALLOWED + LOSS_DELAY_MS) {
        this.report(STOPPED, stream.latest, `the log goes on for ${secondsText(silentMs)}`);
      }
    }
  }

  private reportPause({ pause }: Stream): void {
    if (pause === null) return;
    const { endedBy, lengthMs, usualMs } = pause;
    const detail = `after ${secondsText(lengthMs)}, usually ${secondsText(usualMs)}`;
    const shortestGapMs = SHORTEST_GAP_MS[STEERING_PGNS.has(endedBy.pgn) ? 'steering' : 'other'];
    this.report(lengthMs >= shortestGapMs ? GAP : HICCUP, endedBy, detail);
  }
}

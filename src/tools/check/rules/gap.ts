import { CadenceRule, valueCount } from '../cadence.js';
import { DEFAULT_INTERVALS_MS, STEERING_PGNS } from '../navigation-pgns.js';
import { Outages } from '../outages.js';
import { type Moment, secondsText, type Sighting, streamKey } from '../rule.js';

export const USUAL_INTERVALS_ALLOWED = 2.5;
export const SHORTEST_HICCUP_MS = 500;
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
  private readonly outages = new Outages(this.report);
  private readonly heardMs = new Map<number, number>();
  /** For each source, the last time that all its navigation PGNs paused. */
  private readonly lastSilences = new Map<number, readonly [fromMs: number, toMs: number]>();

  /** Whether a moment falls into a pause of all of a source's navigation PGNs, as far as is known at `nowMs`. */
  isInOutage(src: number, atMs: number, nowMs: number): boolean {
    const [fromMs, toMs] = this.lastSilences.get(src) ?? [Infinity, Infinity];
    if (atMs >= fromMs && atMs <= toMs) return true;
    return atMs >= (this.heardMs.get(src) ?? Infinity) && this.isSilent(src, nowMs);
  }

  protected advance(stream: Stream | undefined, seen: Sighting): Stream {
    const { src, nowMs } = seen;
    if (this.isSilent(src, nowMs)) this.lastSilences.set(src, [this.heardMs.get(src)!, nowMs]);
    this.heardMs.set(src, nowMs);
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
    for (const stream of this.streams.values()) this.reportPause(stream);
    for (const stream of this.streams.values()) {
      const { latest } = stream;
      const silentMs = last.nowMs - latest.nowMs;
      const usualMs = usualIntervalMs(stream);
      if (silentMs <= usualMs * USUAL_INTERVALS_ALLOWED + LOSS_DELAY_MS) continue;
      const detail = `the log goes on for ${secondsText(silentMs)}`;
      this.outages.add({
        kind: 'stop',
        site: latest,
        startMs: latest.nowMs,
        endMs: last.nowMs,
        usualMs,
        detail,
      });
    }
    this.outages.flush();
  }

  private isSilent(src: number, nowMs: number): boolean {
    const silentMs = nowMs - (this.heardMs.get(src) ?? nowMs);
    if (silentMs <= SHORTEST_HICCUP_MS) return false;
    return [...DEFAULT_INTERVALS_MS.keys()].some((pgn) => {
      const stream = this.streams.get(streamKey({ src, pgn }));
      return stream !== undefined && silentMs > usualIntervalMs(stream) * USUAL_INTERVALS_ALLOWED;
    });
  }

  private reportPause({ pause }: Stream): void {
    if (pause === null) return;
    const { endedBy, lengthMs, usualMs } = pause;
    const shortestGapMs = SHORTEST_GAP_MS[STEERING_PGNS.has(endedBy.pgn) ? 'steering' : 'other'];
    this.outages.add({
      kind: lengthMs >= shortestGapMs ? 'gap' : 'hiccup',
      site: endedBy,
      startMs: endedBy.nowMs - lengthMs,
      endMs: endedBy.nowMs,
      usualMs,
      detail: `after ${secondsText(lengthMs)}, usually ${secondsText(usualMs)}`,
    });
  }
}

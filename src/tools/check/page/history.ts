import { cogSogPgn, DirectionReference, headingPgn, isValue } from '../../../../pgn/index.js';
import { distanceM, type Position } from '../../../health/sources/geometry.js';
import { signedDegrees } from '../../../nav/angles.js';
import { MPS_PER_KNOT, RAD_PER_DEG } from '../../../support/units.js';
import type { Place } from '../finding.js';
import { positionIn } from '../motion.js';
import { DEFAULT_INTERVALS_MS } from '../navigation-pgns.js';
import { isTimed, type Sighting, streamKey } from '../rule.js';
import { valuesOf } from '../values-of.js';
import { wireTimeMs } from '../wire.js';
import { Curve, Series } from './series.js';

export const MAX_SOURCES = 12;
export const MAX_STREAMS = 60;
const FINEST_SECONDS = 0.1;

export type Fix = Position & { readonly x: number };

export interface SourceHistory {
  /** The first position of each bucket, and the one furthest from it. */
  readonly track: Series<readonly [Fix, Fix]>;
  readonly trueHeadingDeg: Curve;
  readonly magneticHeadingDeg: Curve;
  readonly speedKn: Curve;
}

/** The intervals between a stream's messages that ended in one bucket. */
export interface Intervals {
  readonly count: number;
  readonly fromSeconds: number;
  readonly toSeconds: number;
  readonly longest: { readonly endSeconds: number; readonly seconds: number };
}

export interface StreamHistory {
  readonly src: number;
  readonly pgn: number;
  readonly intervals: Series<Intervals>;
  latestSeconds: number;
}

function newSourceHistory(): SourceHistory {
  const aroundTheCircle = (one: number, other: number): number => signedDegrees(one - other);
  return {
    track: new Series(FINEST_SECONDS, ([first, far], [, later]) => [
      first,
      distanceM(first, later) >= distanceM(first, far) ? later : far,
    ]),
    trueHeadingDeg: new Curve(FINEST_SECONDS, aroundTheCircle),
    magneticHeadingDeg: new Curve(FINEST_SECONDS, aroundTheCircle),
    speedKn: new Curve(FINEST_SECONDS),
  };
}

function joinIntervals(earlier: Intervals, later: Intervals): Intervals {
  return {
    count: earlier.count + later.count,
    fromSeconds: earlier.fromSeconds,
    toSeconds: later.toSeconds,
    longest: later.longest.seconds > earlier.longest.seconds ? later.longest : earlier.longest,
  };
}

/** What the plots show, gathered in bounded memory while a log is checked. */
export class LogHistory {
  readonly sources = new Map<number, SourceHistory>();
  readonly streams = new Map<number, StreamHistory>();
  readonly loadPercent = new Curve(1);
  /** Whether some source or stream found no room. */
  isPartial = false;
  /** If not, the axis counts positions in the log. */
  isTimed = false;
  endX = 0;
  private second = 0;
  private busyMs = 0;

  /** `addresses` are those to show; all when absent. */
  constructor(private readonly addresses?: readonly number[]) {}

  /** Where a place lies on the axis; null when that is the whole log. */
  xOf({ atSeconds, position }: Place): number | null {
    if (atSeconds === null && position === 0) return null;
    return this.isTimed ? (atSeconds ?? 0) : position;
  }

  observe(seen: Sighting): void {
    if (isTimed(seen) && !this.isTimed) {
      this.isTimed = true;
      this.sources.clear();
    }
    const x = (this.endX = seen.atSeconds ?? seen.position);
    if (this.isTimed) this.observeLoad(seen, x);
    if (!DEFAULT_INTERVALS_MS.has(seen.pgn) || this.addresses?.includes(seen.src) === false) return;
    if (this.isTimed) this.observeStream(seen, x);
    this.observeValues(seen, x);
  }

  private observeLoad(seen: Sighting, seconds: number): void {
    const second = Math.floor(seconds);
    if (second > this.second) {
      this.loadPercent.add({ x: this.second + 0.5, y: this.busyMs / 10 });
      const silent = second > this.second + 1 ? [this.second + 1.5, second - 0.5] : [];
      for (const x of silent) this.loadPercent.add({ x, y: 0 });
      [this.second, this.busyMs] = [second, 0];
    }
    this.busyMs += wireTimeMs(seen);
  }

  private observeStream({ src, pgn }: Sighting, seconds: number): void {
    const key = streamKey({ src, pgn });
    const stream = this.streams.get(key);
    if (stream !== undefined) {
      const longest = { endSeconds: seconds, seconds: seconds - stream.latestSeconds };
      stream.intervals.add(seconds, {
        count: 1,
        fromSeconds: stream.latestSeconds,
        toSeconds: seconds,
        longest,
      });
      stream.latestSeconds = seconds;
    } else if (this.streams.size < MAX_STREAMS) {
      this.streams.set(key, { src, pgn, intervals: new Series(1, joinIntervals), latestSeconds: seconds });
    } else {
      this.isPartial = true;
    }
  }

  private observeValues(seen: Sighting, x: number): void {
    const { pgn, src, data } = seen;
    const position = positionIn(seen);
    // 0° N 0° E is a finding of its own, and would shrink the track to a dot.
    if (position && (position.latitudeDeg !== 0 || position.longitudeDeg !== 0)) {
      const fix = { ...position, x };
      this.sourceAt(src)?.track.add(x, [fix, fix]);
    } else if (pgn === headingPgn.pgn) {
      const { headingRad, reference } = valuesOf(headingPgn, data);
      const curve = reference === DirectionReference.magnetic ? 'magneticHeadingDeg' : 'trueHeadingDeg';
      if (isValue(headingRad)) this.sourceAt(src)?.[curve].add({ x, y: headingRad / RAD_PER_DEG });
    } else if (pgn === cogSogPgn.pgn) {
      const { sogMps } = valuesOf(cogSogPgn, data);
      if (isValue(sogMps)) this.sourceAt(src)?.speedKn.add({ x, y: sogMps / MPS_PER_KNOT });
    }
  }

  private sourceAt(src: number): SourceHistory | undefined {
    if (!this.sources.has(src)) {
      if (this.sources.size < MAX_SOURCES) this.sources.set(src, newSourceHistory());
      else this.isPartial = true;
    }
    return this.sources.get(src);
  }
}

import { DEFAULT_INTERVALS_MS } from './navigation-pgns.js';
import { type Sighting, streamKey } from './rule.js';

/** How one source sent one periodic navigation PGN. Times are null in a log without them. */
export interface StreamSummary {
  readonly src: number;
  readonly pgn: number;
  readonly count: number;
  readonly rateHz: number | null;
  readonly longestIntervalSeconds: number | null;
}

interface Tally {
  readonly first: Sighting;
  count: number;
  latestSeconds: number;
  longestSeconds: number;
}

export class StreamTable {
  private readonly tallies = new Map<number, Tally>();

  observe(seen: Sighting): void {
    if (!DEFAULT_INTERVALS_MS.has(seen.pgn)) return;
    const atSeconds = seen.atSeconds ?? 0;
    const tally = this.tallies.get(streamKey(seen));
    if (tally === undefined) {
      this.tallies.set(streamKey(seen), {
        first: seen,
        count: 1,
        latestSeconds: atSeconds,
        longestSeconds: 0,
      });
      return;
    }
    tally.count++;
    tally.longestSeconds = Math.max(tally.longestSeconds, atSeconds - tally.latestSeconds);
    tally.latestSeconds = atSeconds;
  }

  summaries(): StreamSummary[] {
    const summaries = [...this.tallies.values()].map(({ first, count, latestSeconds, longestSeconds }) => {
      const spanSeconds = latestSeconds - (first.atSeconds ?? 0);
      return {
        src: first.src,
        pgn: first.pgn,
        count,
        rateHz: spanSeconds > 0 ? Number(((count - 1) / spanSeconds).toPrecision(3)) : null,
        longestIntervalSeconds: spanSeconds > 0 ? Number(longestSeconds.toFixed(3)) : null,
      };
    });
    return summaries.sort((a, b) => a.src - b.src || a.pgn - b.pgn);
  }
}

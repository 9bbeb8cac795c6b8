import { error, type FaultKind, type ReportFault, warning } from './finding.js';
import { STEERING_PGNS } from './navigation-pgns.js';
import type { Sighting } from './rule.js';

/** Worst first. Each has a kind for one PGN and a kind for several. */
const KINDS = {
  stop: [
    error('gap', 'The PGN stops and does not come back'),
    error('gap', 'Several PGNs fall silent together, and not all come back'),
  ],
  gap: [
    error('gap', 'The PGN pauses for long enough to alarm a display'),
    error('gap', 'Several PGNs pause together, for long enough to alarm a display'),
  ],
  hiccup: [
    warning('gap', 'Messages are missing or late'),
    warning('gap', 'Messages of several PGNs are missing or late'),
  ],
} satisfies Record<string, [FaultKind, FaultKind]>;
const WORST_FIRST = Object.keys(KINDS);

const START_MARGIN_MS = 500;
/** A slow PGN shows its part in an outage late, so this many of each source's outages stay open. */
const MAX_OPEN_OUTAGES = 32;

/** A time in which one PGN of one source was missing. */
export interface Silence {
  readonly kind: keyof typeof KINDS;
  readonly site: Sighting;
  readonly startMs: number;
  readonly endMs: number;
  /** The PGN's usual interval. */
  readonly usualMs: number;
  readonly detail: string;
}

/** They need not end together: a device that restarts has its heading back later than its position. */
function beginTogether(one: Silence, other: Silence): boolean {
  const marginMs = 1.5 * Math.max(one.usualMs, other.usualMs) + START_MARGIN_MS;
  return (
    Math.abs(one.startMs - other.startMs) <= marginMs &&
    one.startMs < other.endMs &&
    other.startMs < one.endMs
  );
}

function byWeight(one: Silence, other: Silence): number {
  return (
    WORST_FIRST.indexOf(one.kind) - WORST_FIRST.indexOf(other.kind) ||
    Number(STEERING_PGNS.has(other.site.pgn)) - Number(STEERING_PGNS.has(one.site.pgn)) ||
    one.site.pgn - other.site.pgn
  );
}

/** Gathers the silences of a source's PGNs that begin together, and reports them as one fault. */
export class Outages {
  private readonly open = new Map<number, Silence[][]>();

  constructor(private readonly report: ReportFault) {}

  add(silence: Silence): void {
    const { src, pgn } = silence.site;
    const outages = this.open.get(src) ?? [];
    this.open.set(src, outages);
    const outage = outages.find(
      (parts) =>
        parts.some((part) => beginTogether(part, silence)) && parts.every(({ site }) => site.pgn !== pgn),
    );
    if (outage !== undefined) outage.push(silence);
    else if (outages.push([silence]) > MAX_OPEN_OUTAGES) this.close(outages.shift()!);
  }

  flush(): void {
    for (const outages of this.open.values()) for (const outage of outages) this.close(outage);
    this.open.clear();
  }

  private close(outage: Silence[]): void {
    const { kind, site, detail } = outage.sort(byWeight)[0]!;
    if (outage.length === 1) return this.report(KINDS[kind][0], site, detail);
    const pgns = outage.map((part) => part.site.pgn);
    this.report(KINDS[kind][1], { ...site, pgns }, `${detail} (PGN ${site.pgn})`);
  }
}

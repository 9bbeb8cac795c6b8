import {
  type ComparedPair,
  type ComparisonSettings,
  type Disagreement,
  SourceComparison,
} from '../../../health/sources/comparison.js';
import { error, type ReportFault, warning } from '../finding.js';
import { isTimed, Rule, secondsText, type Sighting } from '../rule.js';

const POSITIONS = error('sources', 'Two sources disagree on the position');
const HEADINGS = error('sources', 'Two sources disagree on the heading');
/** Many sound boats carry a spare compass that nobody has calibrated. */
const COMPASS = warning('sources', 'A magnetic heading disagrees with another heading');

const MAX_PAIRS = 1000;

/** Two sources that were compared, and the most that they differed by, however briefly. */
export interface PairSummary {
  readonly quantity: ComparedPair['quantity'];
  readonly sources: readonly [number, number];
  readonly largestDifference: number;
  readonly unit: 'm' | 'deg';
}

const keyOf = ({ quantity, addresses }: ComparedPair): string => `${quantity} ${addresses.join()}`;

/** The pairs of a whole log. */
export class PairTable {
  private readonly pairs = new Map<string, PairSummary>();

  add(pair: ComparedPair): void {
    const known = this.pairs.get(keyOf(pair));
    if (known === undefined && this.pairs.size >= MAX_PAIRS) return;
    const [apart, unit] =
      pair.quantity === 'position' ? [pair.apartM, 'm' as const] : [pair.apartDeg, 'deg' as const];
    const largestDifference = Math.max(Number(apart.toFixed(1)), known?.largestDifference ?? 0);
    this.pairs.set(keyOf(pair), {
      quantity: pair.quantity,
      sources: pair.addresses,
      largestDifference,
      unit,
    });
  }

  summaries(): PairSummary[] {
    return [...this.pairs.values()].sort(
      (a, b) =>
        a.quantity.localeCompare(b.quantity) || a.sources[0] - b.sources[0] || a.sources[1] - b.sources[1],
    );
  }
}

/** Two sources lastingly differ in position or heading. */
export class SourcesRule extends Rule {
  private readonly comparison: SourceComparison;
  private reported = new Set<string>();

  constructor(
    report: ReportFault,
    settings: ComparisonSettings,
    private readonly table: PairTable,
  ) {
    super(report);
    this.comparison = new SourceComparison(settings);
  }

  observe(seen: Sighting): void {
    if (!this.comparison.observe(seen, seen.nowMs)) return;
    for (const pair of this.comparison.comparedPairs(seen.nowMs)) this.table.add(pair);
    const disagreements = this.comparison.disagreements(seen.nowMs);
    for (const found of disagreements) if (!this.reported.has(keyOf(found))) this.reportNew(found, seen);
    this.reported = new Set(disagreements.map(keyOf));
  }

  private reportNew(found: Disagreement, seen: Sighting): void {
    const [src, otherSrc] = found.addresses;
    const [kind, apart, allowed] =
      found.quantity === 'position'
        ? [POSITIONS, `${found.apartM.toFixed(0)} m`, `${found.allowedM.toFixed(0)} m`]
        : [
            found.isMagnetic ? COMPASS : HEADINGS,
            `${found.apartDeg.toFixed(1)}°`,
            `${found.allowedDeg.toFixed(1)}°`,
          ];
    const since = isTimed(seen) ? `, for the last ${secondsText(seen.nowMs - found.sinceMs)}` : '';
    this.report(
      kind,
      { ...seen, src, otherSrc, pgn: null },
      `${apart} apart where ${allowed} is allowed${since}`,
    );
  }
}

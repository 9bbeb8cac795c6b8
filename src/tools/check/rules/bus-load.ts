import { error, type ReportFault, type Site, warning } from '../finding.js';
import { isTimed, Rule, type Sighting } from '../rule.js';
import { wireTimeMs } from '../wire.js';

const SATURATED = error('bus-load', 'The bus is saturated');
const BUSY = warning('bus-load', 'The bus is heavily loaded');
const IMPOSSIBLE = warning('log', "The log's times are wrong: they put more on the bus than it can carry");

const WINDOW_MS = 1000;
const SLICES = 10;
/** Stuff bits add about a tenth, so this is a full bus. */
const SATURATED_PERCENT = 85;
const BUSY_PERCENT = 65;
/** Rates are measured over several seconds, which wrong times spoil. */
const DISTRUST_MS = 10_000;

export interface LoadTotals {
  busyMs: number;
  peakPercent: number;
}

/** Measures the share of the last second that the bus was busy. */
export class BusLoadRule extends Rule {
  private readonly slicesMs = new Array<number>(SLICES).fill(0);
  private slice = 0;
  /** Where the current spell of heavy load was at its worst. */
  private worst: { readonly site: Site; readonly percent: number } | null = null;
  private latest: Sighting | undefined;
  private distrustedUntilMs = -Infinity;

  constructor(
    report: ReportFault,
    private readonly totals: LoadTotals,
  ) {
    super(report);
  }

  observe(seen: Sighting): void {
    if (!isTimed(seen)) return;
    const slice = Math.floor((seen.nowMs * SLICES) / WINDOW_MS);
    if (slice > this.slice) this.measure();
    for (let passed = Math.min(slice - this.slice, SLICES); passed > 0; passed--) {
      this.slicesMs.shift();
      this.slicesMs.push(0);
    }
    this.slice = slice;
    this.latest = seen;
    const busyMs = wireTimeMs(seen);
    this.slicesMs[SLICES - 1]! += busyMs;
    this.totals.busyMs += busyMs;
  }

  /** Whether the log's times have lately been impossible. */
  distrustsTimes(nowMs: number): boolean {
    return nowMs < this.distrustedUntilMs;
  }

  override end(): void {
    this.measure();
    this.reportSpell();
  }

  private measure(): void {
    const percent = (100 * this.slicesMs.reduce((sum, ms) => sum + ms)) / WINDOW_MS;
    this.totals.peakPercent = Math.max(this.totals.peakPercent, percent);
    if (percent > 100 && this.latest) this.distrustedUntilMs = this.latest.nowMs + DISTRUST_MS;
    if (percent <= BUSY_PERCENT) this.reportSpell();
    else if (this.latest && percent > (this.worst?.percent ?? 0)) {
      this.worst = { site: { ...this.latest, src: null, pgn: null }, percent };
    }
  }

  private reportSpell(): void {
    if (this.worst === null) return;
    const { site, percent } = this.worst;
    const kind = percent > 100 ? IMPOSSIBLE : percent > SATURATED_PERCENT ? SATURATED : BUSY;
    this.report(kind, site, `${percent.toFixed(0)} % for a second`);
    this.worst = null;
  }
}

export const RULE_NAMES = [
  'gap',
  'rate',
  'broken-packet',
  'address',
  'request',
  'position-jump',
  'position-agreement',
  'heading-jump',
  'sources',
  'time',
  'value',
  'bus-load',
  'log',
  'expect',
] as const;

export type RuleName = (typeof RULE_NAMES)[number];
export type Severity = 'error' | 'warning';

/** A place in a log. */
export interface Place {
  /** A line number, or a byte offset in a binary format. */
  readonly position: number;
  /** Since the log's first message; null in a log without times. */
  readonly atSeconds: number | null;
}

/** A place, with the source and PGN that it concerns, if any. */
export interface Site extends Place {
  readonly src: number | null;
  readonly pgn: number | null;
  /** The second of two sources that disagree. */
  readonly otherSrc?: number;
  /** All the PGNs of an outage, `pgn` among them. */
  readonly pgns?: readonly number[];
}

export interface FaultKind {
  readonly rule: RuleName;
  readonly severity: Severity;
  readonly summary: string;
}

/** All the faults of one kind in one PGN from one source. */
export interface Finding extends FaultKind, Pick<Site, 'src' | 'pgn'> {
  readonly otherSrc: number | null;
  pgns: number[];
  count: number;
  readonly examples: (Place & { readonly detail: string })[];
}

export type ReportFault = (kind: FaultKind, site: Site, detail: string) => void;

const MAX_EXAMPLES = 3;
const MAX_FINDINGS = 1000;

export function error(rule: RuleName, summary: string): FaultKind {
  return { rule, severity: 'error', summary };
}

export function warning(rule: RuleName, summary: string): FaultKind {
  return { rule, severity: 'warning', summary };
}

/** Counts faults and keeps the first few. When full, it stops telling sources and PGNs apart. */
export class FindingList {
  private readonly findings = new Map<string, Finding>();

  readonly add: ReportFault = (kind, site, detail) => {
    const { src, pgn, otherSrc = null, pgns, position, atSeconds } = site;
    const key = `${kind.summary} ${src} ${otherSrc} ${pgn}`;
    let finding = this.findings.get(key);
    if (finding === undefined) {
      if (this.findings.size >= MAX_FINDINGS && (src !== null || pgn !== null)) {
        return this.add(kind, { position, atSeconds, src: null, pgn: null }, detail);
      }
      finding = { ...kind, src, otherSrc, pgn, pgns: pgn === null ? [] : [pgn], count: 0, examples: [] };
      this.findings.set(key, finding);
    }
    if (pgns) finding.pgns = [...new Set([...finding.pgns, ...pgns])].sort((one, other) => one - other);
    if (finding.count++ < MAX_EXAMPLES) finding.examples.push({ position, atSeconds, detail });
  };

  all(): Finding[] {
    return [...this.findings.values()];
  }
}

import type { ComparisonSettings } from '../../health/sources/comparison.js';
import { LogTimeline } from '../../logs/bus/timeline.js';
import type { BrokenMessage } from '../../n2k/broken-message.js';
import type { N2kMessage } from '../../n2k/frame.js';
import {
  error,
  type FaultKind,
  type Finding,
  FindingList,
  type ReportFault,
  type RuleName,
  type Site,
  warning,
} from './finding.js';
import { STEERING_PGNS } from './navigation-pgns.js';
import { type Moment, type Rule, type Sighting } from './rule.js';
import { AddressRule } from './rules/address.js';
import { BrokenPacketRule } from './rules/broken-packet.js';
import { BusLoadRule, type LoadTotals } from './rules/bus-load.js';
import { GapRule } from './rules/gap.js';
import { HeadingJumpRule } from './rules/heading-jump.js';
import { PositionAgreementRule } from './rules/position-agreement.js';
import { PositionJumpRule } from './rules/position-jump.js';
import { RateRule } from './rules/rate.js';
import { RequestRule } from './rules/request.js';
import { type PairSummary, PairTable, SourcesRule } from './rules/sources.js';
import { TimeRule } from './rules/time.js';
import { ValueRule } from './rules/value.js';
import { type StreamSummary, StreamTable } from './stream-table.js';
import { secondsOf, Stretches } from './stretches.js';
import { wireTimeMs } from './wire.js';

const NO_SOURCE = warning('log', 'No device sends position, course or heading');
const UNREADABLE = warning('log', 'Parts of the log cannot be read');
const SILENT_SOURCE = error('log', 'A source that was named sends no navigation data');

const PLAIN_RULES = [
  AddressRule,
  PositionJumpRule,
  PositionAgreementRule,
  HeadingJumpRule,
  TimeRule,
  ValueRule,
];
/** Faults under these rules harm the whole bus, whoever causes them. */
const BUS_WIDE_RULES: readonly RuleName[] = ['address', 'sources', 'expect'];

export interface CheckOptions extends ComparisonSettings {
  /** The addresses to judge; all when absent. */
  readonly sources?: readonly number[];
  readonly ignore?: readonly RuleName[];
  /** Warnings fail the check too. */
  readonly strict?: boolean;
}

export interface CheckResult {
  readonly passed: boolean;
  readonly messages: number;
  /** Null, like the load, in a log without times. */
  readonly durationSeconds: number | null;
  readonly busLoad: { readonly meanPercent: number; readonly peakPercent: number } | null;
  readonly streams: readonly StreamSummary[];
  readonly comparisons: readonly PairSummary[];
  /** Errors first, then in the order of the log. */
  readonly findings: readonly Finding[];
}

/** Runs every rule over the messages of a bus log. */
export class LogChecker {
  private readonly findings = new FindingList();
  private readonly streams = new StreamTable();
  private readonly load: LoadTotals = { busyMs: 0, peakPercent: 0 };
  private readonly pairs = new PairTable();
  private readonly timeline = new LogTimeline();
  private readonly stretches: Stretches;
  private lastRecord: { readonly timeMs: number | null; readonly position: number } | undefined;
  private brokenPackets!: BrokenPacketRule;
  private rules: Rule[] = [];
  private latest: Moment | undefined;
  private nowMs = 0;
  private messages = 0;

  /** `onSighting` gets each message once it has its place. */
  constructor(
    private readonly options: CheckOptions = {},
    private readonly onSighting?: (seen: Sighting) => void,
  ) {
    this.stretches = new Stretches(this.report, () => {
      this.endStretch();
      this.beginStretch();
    });
    this.beginStretch();
  }

  /** Also takes the faults that are found outside the rules. */
  readonly report: ReportFault = (kind, site, detail) => {
    if (this.concernsJudged(site) && !this.options.ignore?.includes(kind.rule))
      this.findings.add(kind, site, detail);
  };

  /** Takes each frame or whole message that stands in the log, so that its clock is read as a replay reads it. */
  readonly onRecord = (_record: unknown, timeMs: number | null, position: number): void => {
    this.lastRecord = { timeMs, position };
    this.timeline.add(timeMs, (time) => this.stretches.passRecord(time, position));
  };

  readonly onMessage = (message: N2kMessage, timeMs: number | null, position: number): void => {
    const { pgn, priority, src, dst, data } = message;
    if (position !== this.lastRecord?.position || timeMs !== this.lastRecord.timeMs)
      this.onRecord(message, timeMs, position);
    this.timeline.follow((time) => {
      const { atSeconds, nowMs } = this.stretches.passMessage(time, position, src, wireTimeMs(message));
      this.observe({ pgn, priority, src, dst, data, position, atSeconds, nowMs });
    });
  };

  readonly onBrokenPacket = (broken: BrokenMessage, _timeMs: number | null, position: number): void => {
    this.timeline.follow((time) => {
      const moment = this.stretches.passMessage(time, position, broken.src, 0);
      this.nowMs = moment.nowMs;
      this.brokenPackets.observeBroken(broken, moment);
    });
  };

  /** Reports a part of the log that cannot be read. Position 0 is the whole log. */
  readonly onDamage = (detail: string, position: number): void => {
    this.timeline.follow((time) => {
      const atSeconds = time === null || position === 0 ? null : secondsOf(time.elapsedMs);
      this.report(UNREADABLE, { position, atSeconds, src: null, pgn: null }, detail);
    });
  };

  /** Judges what the end of the log leaves open. */
  end(): void {
    this.timeline.end();
    this.endStretch();
    const streams = this.streams.summaries();
    const whole = { position: 0, atSeconds: null, src: null, pgn: null };
    if (!streams.some(({ pgn }) => STEERING_PGNS.has(pgn))) this.report(NO_SOURCE, whole, 'in the whole log');
    for (const src of this.options.sources ?? []) {
      if (!streams.some((stream) => stream.src === src))
        this.report(SILENT_SOURCE, { ...whole, src }, 'in the whole log');
    }
  }

  result(): CheckResult {
    const streams = this.streams.summaries().filter(({ src }) => this.isJudged(src));
    const findings = this.rankedFindings(streams);
    const { elapsedMs } = this.timeline;
    const round = (percent: number): number => Number(percent.toFixed(1));
    const { busyMs, peakPercent } = this.load;
    return {
      passed: !findings.some(({ severity }) => severity === 'error' || this.options.strict),
      messages: this.messages,
      durationSeconds: elapsedMs === null ? null : secondsOf(elapsedMs),
      busLoad:
        elapsedMs === null
          ? null
          : {
              meanPercent: round(Math.min(peakPercent, (100 * busyMs) / Math.max(1000, elapsedMs))),
              peakPercent: round(peakPercent),
            },
      streams,
      comparisons: this.pairs.summaries().filter(({ sources }) => sources.some((src) => this.isJudged(src))),
      findings,
    };
  }

  private isJudged(src: number | null): boolean {
    return src === null || (this.options.sources?.includes(src) ?? true);
  }

  private concernsJudged({ src, otherSrc }: Site): boolean {
    return this.isJudged(src) || (otherSrc !== undefined && this.isJudged(otherSrc));
  }

  /** A fault of a device that nobody steers by, and that the user did not name, is only a warning. */
  private rankedFindings(streams: readonly StreamSummary[]): Finding[] {
    const steering =
      this.options.sources ?? streams.filter(({ pgn }) => STEERING_PGNS.has(pgn)).map(({ src }) => src);
    const findings = this.findings.all().map((finding): Finding => {
      const matters =
        finding.src === null || steering.includes(finding.src) || BUS_WIDE_RULES.includes(finding.rule);
      return matters ? finding : { ...finding, severity: 'warning' };
    });
    return findings.sort(
      (a, b) => a.severity.localeCompare(b.severity) || a.examples[0]!.position - b.examples[0]!.position,
    );
  }

  private observe(seen: Sighting): void {
    this.latest = seen;
    this.nowMs = seen.nowMs;
    this.messages++;
    this.streams.observe(seen);
    for (const rule of this.rules) rule.observe(seen);
    this.onSighting?.(seen);
  }

  private beginStretch(): void {
    const { report } = this;
    const gaps = new GapRule(report);
    const load = new BusLoadRule(report, this.load);
    // What an outage or the log's own times explain is no second fault.
    const unlessInOutage = (kind: FaultKind, site: Site & Partial<Moment>, detail: string): void => {
      const { src, nowMs: atMs = this.nowMs } = site;
      if (src === null || !gaps.isInOutage(src, atMs, this.nowMs)) report(kind, site, detail);
    };
    const unlessMistimed: ReportFault = (...fault) => {
      if (!load.distrustsTimes(this.nowMs)) report(...fault);
    };
    this.brokenPackets = new BrokenPacketRule(unlessInOutage);
    this.rules = [
      this.brokenPackets,
      load,
      gaps,
      new RateRule(unlessMistimed),
      new RequestRule(unlessInOutage),
      new SourcesRule(report, this.options, this.pairs),
      ...PLAIN_RULES.map((PlainRule) => new PlainRule(report)),
    ];
  }

  private endStretch(): void {
    if (this.latest) for (const rule of this.rules) rule.end?.(this.latest);
  }
}

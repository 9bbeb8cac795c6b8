import type { BrokenMessage } from '../../n2k/broken-message.js';
import type { N2kMessage } from '../../n2k/frame.js';
import { error, warning, type Finding, FindingList, type ReportFault, type RuleName } from './finding.js';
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
import { TimeRule } from './rules/time.js';
import { ValueRule } from './rules/value.js';
import { type StreamSummary, StreamTable } from './stream-table.js';
import { Timeline } from './timeline.js';
import { wireTimeMs } from './wire.js';

const NO_SOURCE = warning('log', 'No device sends position, course or heading');
const SILENT_SOURCE = error('log', 'A source that was named sends no navigation data');

const MESSAGE_RULES = [
  GapRule,
  RateRule,
  AddressRule,
  RequestRule,
  PositionJumpRule,
  PositionAgreementRule,
  HeadingJumpRule,
  TimeRule,
  ValueRule,
];
/** Faults under these rules harm the whole bus, whoever causes them. */
const BUS_WIDE_RULES: readonly RuleName[] = ['address', 'expect'];

export interface CheckOptions {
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
  /** Errors first, then in the order of the log. */
  readonly findings: readonly Finding[];
}

/** Runs every rule over the messages of a bus log. */
export class LogChecker {
  private readonly findings = new FindingList();
  private readonly streams = new StreamTable();
  private readonly load: LoadTotals = { busyMs: 0, peakPercent: 0 };
  private readonly timeline: Timeline;
  private brokenPackets!: BrokenPacketRule;
  private rules: Rule[] = [];
  private latest: Moment | undefined;
  private messages = 0;

  /** `onSighting` gets each message once it has its place. */
  constructor(
    private readonly options: CheckOptions = {},
    private readonly onSighting?: (seen: Sighting) => void,
  ) {
    this.timeline = new Timeline(this.report, () => {
      this.endStretch();
      this.beginStretch();
    });
    this.beginStretch();
  }

  /** Also takes the faults that are found outside the rules. */
  readonly report: ReportFault = (kind, site, detail) => {
    if (this.isJudged(site.src) && !this.options.ignore?.includes(kind.rule))
      this.findings.add(kind, site, detail);
  };

  readonly onMessage = (message: N2kMessage, timeMs: number | null, position: number): void => {
    const { pgn, priority, src, dst, data } = message;
    const deliver = ({ atSeconds, nowMs }: Moment): void =>
      this.observe({ pgn, priority, src, dst, data, position, atSeconds, nowMs });
    this.timeline.add({ timeMs, position, src, wireTimeMs: wireTimeMs(message), deliver });
  };

  readonly onBrokenPacket = (broken: BrokenMessage, timeMs: number | null, position: number): void => {
    const deliver = (moment: Moment): void => this.brokenPackets.observeBroken(broken, moment);
    this.timeline.add({ timeMs, position, src: broken.src, wireTimeMs: 0, deliver });
  };

  /** Judges what the end of the log leaves open. */
  end(): void {
    this.timeline.flush();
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
      durationSeconds: this.latest?.atSeconds ?? null,
      busLoad:
        elapsedMs === null
          ? null
          : {
              meanPercent: round(Math.min(peakPercent, (100 * busyMs) / Math.max(1000, elapsedMs))),
              peakPercent: round(peakPercent),
            },
      streams,
      findings,
    };
  }

  private isJudged(src: number | null): boolean {
    return src === null || (this.options.sources?.includes(src) ?? true);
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
    this.messages++;
    this.streams.observe(seen);
    for (const rule of this.rules) rule.observe(seen);
    this.onSighting?.(seen);
  }

  private beginStretch(): void {
    this.brokenPackets = new BrokenPacketRule(this.report);
    const others = MESSAGE_RULES.map((MessageRule) => new MessageRule(this.report));
    this.rules = [this.brokenPackets, new BusLoadRule(this.report, this.load), ...others];
  }

  private endStretch(): void {
    if (this.latest) for (const rule of this.rules) rule.end?.(this.latest);
  }
}

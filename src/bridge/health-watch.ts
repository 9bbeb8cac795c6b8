import { gnssPositionPgn, headingPgn } from '../../pgn/index.js';
import { AlertSender } from '../health/alerts/sender.js';
import { judge } from '../health/catalogue.js';
import { ConditionLog } from '../health/condition-log.js';
import type { Condition } from '../health/condition.js';
import type { HealthFacts, NavigationFacts, Neighbours } from '../health/facts.js';
import type { DeviceTable } from '../n2k/device-table.js';
import type { N2kMessage } from '../n2k/frame.js';
import type { N2kNode, NodeStatus } from '../n2k/node.js';
import type { FixKind } from '../nav/state.js';
import { troublesOf } from '../nav/troubles.js';
import type { ReceiverSession } from '../receiver/session/session.js';
import type { Notify } from '../support/notice.js';
import type { Timed } from '../support/timed.js';
import { isRival, OtherPositionSource } from '../translate/other-source.js';
import type { Publisher } from '../translate/output/publisher.js';
import { shortfallsOf } from '../translate/output/shortfalls.js';
import type { Config } from './config/config.js';
import { isComparing } from './config/watching.js';
import { SourceWatch } from './source-watch.js';
import { correctionFacts } from './correction-facts.js';

const LOOK_INTERVAL_MS = 500;
const CORRECTED: readonly (FixKind | null)[] = ['differential', 'precise', 'rtkFixed', 'rtkFloat'];
const ANNOUNCED = [
  { pgn: gnssPositionPgn.pgn, topic: 'position' },
  { pgn: headingPgn.pgn, topic: 'heading' },
];

interface Watched {
  readonly setup: {
    readonly config: Config;
    readonly hasFalsePositions?: boolean;
    readonly isFedByLog?: boolean;
    readonly makerNames?: Readonly<Partial<Record<number, string>>>;
  };
  readonly publisher: Publisher;
  readonly node: N2kNode;
  readonly session: ReceiverSession;
  readonly devices: DeviceTable;
}

/** Gathers the facts of a bridge for the judge, on a timer of its own so that no measurement waits for it. */
export class HealthWatch implements Timed {
  /** Each is null while it is off. */
  readonly alerts: AlertSender | null;
  readonly sources: SourceWatch | null;
  private readonly log: ConditionLog;
  private readonly otherSource = new OtherPositionSource();
  private readonly reported = new Map<string, readonly Condition[]>();
  private readonly sending = new Set<number>();
  private hasHadHeading = false;
  private correctedMs = -Infinity;
  private dueMs: number;

  constructor(
    private readonly bridge: Watched,
    private readonly notify: Notify,
    startMs: number,
  ) {
    const { config, isFedByLog = false, makerNames = {} } = bridge.setup;
    this.alerts =
      !isFedByLog && config.alerts?.enabled ? new AlertSender(bridge.node, config.alerts.off, startMs) : null;
    this.sources =
      !isFedByLog && isComparing(config)
        ? new SourceWatch(bridge, config.comparison ?? {}, makerNames)
        : null;
    this.log = new ConditionLog(notify);
    this.dueMs = startMs + LOOK_INTERVAL_MS;
  }

  /** All that is wrong now, the worst first. Asking changes nothing. */
  conditions(nowMs: number): Condition[] {
    return judge(this.facts(nowMs));
  }

  /** Replaces what that source reported before. */
  report(source: string, conditions: readonly Condition[]): void {
    if (conditions.length === 0) this.reported.delete(source);
    else this.reported.set(source, conditions);
  }

  /** Takes each message of another device. */
  observe(message: N2kMessage, nowMs: number): void {
    if (this.bridge.setup.hasFalsePositions === true) this.otherSource.observe(message, nowMs);
    this.sources?.observe(message, nowMs);
    this.alerts?.observe(message, nowMs);
  }

  nextDueMs(): number {
    return this.dueMs;
  }

  advance(nowMs: number): void {
    if (nowMs < this.dueMs) return;
    this.dueMs = nowMs + LOOK_INTERVAL_MS;
    this.sources?.advance(nowMs);
    const facts = this.facts(nowMs);
    this.hasHadHeading ||= facts.navigation.hasHeading;
    if (CORRECTED.includes(facts.navigation.fixKind)) this.correctedMs = nowMs;
    const conditions = judge(facts);
    this.alerts?.follow(conditions, facts.navigation, nowMs);
    this.log.follow(conditions, nowMs);
    this.announceSending(facts.node);
  }

  private announceSending({ sending }: NodeStatus): void {
    const reachesBus = sending === null || sending.state === 'confirmed';
    for (const { pgn, topic } of ANNOUNCED) {
      const schedule = this.bridge.publisher.schedule(pgn);
      const isSending = reachesBus && schedule?.state === 'live' && schedule.intervalMs > 0;
      if (isSending && !this.sending.has(pgn)) this.notify({ level: 'info', topic, text: 'Sending.' });
      this.sending[isSending ? 'add' : 'delete'](pgn);
    }
  }

  private facts(nowMs: number): HealthFacts {
    const { setup, session, node, publisher } = this.bridge;
    return {
      session: session.status(),
      navigation: this.navigationFacts(nowMs),
      shortfalls: shortfallsOf(publisher.context, nowMs),
      hasFalsePositions: setup.hasFalsePositions === true,
      falseBesideAddress: this.otherSource.addressAt(nowMs),
      intervalMsOf: (pgn) => publisher.schedule(pgn)?.intervalMs ?? 0,
      corrections: correctionFacts(setup.config, session, publisher.context.nav, nowMs),
      node: node.status(),
      neighbours: setup.config.web === null ? null : this.neighbours(nowMs),
      disagreeing: this.sources?.disagreeing(nowMs) ?? [],
      alerts: this.alerts?.raised ?? [],
      reported: [...this.reported.values()].flat(),
    };
  }

  private navigationFacts(nowMs: number): NavigationFacts {
    const { context } = this.bridge.publisher;
    const { nav } = context;
    const hasPosition = nav.position.at(nowMs) !== null;
    return {
      ...troublesOf(nav, nowMs),
      hasPosition,
      saysNoFix: nav.position.isInvalid(nowMs),
      fixKind: hasPosition ? nav.fixKind.at(nowMs) : null,
      integrity: nav.integrityVerdict(nowMs),
      hasHeading: nav.headingRad.at(nowMs) !== null || nav.magneticHeading.at(nowMs) !== null,
      hasHadHeading: this.hasHadHeading,
      uncorrectedMs: nowMs - this.correctedMs,
      dateDays: context.dateDays(nowMs),
      earliestDateDays: this.bridge.setup.config.navigation.earliestDateDays,
    };
  }

  private neighbours(nowMs: number): Neighbours {
    const devices = this.bridge.devices.devices(nowMs);
    const rivals = devices.filter((device) => isRival(device, this.bridge.node.name));
    return { count: devices.length, rivalAddresses: rivals.map(({ address }) => address) };
  }
}

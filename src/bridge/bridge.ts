import type { Timed } from '../support/timed.js';
import type { Config } from './config/config.js';
import { sentencePlansOf } from './config/sentence-plans.js';
import { alertDemands, isComparing, watchedPgns } from './config/watching.js';
import { changeSetting, type LocalSetting } from './local-settings.js';
import { changeRemembered, type RememberedChange } from './remembered-changes.js';
import { HealthWatch } from './health-watch.js';
import type { Condition } from '../health/condition.js';
import { DeviceSurvey } from '../n2k/device-survey.js';
import { DeviceTable } from '../n2k/device-table.js';
import type { CanFrame, ControllerState } from '../n2k/frame.js';
import { N2kNode } from '../n2k/node.js';
import type { Sending } from '../n2k/sending.js';
import { type Arrival, Navigator } from '../nav/navigator.js';
import type { Notify } from '../support/notice.js';
import type { CorrectionLinkState } from '../receiver/corrections/link-state.js';
import { isFault } from '../receiver/framing/discard.js';
import type { ReceiverMessage } from '../receiver/message.js';
import type { ReceiverPort } from '../receiver/port.js';
import { ReceiverLine } from '../receiver/receiver-line.js';
import { awaitsBoardOrientation } from '../receiver/session/heading-hold.js';
import type { ReceiverSession } from '../receiver/session/session.js';
import { LinkTiming } from '../receiver/link-timing.js';
import { chosenBaud, migrated, savedDevice, type SavedState, startingIdentity } from './state/saved-state.js';
import { BusControl } from '../translate/control/bus-control.js';
import { CommandGate } from '../translate/control/command-gate.js';
import type { CommandResult } from '../translate/control/command-message.js';
import { Publisher } from '../translate/output/publisher.js';
import { MANUFACTURER_TEXT, productInformation } from '../translate/product.js';
import type { SentencePlan } from '../translate/sentences/rates.js';
import { demandsOf, type SendSentence, Talker } from '../translate/sentences/talker.js';

/** All that decides what a bridge does, besides its inputs. */
export interface BridgeSetup {
  readonly config: Config;
  readonly state: SavedState;
  /** The unique number of the NAME, unless the configuration or the state has one. */
  readonly hostNumber: number;
  /** Should differ from run to run: it separates two bridges that were cloned from one SD card. */
  readonly seed: number;
  /** The receiver is the simulator or a log, so its positions are not those of the boat. */
  readonly hasFalsePositions?: boolean;
  /** By manufacturer code, for naming another source. They are data so that a recording holds them. */
  readonly makerNames?: Readonly<Partial<Record<number, string>>>;
  /** Its messages come through `takeLogged`. Nobody then waits for a fix, or reads notices and counts. */
  readonly isFedByLog?: boolean;
}

/** None of these may block. */
export interface BridgeOutputs {
  /** False when the frame was not taken. */
  readonly sendFrame: (frame: CanFrame) => boolean;
  readonly writeReceiver: (bytes: Uint8Array) => void;
  readonly setBaud: (baud: number) => void;
  readonly saveState: (state: SavedState) => void;
  readonly notify: Notify;
  /** Takes NMEA 0183 for the destinations in the configuration. */
  readonly sendSentence?: SendSentence;
}

/** A change from off the bus, under the same control level and in the same log. */
interface LocalChange {
  readonly sender: string;
  /** Called once, perhaps before `take` returns. */
  readonly done?: (result: CommandResult) => void;
}

export type BridgeInput =
  | { readonly kind: 'receiver-up'; readonly port: ReceiverPort }
  | { readonly kind: 'receiver-down' }
  | { readonly kind: 'receiver-data'; readonly bytes: Uint8Array }
  | { readonly kind: 'corrections-data'; readonly bytes: Uint8Array }
  | { readonly kind: 'corrections-link'; readonly link: CorrectionLinkState }
  | { readonly kind: 'bus-up' }
  | { readonly kind: 'bus-down' }
  | { readonly kind: 'bus-frame'; readonly frame: CanFrame }
  | { readonly kind: 'bus-sending'; readonly sending: Sending }
  | { readonly kind: 'controller-state'; readonly state: ControllerState }
  /** What a link or server finds wrong now, in place of what that source found before. */
  | { readonly kind: 'conditions'; readonly source: string; readonly conditions: readonly Condition[] }
  /** A routine question stays out of the command log. */
  | (LocalChange & { readonly kind: 'local-command'; readonly text: string; readonly isRoutine?: boolean })
  | (LocalChange & { readonly kind: 'local-setting'; readonly setting: LocalSetting })
  | (LocalChange & { readonly kind: 'local-remembered'; readonly change: RememberedChange })
  /** 0 stops the PGN, and null restores its configured interval. */
  | (LocalChange & {
      readonly kind: 'local-interval';
      readonly pgn: number;
      readonly intervalMs: number | null;
    });

/** The whole bridge without its I/O: the same inputs at the same times give the same outputs. */
export class Bridge implements Timed {
  navigator: Navigator;
  readonly publisher: Publisher;
  readonly node: N2kNode;
  readonly session: ReceiverSession;
  readonly gate: CommandGate;
  readonly control: BusControl;
  readonly health: HealthWatch;
  /** The other devices on the bus. */
  readonly devices = new DeviceTable();
  readonly counters = { receiverBytes: 0, receiverMessages: 0, receiverFaults: 0 };
  /** Messages that the link has taken, by PGN. */
  readonly sentCounts = new Map<number, number>();
  private readonly line: ReceiverLine;
  private readonly talker: Talker | null;
  /** Only the web page and the comparison of sources need to know who the other devices are. */
  private readonly survey: DeviceSurvey | null;
  /** Whether all that belongs together arrives together, so that nothing is worth waiting for. */
  private arrivesWhole = false;
  private readonly isLive: boolean;
  private state: SavedState;
  private nowMs: number;

  constructor(
    readonly setup: BridgeSetup,
    private readonly outputs: BridgeOutputs,
    startMs: number,
  ) {
    const { config, state } = setup;
    this.state = migrated(state);
    this.nowMs = startMs;
    this.isLive = setup.isFedByLog !== true;
    const timing = this.createTiming();
    this.navigator = this.createNavigator(timing);
    const plans = sentencePlansOf(config);
    this.publisher = this.createPublisher(plans);
    const fixExpectedMs = this.isLive ? startMs + config.navigation.staleAfterMs : Infinity;
    this.publisher.expectFixBy(fixExpectedMs);
    const { sendSentence } = outputs;
    this.talker =
      plans.length > 0 && sendSentence
        ? new Talker(plans, this.publisher.context, fixExpectedMs, sendSentence)
        : null;
    this.node = this.createNode();
    const needsNames = config.web !== null || (this.isLive && isComparing(config));
    this.survey = needsNames ? new DeviceSurvey(this.node, this.devices) : null;
    this.line = this.createLine(timing);
    this.session = this.line.session;
    this.gate = new CommandGate(this.session, config.control, outputs.notify);
    this.control = new BusControl(this);
    this.health = new HealthWatch(this, outputs.notify, startMs);
  }

  take(input: BridgeInput, nowMs: number): void {
    this.nowMs = nowMs;
    switch (input.kind) {
      case 'receiver-data':
        this.counters.receiverBytes += input.bytes.length;
        this.line.push(input.bytes, nowMs);
        return this.publish(nowMs);
      case 'receiver-up':
        return this.line.linkUp(input.port, nowMs);
      case 'receiver-down':
        this.line.linkDown(nowMs);
        return this.publish(nowMs);
      case 'corrections-data':
        return this.session.corrections?.push(input.bytes, nowMs);
      case 'corrections-link':
        return this.session.corrections?.noteLink(input.link);
      case 'bus-frame':
        return this.node.receive(input.frame, nowMs);
      case 'bus-up':
        return this.node.busUp(nowMs);
      case 'bus-down':
        return this.node.busDown(nowMs);
      case 'bus-sending':
        return this.node.setSending(input.sending, nowMs);
      case 'controller-state':
        return this.node.setControllerState(input.state, nowMs);
      case 'conditions':
        return this.health.report(input.source, input.conditions);
      case 'local-command':
        return this.gate[input.isRoutine ? 'runRoutine' : 'run'](input.text, input.sender, nowMs, (result) =>
          input.done?.(result),
        );
      case 'local-setting': {
        const result = changeSetting(input.setting, input.sender, this, nowMs);
        return input.done?.(result);
      }
      case 'local-remembered': {
        const result = changeRemembered(input.change, input.sender, this, nowMs);
        return input.done?.(result);
      }
      case 'local-interval':
        return this.control.setInterval(input.pgn, input.intervalMs, input.sender, nowMs, (result) =>
          input.done?.(result),
        );
    }
  }

  /** Takes the messages of a log that arrived at one time. An estimate gives one time to all that belongs together. */
  takeLogged(arrivals: readonly Arrival[], time: 'measured' | 'estimated', nowMs: number): void {
    this.nowMs = nowMs;
    this.arrivesWhole = time === 'estimated';
    if (this.arrivesWhole) this.navigator.acceptTogether(arrivals, nowMs);
    else for (const { message } of arrivals) this.navigator.accept(message, nowMs);
    this.publish(nowMs);
  }

  /** Sends what still waits. Nothing that this recording said, least of all its date, holds for the next. */
  endRecording(): void {
    this.finishEpoch(this.nowMs);
    this.navigator = this.createNavigator(this.createTiming());
    this.publisher.startOver(this.navigator.state);
    this.talker?.startOver(this.publisher.context);
  }

  nextDueMs(): number {
    const dataDueMs = Math.min(this.publisher.nextDueMs(), this.talker?.nextDueMs() ?? Infinity);
    // A log leaves the parser and the session idle.
    if (!this.isLive) return Math.min(this.node.nextDueMs(), dataDueMs);
    return Math.min(
      this.line.nextDueMs(),
      this.node.nextDueMs(),
      dataDueMs,
      this.survey?.nextDueMs() ?? Infinity,
      this.health.nextDueMs(),
    );
  }

  advance(nowMs: number): void {
    this.nowMs = nowMs;
    this.line.advance(nowMs);
    this.node.advance(nowMs);
    this.survey?.advance(nowMs);
    this.publish(nowMs);
    if (this.isLive) this.health.advance(nowMs);
  }

  saveBaud(chosen: number | null): void {
    this.save({ receiverBaud: { chosen, configured: this.setup.config.receiverBaud ?? null } });
  }

  private takeMessage(message: ReceiverMessage): void {
    this.counters.receiverMessages++;
    this.withholdUnconfirmed();
    this.navigator.accept(message, this.nowMs);
  }

  private withholdUnconfirmed(): void {
    const hold = this.session.headingHold;
    const kind = hold === null ? 'none' : hold.cause === 'checking' ? 'pause' : 'withheld';
    this.navigator.holdHeading(kind);
    this.navigator.holdMotion(hold !== null && awaitsBoardOrientation(hold) ? kind : 'none');
  }

  private publish(nowMs: number): void {
    this.withholdUnconfirmed();
    if (this.arrivesWhole) this.publisher.advanceWithoutWaiting(nowMs);
    else this.publisher.advance(nowMs);
    this.talker?.advance(nowMs, !this.arrivesWhole);
  }

  private finishEpoch(nowMs: number): void {
    this.publisher.finishEpoch(nowMs);
    this.talker?.finishEpoch(nowMs);
  }

  private save(change: Partial<SavedState>): void {
    this.state = { ...this.state, ...change };
    this.outputs.saveState(this.state);
  }

  private createTiming(): LinkTiming {
    return new LinkTiming(this.setup.config.navigation.staleAfterMs, this.isLive);
  }

  private createNavigator(timing: LinkTiming): Navigator {
    return new Navigator(this.setup.config.navigation, timing, (nowMs) => this.finishEpoch(nowMs));
  }

  private createPublisher(plans: readonly SentencePlan[]): Publisher {
    return new Publisher({
      nav: this.navigator.state,
      settings: this.setup.config.output,
      overrides: this.state.outputs,
      otherDemands: [...demandsOf(plans), ...alertDemands(this.setup.config)],
      transmit: (pgn, priority, data, nowMs): void => {
        this.node.publish(pgn, priority, data, nowMs);
        this.health.sources?.noteSent(pgn, data);
      },
      canTransmit: () => this.node.address !== null,
      onOverrides: (outputs): void => {
        this.save({ outputs });
        this.session.setNeeds(this.publisher.needs(), this.nowMs);
      },
    });
  }

  private createNode(): N2kNode {
    const { config, hostNumber, seed } = this.setup;
    const { installation1, installation2, heartbeatIntervalMs, device } = this.state;
    const identity = startingIdentity(config.device, device, hostNumber);
    return new N2kNode({
      ...identity,
      seed,
      product: productInformation(identity.name.uniqueNumber, null),
      configuration: { installation1, installation2, manufacturer: MANUFACTURER_TEXT },
      receivePgns: watchedPgns(config),
      send: this.outputs.sendFrame,
      notify: this.outputs.notify,
      onIdentity: (held) => this.save({ device: savedDevice(held, config.device) }),
      onConfiguration: (changes) => this.save(changes),
      heartbeatIntervalMs,
      onHeartbeatInterval: (intervalMs) => this.save({ heartbeatIntervalMs: intervalMs }),
      onMessage: (message, nowMs): void => {
        this.devices.observe(message, nowMs);
        if (message.src !== this.node.address) this.health.observe(message, nowMs);
      },
      onSent: this.isLive
        ? (pgn): void => void this.sentCounts.set(pgn, (this.sentCounts.get(pgn) ?? 0) + 1)
        : undefined,
    });
  }

  private createLine(timing: LinkTiming): ReceiverLine {
    const { corrections } = this.setup.config;
    return new ReceiverLine(
      {
        write: this.outputs.writeReceiver,
        setBaud: this.outputs.setBaud,
        notify: this.outputs.notify,
        onIdentity: (receiver) =>
          this.node.setProduct(productInformation(this.node.name.uniqueNumber, receiver), this.nowMs),
        onRemembered: (remembered) => this.save(remembered),
        onMessage: (message) => this.takeMessage(message),
        onDiscard: ({ cause }): void => {
          if (isFault(cause)) this.counters.receiverFaults++;
        },
      },
      {
        timing,
        trace: this.setup.config.trace,
        passive: this.setup.config.passive,
        needs: this.publisher.needs(),
        remembered: this.state.receivers,
        setNullNmea: this.setup.config.setNullNmea ?? true,
        raiseToBaud: chosenBaud(this.setup.config, this.state),
        correctionFormat: corrections?.from ? corrections.format : undefined,
      },
    );
  }
}

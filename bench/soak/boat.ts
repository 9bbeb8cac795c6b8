import { Bridge, type BridgeInput } from '../../src/bridge/bridge.js';
import { VirtualClock } from '../../src/support/virtual-clock.js';
import { DEFAULT_CONFIG, NO_CORRECTIONS } from '../../src/bridge/config/config.js';
import type { CanFrame } from '../../src/n2k/frame.js';
import type { Notice } from '../../src/support/notice.js';
import { VirtualBus, type VirtualPort } from '../../src/sim/bus.js';
import { MODELS } from '../../src/sim/receiver/models.js';
import type { SimulationOptions } from '../../src/sim/receiver/options.js';
import { SimulatedReceiver } from '../../src/sim/receiver/simulated-receiver.js';
import { FRESH_STATE } from '../../src/bridge/state/saved-state.js';
import { BaseStation } from '../base-station.js';
import { ImperfectLine, type LinkKind, portOf } from '../line/imperfect-line.js';
import { Judge } from './judge.js';
import { Neighbours } from './neighbours.js';
import type { ReceiverKind } from './receivers.js';
import { SERVING_CONFIG, ServingJudge } from './serving.js';

/** A Saturday, so that the first midnight, which has a leap second, is followed by a new GPS week. */
const START_UTC_MS = Date.UTC(2029, 5, 30, 23, 50);
const LARGEST_TABLE = 2048;

/** A bridge between a simulated receiver and 20 other nodes, on virtual time. It throws when a rule is broken. */
export class Boat {
  readonly clock = new VirtualClock();
  readonly bus = new VirtualBus({ now: (): number => this.clock.nowMs });
  receiver: SimulatedReceiver;
  readonly line = new ImperfectLine({
    now: (): number => this.clock.nowMs,
    receiver: (): SimulatedReceiver => this.receiver,
    toBridge: (bytes): void => this.deliver(bytes),
  });
  readonly bridge: Bridge;
  readonly neighbours: Neighbours;
  /** The log since the last look. */
  readonly notices: Notice[] = [];
  readonly judge: Judge;
  readonly base = new BaseStation((frames) =>
    this.take({ kind: 'corrections-data', bytes: Buffer.concat(frames) }),
  );
  readonly serving: ServingJudge | null;
  isCableIn = true;
  private readonly port: VirtualPort;
  private spare: SimulatedReceiver;
  private isOnBus = false;

  constructor(
    seed: number,
    readonly baud: number,
    kind: ReceiverKind,
    /** With NMEA 0183 out, corrections in, and the antenna off centre. */
    isServing: boolean = false,
    readonly link: LinkKind = 'serial',
  ) {
    this.port = this.bus.attach((frame) => this.isOnBus && this.take({ kind: 'bus-frame', frame }));
    const { hasHeading } = MODELS[kind.model];
    const unit = (options: Partial<SimulationOptions>): SimulatedReceiver =>
      new SimulatedReceiver({
        ...kind,
        seed,
        baud,
        serialTiming: true,
        hasRtk: true,
        // So heading flows after a reboot, before any setting can be put back.
        outputs: { GPHDT: 10, GPGGA: 1 },
        startUtcMs: START_UTC_MS,
        leapSecondAtUtcMs: Date.UTC(2029, 6, 1),
        onData: (bytes): void => this.line.fromReceiver(bytes),
        ...options,
      });
    // The first unit lies athwartships and needs its bias, which would put the spare 90° out.
    this.receiver = unit({ mountingErrorDeg: 90, lostFix: 'repeat' });
    this.spare = unit({ serialNumber: '777', lostFix: 'timekeep' });
    const receiverCommands = hasHeading ? ['$JATT,HBIAS,-90'] : [];
    this.judge = new Judge(this.clock, (atMs) => this.receiver.truth(atMs), START_UTC_MS, hasHeading);
    this.serving = isServing
      ? new ServingJudge(
          this.judge,
          () => this.bridge,
          () => this.clock.nowMs,
          hasHeading,
        )
      : null;
    const corrections = { ...NO_CORRECTIONS, from: 'tcp://base:9000' };
    const config = isServing ? { ...SERVING_CONFIG, corrections } : DEFAULT_CONFIG;
    this.bridge = new Bridge(
      { config, state: { ...FRESH_STATE, receiverCommands }, hostNumber: 1000, seed },
      {
        sendFrame: (frame): boolean => this.send(frame),
        writeReceiver: (bytes): void => void (this.isCableIn && this.line.fromBridge(bytes)),
        setBaud: (hostBaud): void => void (link === 'serial' && (this.receiver.hostBaud = hostBaud)),
        sendSentence: (destination, line): void => this.serving?.see(destination, line),
        saveState: (): void => undefined,
        notify: (notice): void => void this.notices.push(notice),
      },
      0,
    );
    this.neighbours = new Neighbours(this.bus, this.clock, () => this.bridge.node.address);
    const connected = {
      nextDueMs: (): number => this.receiver.nextDueMs(),
      advance: (nowMs: number): void => this.receiver.advance(nowMs),
    };
    this.clock.add(this.bus, connected, this.line, this.bridge, this.neighbours);
    if (isServing) this.clock.add(this.base);
    this.setBusUp(true);
    this.plugIn();
  }

  take(input: BridgeInput): void {
    this.bridge.take(input, this.clock.nowMs);
  }

  /** Opens the port, at the receiver's rate unless another is given. A converter keeps its own. */
  plugIn(baud: number = this.baud): void {
    this.isCableIn = true;
    this.receiver.hostBaud = this.link === 'serial' ? baud : null;
    this.take({ kind: 'receiver-up', port: portOf(this.link, baud) });
  }

  /** Powers up the other unit in the place of this one. */
  swapReceiver(): void {
    [this.receiver, this.spare] = [this.spare, this.receiver];
    this.receiver.hostBaud = this.spare.hostBaud;
    this.receiver.reboot(this.clock.nowMs);
  }

  setBusUp(isUp: boolean): void {
    this.setOnBus(isUp, { kind: isUp ? 'bus-up' : 'bus-down' });
  }

  setBusOff(isOff: boolean): void {
    this.setOnBus(!isOff, { kind: 'controller-state', state: isOff ? 'bus-off' : 'error-active' });
  }

  checkBounds(): void {
    const sizes = {
      ...this.bridge.node.status().sizes,
      devices: this.bridge.devices.size,
      log: this.bridge.gate.log.entries.length,
      remembered: this.bridge.session.status().remembered.length,
    };
    if (this.receiver.inputLine.lostBytes > 0)
      this.judge.fail('the receiver was given more than its port carries');
    for (const [table, size] of Object.entries(sizes))
      if (size > LARGEST_TABLE) this.judge.fail(`${table} has grown to ${size}`);
  }

  private setOnBus(isOnBus: boolean, report: BridgeInput): void {
    this.isOnBus = isOnBus;
    this.judge.forgetClaim();
    this.take(report);
  }

  private send(frame: CanFrame): boolean {
    if (!this.isOnBus || !this.port.send(frame)) return false;
    this.judge.see(frame);
    return true;
  }

  private deliver(bytes: Uint8Array): void {
    if (this.isCableIn) this.take({ kind: 'receiver-data', bytes });
  }
}

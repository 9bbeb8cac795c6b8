import { addressClaimPgn, decode, gnssPositionPgn, positionRapidPgn } from '../../pgn/index.js';
import { Bridge, type BridgeInput } from '../../src/bridge.js';
import { VirtualClock } from '../../src/clock/virtual-clock.js';
import { DEFAULT_CONFIG } from '../../src/config/config.js';
import { type CanFrame, headerOf, type N2kMessage, NULL_ADDRESS } from '../../src/n2k/frame.js';
import { framingOf } from '../../src/n2k/framing.js';
import { Reassembler } from '../../src/n2k/reassembler.js';
import type { Notice } from '../../src/notice.js';
import { VirtualBus, type VirtualPort } from '../../src/sim/bus.js';
import { SimulatedReceiver } from '../../src/sim/receiver/simulated-receiver.js';
import { FRESH_STATE } from '../../src/state/saved-state.js';
import { MS_PER_DAY } from '../../src/units.js';
import { Neighbours } from './neighbours.js';

/** A Saturday, so that the first midnight, which has a leap second, is followed by a new GPS week. */
const START_UTC_MS = Date.UTC(2029, 5, 30, 23, 50);
const STALE_MS = DEFAULT_CONFIG.navigation.staleAfterMs;
const CLAIM_MS = 250;
const LARGEST_TABLE = 2048;

/** A bridge between a simulated receiver and 20 other nodes, on virtual time. It throws when a rule is broken. */
export class Boat {
  readonly clock = new VirtualClock();
  readonly bus = new VirtualBus({ now: (): number => this.clock.nowMs });
  readonly receiver: SimulatedReceiver;
  readonly bridge: Bridge;
  readonly neighbours: Neighbours;
  /** The log since the last look. */
  readonly notices: Notice[] = [];
  /** When the bridge last sent each. */
  readonly lastMs = { position: -Infinity, noPosition: -Infinity, claim: -Infinity };
  isCableIn = true;
  positions = 0;
  private readonly port: VirtualPort;
  private readonly deliveries: number[] = [];
  private readonly reassembler = new Reassembler({
    framingOf,
    onMessage: (message): void => this.checkMessage(message),
  });
  private claim: { readonly address: number; readonly sinceMs: number } | null = null;
  private isBusUp = false;

  constructor(
    seed: number,
    readonly baud: number,
  ) {
    this.port = this.bus.attach((frame) => this.isBusUp && this.take({ kind: 'bus-frame', frame }));
    this.receiver = new SimulatedReceiver({
      seed,
      baud,
      outputs: {},
      startUtcMs: START_UTC_MS,
      leapSecondAtUtcMs: Date.UTC(2029, 6, 1),
      onData: (bytes): void => this.deliver(bytes),
    });
    this.bridge = new Bridge(
      { config: DEFAULT_CONFIG, state: FRESH_STATE, hostNumber: 1000, seed },
      {
        sendFrame: (frame): boolean => this.send(frame),
        writeReceiver: (bytes): void => void (this.isCableIn && this.receiver.write(bytes, this.clock.nowMs)),
        setBaud: (hostBaud): void => void (this.receiver.hostBaud = hostBaud),
        saveState: (): void => undefined,
        notify: (notice): void => void this.notices.push(notice),
      },
      0,
    );
    this.neighbours = new Neighbours(this.bus, this.clock);
    this.clock.add(this.bus, this.receiver, this.bridge, this.neighbours);
    this.setBusUp(true);
    this.plugIn();
  }

  take(input: BridgeInput): void {
    this.bridge.take(input, this.clock.nowMs);
  }

  /** Opens the port, at the receiver's rate unless another is given. */
  plugIn(baud: number = this.baud): void {
    this.isCableIn = true;
    this.receiver.hostBaud = baud;
    this.take({ kind: 'receiver-up', port: { writable: true, serial: { baud, baudWasGiven: true } } });
  }

  setBusUp(isUp: boolean): void {
    this.isBusUp = isUp;
    this.claim = null;
    this.take({ kind: isUp ? 'bus-up' : 'bus-down' });
  }

  require(holds: boolean, rule: string): void {
    if (!holds) throw new Error(`At ${this.clock.nowMs} ms: ${rule}`);
  }

  checkBounds(): void {
    const sizes = {
      ...this.bridge.node.status().sizes,
      devices: this.bridge.devices.size,
      log: this.bridge.gate.log.entries.length,
    };
    for (const [table, size] of Object.entries(sizes))
      this.require(size <= LARGEST_TABLE, `${table} has grown to ${size}`);
  }

  /** Every frame of the bridge comes through here, and is judged without asking the bridge. */
  send(frame: CanFrame): boolean {
    if (!this.isBusUp || !this.port.send(frame)) return false;
    const { nowMs } = this.clock;
    const { pgn, src } = headerOf(frame.id);
    if (pgn === addressClaimPgn.pgn) {
      this.lastMs.claim = nowMs;
      if (src !== this.claim?.address)
        this.claim = src === NULL_ADDRESS ? null : { address: src, sinceMs: nowMs };
    } else {
      this.require(
        this.claim?.address === src && nowMs - this.claim.sinceMs >= CLAIM_MS,
        `${pgn} left without a claimed address`,
      );
    }
    if (pgn === positionRapidPgn.pgn || pgn === gnssPositionPgn.pgn) this.reassembler.receive(frame, nowMs);
    return true;
  }

  private deliver(bytes: Uint8Array): void {
    if (!this.isCableIn) return;
    if (!this.receiver.fixLost) this.deliveries.push(this.clock.nowMs);
    while ((this.deliveries[0] ?? Infinity) < this.clock.nowMs - STALE_MS) this.deliveries.shift();
    this.take({ kind: 'receiver-data', bytes });
  }

  private checkMessage({ pgn, data }: N2kMessage): void {
    const { nowMs } = this.clock;
    const fix = pgn === gnssPositionPgn.pgn ? decode(gnssPositionPgn, data) : null;
    const { latitudeDeg, longitudeDeg } = fix ?? decode(positionRapidPgn, data);
    if (latitudeDeg === null || longitudeDeg === null) return void (this.lastMs.noPosition = nowMs);
    const givenMs = this.deliveries.findLast((atMs) => {
      const truth = this.receiver.truth(atMs);
      return (
        nowMs - atMs <= STALE_MS &&
        Math.hypot(truth.latitudeDeg - latitudeDeg, truth.longitudeDeg - longitudeDeg) < 2e-7
      );
    });
    this.require(
      givenMs !== undefined,
      'a position was sent that the receiver did not give within the stale limit',
    );
    if (fix !== null && fix.dateDays !== null) {
      const errorMs =
        fix.dateDays * MS_PER_DAY + (fix.timeSeconds ?? NaN) * 1000 - (START_UTC_MS + (givenMs ?? NaN));
      // UTC lies a second behind once the leap second has passed.
      this.require(errorMs > -1001 && errorMs < 1, `the time of a position is ${errorMs} ms off`);
    }
    this.positions++;
    this.lastMs.position = nowMs;
  }
}

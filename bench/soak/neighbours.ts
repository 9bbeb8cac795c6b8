import { addressClaimPgn } from '../../pgn/index.js';
import type { Timed } from '../../src/support/timed.js';
import type { VirtualClock } from '../../src/support/virtual-clock.js';
import {
  BROADCAST_ADDRESS,
  type CanFrame,
  headerOf,
  isAddressable,
  type N2kMessage,
} from '../../src/n2k/frame.js';
import { GROUP_FUNCTION_PGN, GROUP_FUNCTION_PRIORITY } from '../../src/n2k/group-function.js';
import { N2kNode } from '../../src/n2k/node.js';
import type { VirtualBus, VirtualPort } from '../../src/sim/bus.js';
import { productInformation } from '../../src/translate/product.js';

const COUNT = 20;
const STEP_MS = 500;
const ASKED_FOR = [addressClaimPgn.pgn, 126996, 126464, 129029, 129538, 129540];
/** Group functions in hex. None changes the rate or the value of position or heading, which are judged. */
const COMMANDS = [
  '01 02FA01 F8 01 01 D106', // elevation mask 10°
  '00 19F101 F4010000 FFFF 00', // attitude every 500 ms
  '01 02FA01 F8 01 08 7017', // correction age 60 s
  '01 12F101 F3 00', // heading at priority 3
  '01 16F001 F8 01 02 0801 244A53484F57', // $JSHOW, typed on a plotter
  '01 02FA01 F8 01 01 6903', // elevation mask 5°
  '00 19F101 FEFFFFFF FFFF 00', // attitude at its default
  '01 02FA01 F8 01 01 9729', // a mask that is out of range
  '01 12F101 F9 00', // heading at its default priority
].map((hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex'));
const STEPS_PER_QUESTION = 10;
const STEPS_PER_COMMAND = 26;

const inTurn = <Item>(items: readonly Item[], turn: number): Item => items[turn % items.length] as Item;

/** Twenty nodes, some of which want the bridge's address, and which take turns to ask questions and give commands. */
export class Neighbours implements Timed {
  /** For frames that no well-behaved node would send. */
  readonly port: VirtualPort;
  /** How many commands the bridge has acknowledged as done. */
  obeyed = 0;
  private readonly nodes: N2kNode[];
  private steps = 0;

  constructor(
    bus: VirtualBus,
    clock: VirtualClock,
    private readonly bridgeAddress: () => number | null,
  ) {
    this.port = bus.attach((frame, nowMs) => this.hear(frame, nowMs));
    this.nodes = Array.from({ length: COUNT }, (_, index) => {
      const name = { uniqueNumber: index, manufacturerCode: 2046, deviceInstance: 0, deviceFunction: 130 };
      return new N2kNode({
        name: { ...name, deviceClass: index % 2 === 0 ? 30 : 120, systemInstance: 0, industryGroup: 4 },
        address: 25 + index,
        seed: index,
        product: productInformation(index, null),
        send: this.port.send,
        notify: () => undefined,
        onMessage: (message): void => this.countObeyed(message),
      });
    });
    for (const node of this.nodes) node.busUp(clock.nowMs);
  }

  nextDueMs(): number {
    return this.steps * STEP_MS;
  }

  advance(nowMs: number): void {
    if (nowMs < this.nextDueMs()) return;
    for (const node of this.nodes) node.advance(nowMs);
    if (this.steps % STEPS_PER_QUESTION === 0) this.ask(this.steps / STEPS_PER_QUESTION, nowMs);
    if (this.steps % STEPS_PER_COMMAND === 0) this.command(this.steps / STEPS_PER_COMMAND, nowMs);
    this.steps++;
  }

  private ask(turn: number, nowMs: number): void {
    inTurn(this.nodes, turn).request(inTurn(ASKED_FOR, turn), BROADCAST_ADDRESS, nowMs);
  }

  private command(turn: number, nowMs: number): void {
    const dst = this.bridgeAddress();
    if (dst === null) return;
    const data = inTurn(COMMANDS, turn);
    inTurn(this.nodes, turn).send(
      { pgn: GROUP_FUNCTION_PGN, priority: GROUP_FUNCTION_PRIORITY, dst, data },
      nowMs,
    );
  }

  /** An acknowledge is function 2; its error codes stand in byte 4, and from byte 6 on. */
  private countObeyed({ pgn, data }: N2kMessage): void {
    if (pgn === GROUP_FUNCTION_PGN && data[0] === 2 && data[4] === 0 && ((data[6] ?? 0) & 15) === 0)
      this.obeyed++;
  }

  /** They have no use for measurements, and skipping those keeps a simulated week short. */
  private hear(frame: CanFrame, nowMs: number): void {
    if (isAddressable(headerOf(frame.id).pgn)) for (const node of this.nodes) node.receive(frame, nowMs);
  }
}

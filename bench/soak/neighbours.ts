import { addressClaimPgn } from '../../pgn/index.js';
import type { Timed } from '../../src/clock/timed.js';
import type { VirtualClock } from '../../src/clock/virtual-clock.js';
import { BROADCAST_ADDRESS, type CanFrame, headerOf, isAddressable } from '../../src/n2k/frame.js';
import { N2kNode } from '../../src/n2k/node.js';
import type { VirtualBus, VirtualPort } from '../../src/sim/bus.js';
import { productInformation } from '../../src/translate/product.js';

const COUNT = 20;
const STEP_MS = 500;
const ASKED_FOR = [addressClaimPgn.pgn, 126996, 126464, 129029, 129538, 129540];

/** Twenty nodes, some of which want the bridge's address, and which take turns to ask questions. */
export class Neighbours implements Timed {
  /** For frames that no well-behaved node would send. */
  readonly port: VirtualPort;
  private readonly nodes: N2kNode[];
  private steps = 0;

  constructor(bus: VirtualBus, clock: VirtualClock) {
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
    const turn = this.steps++ / 10;
    this.nodes[turn % COUNT]?.request(ASKED_FOR[turn % ASKED_FOR.length] as number, BROADCAST_ADDRESS, nowMs);
  }

  /** They have no use for measurements, and skipping those keeps a simulated week short. */
  private hear(frame: CanFrame, nowMs: number): void {
    if (isAddressable(headerOf(frame.id).pgn)) for (const node of this.nodes) node.receive(frame, nowMs);
  }
}

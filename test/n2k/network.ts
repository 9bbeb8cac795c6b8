import { VirtualClock } from '../../src/support/virtual-clock.js';
import { type CanFrame, headerOf, type N2kMessage } from '../../src/n2k/frame.js';
import { framingOf } from '../../src/n2k/framing.js';
import type { NodeIdentity } from '../../src/n2k/identity.js';
import { N2kNode, type N2kNodeOptions } from '../../src/n2k/node.js';
import { Reassembler } from '../../src/n2k/reassembler.js';
import { MessageSplitter } from '../../src/n2k/splitter.js';
import type { Notice } from '../../src/support/notice.js';
import { VirtualBus } from '../../src/sim/bus.js';
import { fromHex, toHex } from '../support/bytes.js';

export const NAME = {
  uniqueNumber: 1,
  manufacturerCode: 2046,
  deviceInstance: 0,
  deviceFunction: 145,
  deviceClass: 60,
  systemInstance: 0,
  industryGroup: 4,
};

export const PRODUCT = {
  productCode: 7,
  modelId: 'Compass',
  softwareVersion: '1.2',
  modelVersion: 'A',
  serialCode: '123',
  loadEquivalency: 1,
};

const TOOL = 9;

/** A tool without manners on a bus: it claims nothing, sends whatever it is told and keeps all it hears. */
export function attachTool(bus: VirtualBus, clock: VirtualClock) {
  const frames: (CanFrame & N2kMessage & { atMs: number })[] = [];
  const messages: (N2kMessage & { atMs: number })[] = [];
  const reassembler = new Reassembler({
    framingOf,
    onMessage: (message, atMs) => messages.push({ ...message, atMs }),
  });
  const splitter = new MessageSplitter(framingOf);
  const port = bus.attach((frame, atMs) => {
    frames.push({ ...frame, ...headerOf(frame.id), atMs });
    reassembler.receive(frame, atMs);
  });
  const send = (pgn: number, dst: number, data: string | Uint8Array, src = TOOL) => {
    const message = { pgn, priority: 6, src, dst, data: typeof data === 'string' ? fromHex(data) : data };
    splitter.split(message).forEach(port.send);
  };
  /** The messages that arrive while time passes. */
  const listen = (durationMs: number) => {
    const start = messages.length;
    clock.runFor(durationMs);
    return messages.slice(start);
  };
  const ask = (...call: Parameters<typeof send>) => (send(...call), listen(100));
  return { frames, messages, port, send, listen, ask };
}

export function network({ paced = false } = {}) {
  const clock = new VirtualClock();
  const bus = new VirtualBus({ now: () => clock.nowMs, paced });
  clock.add(bus);

  function addNode(options: Partial<N2kNodeOptions> = {}) {
    const notices: Notice[] = [];
    const identities: NodeIdentity[] = [];
    const received: N2kMessage[] = [];
    const port = bus.attach((frame, nowMs) => node.receive(frame, nowMs));
    const node = new N2kNode({
      name: NAME,
      address: 35,
      seed: 1,
      product: PRODUCT,
      send: port.send,
      notify: (notice) => notices.push(notice),
      onIdentity: (identity) => identities.push(identity),
      onMessage: (message) => received.push(message),
      ...options,
    });
    clock.add(node);
    node.busUp(clock.nowMs);
    return { node, notices, identities, received };
  }

  return { clock, bus, addNode, tool: attachTool(bus, clock) };
}

/** A network with one node that holds address 35. */
export function settledNode(options: Partial<N2kNodeOptions> & { paced?: boolean } = {}) {
  const net = network(options);
  const added = net.addNode(options);
  net.clock.runFor(1000);
  return { ...net, ...added };
}

export const brief = (messages: N2kMessage[]) =>
  messages.map(({ pgn, src, dst, data }) => `${pgn} ${src}>${dst} ${toHex(data)}`);

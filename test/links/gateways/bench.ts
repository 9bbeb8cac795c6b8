import type { GatewayPort, GatewayProtocol } from '../../../src/links/gateways/protocol.js';
import type { CanFrame } from '../../../src/n2k/frame.js';
import { N2kNode } from '../../../src/n2k/node.js';
import type { VirtualClock } from '../../../src/support/virtual-clock.js';
import { NAME, network, PRODUCT } from '../../n2k/network.js';
import type { FarEnd } from '../../support/gateways/far-end.js';

/** Gives the time at which bytes that are written now arrive. */
export type Delay = (nowMs: number) => number;

/** USB moves data on each whole millisecond. */
export const everyMs =
  (periodMs: number): Delay =>
  (nowMs) =>
    (Math.floor(nowMs / periodMs) + 1) * periodMs;

function wire(clock: VirtualClock, delay: Delay, deliver: (bytes: Uint8Array) => void) {
  const underWay: { dueMs: number; bytes: Uint8Array }[] = [];
  clock.add({
    nextDueMs: () => underWay[0]?.dueMs ?? Infinity,
    advance: () => deliver(underWay.shift()!.bytes),
  });
  return (data: string | Uint8Array) =>
    underWay.push({ dueMs: delay(clock.nowMs), bytes: typeof data === 'string' ? Buffer.from(data) : data }) >
    0;
}

/** A node that wants address 35, behind a protocol and a stand-in for its gateway, on virtual time. */
export function behind(
  createProtocol: (port: GatewayPort) => GatewayProtocol,
  farEnd: FarEnd,
  { toHostDelay = everyMs(1), hasNode = true } = {},
) {
  const net = network({ paced: true });
  const { clock, bus } = net;
  const seen = {
    states: [] as string[],
    faults: [] as Error[],
    notices: [] as string[],
    bauds: [] as number[],
  };
  const heard: CanFrame[] = [];
  const toHost = wire(clock, toHostDelay, (bytes) => protocol.receive(bytes, clock.nowMs));
  const notify = ({ text }: { text: string }) => void seen.notices.push(text);
  const protocol = createProtocol({
    name: 'gateway',
    write: wire(
      clock,
      everyMs(1),
      farEnd(bus, toHost, () => clock.nowMs),
    ),
    setBaud: (baud) => seen.bauds.push(baud),
    onReady: () => hasNode && node.busUp(clock.nowMs),
    onFault: (error) => seen.faults.push(error),
    onFrame: (frame) => (heard.push(frame), node.receive(frame, clock.nowMs)),
    onSending(sending) {
      if (seen.states.at(-1) === sending.state) return;
      seen.states.push(sending.state);
      if (hasNode) node.setSending(sending, clock.nowMs);
    },
    notify,
  });
  const send = (frame: CanFrame) => protocol.send(frame, clock.nowMs);
  const node = new N2kNode({ name: NAME, address: 35, seed: 1, product: PRODUCT, send, notify });
  clock.add(protocol, node);
  protocol.start(0);

  return {
    ...net,
    ...seen,
    heard,
    node,
    protocol,
    send,
    toHost,
    /** A display at address 20, which speaks when it is asked. */
    addDisplay: () => net.addNode({ address: 20, name: { ...NAME, uniqueNumber: 2 } }),
    /** The addresses from which our NAME has been claimed. */
    claims: () =>
      net.tool.messages.filter(({ pgn, data }) => pgn === 60928 && data[0] === 1).map(({ src }) => src),
    /** Sends a position ten times a second. */
    steer(durationMs: number) {
      for (let ms = 0; ms < durationMs; ms += 100) {
        node.publish(129025, 2, new Uint8Array(8), clock.nowMs);
        clock.runFor(100);
      }
    },
  };
}

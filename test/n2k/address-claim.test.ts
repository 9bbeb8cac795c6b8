import { expect, it } from 'vitest';
import { fromHex, toHex } from '../support/bytes.js';
import { brief, NAME, network, settledNode } from './network.js';

// Unique number 1, manufacturer 2046, class 60, function 145, marine.
const OURS = '0100C0FF009178C0';
const LOWER = '0100C0FF009178B0';
const HIGHER = '0000C0FF009178D0';

it('sends nothing but its claim for 250 ms, and then what has waited', () => {
  const { clock, tool, addNode } = network();
  const { node, identities } = addNode();
  clock.runFor(200);
  node.publish(127250, 2, new Uint8Array(8), clock.nowMs);
  clock.runFor(49);
  expect(brief(tool.messages)).toEqual([`60928 35>255 ${OURS}`]);
  expect(node.address).toBeNull();
  expect(tool.listen(1).map(({ pgn }) => pgn)).toEqual([127250, 126996, 126993]);
  expect(identities).toEqual([{ address: 35, name: NAME }]);
});

it('wins against a higher NAME without a gap in its data', () => {
  const { node, tool } = settledNode();
  expect(brief(tool.ask(60928, 255, HIGHER, 35))).toEqual([`60928 35>255 ${OURS}`]);
  expect(node.address).toBe(35);
});

it('loses to a lower NAME, skips addresses in use, and reports the new one', () => {
  const { node, tool, clock, identities } = settledNode();
  tool.send(127250, 255, '00', 36);
  expect(brief(tool.ask(60928, 255, LOWER, 35))).toEqual([`60928 37>255 ${OURS}`]);
  expect(node.address).toBeNull();
  clock.runFor(150);
  expect(identities.map(({ address }) => address)).toEqual([35, 37]);
});

it('goes from address 251 to 0', () => {
  const { tool } = settledNode({ address: 251 });
  expect(tool.ask(60928, 255, LOWER, 251)[0].src).toBe(0);
});

it('gives 20 nodes that want one address an address each', () => {
  const { clock, addNode } = network({ paced: true });
  const nodes = Array.from(
    { length: 20 },
    (_, uniqueNumber) => addNode({ name: { ...NAME, uniqueNumber } }).node,
  );
  clock.runFor(3000);
  expect(nodes[0].address).toBe(35);
  expect(new Set([null, ...nodes.map(({ address }) => address)]).size).toBe(21);
});

it('says that it cannot claim when no address is left, stays silent, and returns when one is', () => {
  const { node, tool, clock, bus, notices } = settledNode();
  const rival = bus.attach(({ id }) => {
    if (id >> 8 === 0x18eeff && (id & 0xff) < 252) rival.send({ id, data: fromHex(LOWER) });
  });
  tool.send(60928, 255, LOWER, 35);
  const heard = tool.listen(30_000).filter(({ data }) => toHex(data) !== LOWER);
  expect(new Set(heard.map(({ pgn }) => pgn))).toEqual(new Set([60928]));
  expect(brief(heard)[251]).toBe(`60928 254>255 ${OURS}`);
  expect(heard.length).toBeLessThan(251 + 20);
  node.publish(127250, 2, new Uint8Array(8), clock.nowMs);
  expect(brief(tool.ask(59904, 255, '00EE00'))).toEqual([`60928 254>255 ${OURS}`]);
  expect(notices.filter(({ level }) => level === 'error')).toHaveLength(1);
  rival.detach();
  clock.runFor(3000);
  expect(node.address).not.toBeNull();
});

it.each([35, 80])(
  'cloned SD card: a newcomer at address %d changes its NAME, the known node keeps its',
  (address) => {
    const { node, clock, addNode } = settledNode();
    const clone = addNode({ address });
    clock.runFor(1000);
    expect([node.address, node.name]).toEqual([35, NAME]);
    expect(clone.identities).toHaveLength(1);
    expect(clone.identities[0].address).toBe(address === 35 ? 36 : 80);
    expect(clone.identities[0].name.uniqueNumber).not.toBe(NAME.uniqueNumber);
  },
);

it('cloned SD card: two clones that start together separate', () => {
  const { clock, addNode } = network();
  const [one, other] = [1, 2].map((seed) => addNode({ seed }).node);
  clock.runFor(1000);
  expect(new Set([null, one.address, other.address]).size).toBe(3);
  expect(one.name.uniqueNumber).not.toBe(other.name.uniqueNumber);
});

it('cloned SD card: two running clones separate when their buses are joined', () => {
  const { clock, bus } = network();
  const nodes = [1, 2].map((seed) => {
    let send = () => true;
    const { node } = settledNode({ seed, send: (frame) => send(frame) });
    send = bus.attach((frame, nowMs) => node.receive(frame, nowMs)).send;
    return node;
  });
  clock.runUntil(2000);
  clock.add(...nodes);
  nodes[0].publish(127250, 2, new Uint8Array(8), clock.nowMs);
  clock.runFor(1000);
  expect(new Set([null, ...nodes.map(({ address }) => address)]).size).toBe(3);
  expect(nodes.filter(({ name }) => name === NAME)).toHaveLength(1);
});

it('a display that asks everyone for 60928 every 5 s always gets a broadcast claim', () => {
  const { tool, clock } = settledNode();
  for (const dst of [255, 35, 255]) {
    expect(brief(tool.ask(59904, dst, '00EE00'))).toEqual([`60928 35>255 ${OURS}`]);
    clock.runFor(5000);
  }
});

it('moves on a commanded address that carries its NAME, and on no other', () => {
  const { node, tool, clock } = settledNode();
  expect(tool.ask(65240, 255, `${LOWER}50`)).toEqual([]);
  expect(tool.ask(65240, 255, `${OURS}FC`)).toEqual([]);
  expect(brief(tool.ask(65240, 255, `${OURS}50`))).toEqual([`60928 80>255 ${OURS}`]);
  clock.runFor(250);
  expect(node.address).toBe(80);
});

it('powering up before or after the display: claims again when the link or the controller returns', () => {
  const { node, tool, clock, identities } = settledNode();
  node.busDown(clock.nowMs);
  node.publish(127250, 2, new Uint8Array(8), clock.nowMs);
  node.busUp(clock.nowMs);
  expect(tool.listen(300).map(({ pgn }) => pgn)).toEqual([60928, 126996, 126993]);
  node.setControllerState('bus-off', clock.nowMs);
  node.setControllerState('error-active', clock.nowMs);
  expect(tool.listen(100).map(({ pgn }) => pgn)).toEqual([60928]);
  expect(identities).toHaveLength(1);
});

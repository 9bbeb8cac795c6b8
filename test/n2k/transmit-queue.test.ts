import { expect, it } from 'vitest';
import { toHex } from '../support/bytes.js';
import { settledNode } from './network.js';

const heading = (mark: number) => new Uint8Array(8).fill(mark);
const sky = (mark: number) => new Uint8Array(219).fill(mark);

it('the kernel queue holds 10 frames: a 32-frame satellite list arrives whole and never holds up heading', () => {
  const { node, tool, clock } = settledNode({ paced: true });
  node.publish(129540, 6, sky(1), clock.nowMs);
  node.publish(127250, 2, heading(1), clock.nowMs);
  const start = tool.frames.length;
  const [first, second] = tool.listen(100);
  expect(tool.frames.slice(start).findIndex(({ pgn }) => pgn === 127250)).toBe(10);
  expect([first.pgn, second.data]).toEqual([127250, sky(1)]);
  // 33 frames take 17.8 ms on the wire.
  expect(second.atMs - 1000).toBeLessThan(19);
});

it('finishes a started message, and of those that wait sends only the newest', () => {
  const { node, tool, clock } = settledNode({ paced: true });
  for (const mark of [1, 2, 3]) {
    node.publish(129540, mark === 1 ? 6 : 1, sky(mark), clock.nowMs);
    node.publish(127250, 2, heading(mark), clock.nowMs);
  }
  const heard = tool.listen(100).map(({ pgn, data }) => `${pgn} ${data[0]}`);
  expect(heard.sort()).toEqual(['127250 3', '129540 1', '129540 3']);
  const firstFrames = tool.frames.filter(({ pgn, data }) => pgn === 129540 && (data[0] & 31) === 0);
  expect(firstFrames.map(({ data }) => data[0] >> 5)).toEqual([0, 1]);
});

it('drops a measurement rather than send it late', () => {
  let isOpen = true;
  const sent = [];
  const { node, clock } = settledNode({ send: ({ data }) => isOpen && sent.push(toHex(data)) > 0 });
  isOpen = false;
  node.publish(127250, 2, heading(0xaa), clock.nowMs);
  clock.runFor(501);
  isOpen = true;
  clock.runFor(1000);
  expect(sent).not.toContain('AA'.repeat(8));
  expect(node.status().counters.expired).toBe(1);
});

it('an unpowered backbone is a normal state: few retries, one notice each way, and the claim leaves first', () => {
  let isOpen = true;
  let attempts = 0;
  const sent = [];
  const { node, clock, notices } = settledNode({
    send: ({ id }) => (attempts++, isOpen && sent.push((id >> 8) & 0x3ffff) > 0),
  });
  const steer = (durationMs: number) => {
    for (let spentMs = 0; spentMs < durationMs; spentMs += 100) {
      node.publish(127250, 2, heading(1), clock.nowMs);
      clock.runFor(100);
    }
  };
  isOpen = false;
  steer(5000);
  expect(node.status()).toMatchObject({ stalled: true, address: null, sizes: { transmitQueue: 0 } });
  attempts = sent.length = 0;
  steer(60_000);
  expect(attempts).toBeLessThanOrEqual(4 * 60);
  isOpen = true;
  steer(600);
  expect(sent.slice(0, 2)).toEqual([0xeeff, 127250]);
  expect(notices.filter(({ topic }) => topic === 'bus queue').map(({ level }) => level)).toEqual([
    'warning',
    'info',
  ]);
});

const FLOODS = {
  'claims for our address': (tool) => tool.send(60928, 255, 'FFFFFFFFFFFFFFFF', 35),
  'requests for the claim': (tool) => tool.send(59904, 255, '00EE00'),
  'requests for product information': (tool, count) => tool.send(59904, 35, '14F001', 40 + (count % 200)),
  'requests for unknown PGNs': (tool, count) =>
    tool.send(59904, 35, Uint8Array.of(count, count >> 8, 2), 40 + (count % 200)),
  'group functions': (tool, count) =>
    tool.send(126208, 35, Uint8Array.of(1, count, 0xf2, 1, 0xf8, 0), 40 + (count % 200)),
  'unfinished fast packets': (tool, count) =>
    tool.port.send({
      id: 0x0df80540 + (count % 150),
      data: Uint8Array.of((count % 7) << 5, 200, 0, 0, 0, 0, 0, 0),
    }),
  'unfinished transport sessions': (tool, count) =>
    tool.send(60416, count % 2 ? 35 : 255, '10F906FFFF00ED01', 40 + (count % 200)),
};

it.each(Object.entries(FLOODS))('a flood of %s neither starves heading nor fills a table', (_, flood) => {
  const { node, tool, clock } = settledNode({ paced: true });
  const start = tool.frames.length;
  const largest = { transmitQueue: 0, requests: 0, partialMessages: 0 };
  for (let count = 0; count < 10_000; count++) {
    flood(tool, count);
    if (count % 100 === 0) node.publish(127250, 2, heading(1), clock.nowMs);
    clock.runFor(1);
    const { sizes } = node.status();
    for (const key in largest) largest[key] = Math.max(largest[key], sizes[key]);
  }
  const headings = tool.frames.filter(({ pgn }) => pgn === 127250);
  expect(headings).toHaveLength(100);
  expect(Math.max(...headings.map(({ atMs }) => atMs % 100))).toBeLessThan(25);
  expect(largest.transmitQueue).toBeLessThanOrEqual(65);
  expect(largest.requests).toBeLessThanOrEqual(64);
  expect(largest.partialMessages).toBeLessThanOrEqual(256);
  // The bus carries 18,500 frames in those 10 s.
  expect(tool.frames.length - start).toBeLessThan(2500);
});

it('answers a display while another node floods it', () => {
  const { tool, clock } = settledNode();
  for (let count = 0; count < 3000; count++) {
    tool.send(59904, 35, Uint8Array.of(count, count >> 8, 2), 77);
    clock.runFor(1);
  }
  tool.send(59904, 35, '16F001');
  expect(tool.listen(200).map(({ pgn }) => pgn)).toContain(126998);
});

import { describe, expect, it } from 'vitest';
import { LineCursor } from '../../../src/formats/common/line-cursor.js';
import { parseSlcanLine } from '../../../src/formats/slcan.js';
import { SlcanProtocol } from '../../../src/links/gateways/slcan.js';
import { fromHex, toHex } from '../../support/bytes.js';
import { CANABLE, slcanAdapter, type SlcanHabits, USBTIN } from '../../support/gateways/slcan.js';
import { behind, everyMs } from './bench.js';

const through = (habits: SlcanHabits, options?: Parameters<typeof behind>[2], isNode = true) =>
  behind((port) => new SlcanProtocol(port, { isNode, baud: null }), slcanAdapter(habits), options);

/** Fills a share of the bus with frames that all win against ours, alone and in bursts of up to 32. */
function addLoad({ bus, clock }: ReturnType<typeof through>, share: number) {
  const ports = Array.from({ length: 4 }, () => bus.attach(() => {}));
  let dueMs = share > 0 ? 0 : Infinity;
  let random = 1;
  clock.add({
    nextDueMs: () => dueMs,
    advance() {
      random = (random * 48_271) % 2_147_483_647;
      const count = [1, 1, 1, 2, 3, 7, 20, 32][random % 8]!;
      for (let at = 0; at < count; at++) ports[at % 4]!.send({ id: 0x05f10d07, data: new Uint8Array(8) });
      dueMs += (count * 0.54) / share;
    },
  });
}

/** Three seconds of a compass: the frames in each message are 1, 1, 7 and 32, and 20 of product information. */
function expectEveryMessageWhole(bench: ReturnType<typeof through>, { mayRepeatFrames = false } = {}) {
  const { node, clock, tool } = bench;
  clock.runFor(1000);
  const sent: string[] = [];
  const publish = (pgn: number, priority: number, length: number) => {
    const data = Uint8Array.from({ length }, (_, at) => at + sent.length);
    sent.push(`${pgn} ${toHex(data)}`);
    node.publish(pgn, priority, data, clock.nowMs);
  };
  for (let epoch = 0; epoch < 15; epoch++) {
    publish(127250, 2, 8);
    publish(129025, 2, 8);
    if (epoch % 5 === 0) {
      publish(129029, 3, 43);
      publish(129540, 6, 219);
    }
    if (epoch === 5) tool.send(59904, 35, '14F001');
    clock.runFor(200);
  }
  const ours = tool.messages.filter(({ src }) => src === 35);
  const data = ours.filter(({ pgn }) => pgn > 127000).map(({ pgn, data }) => `${pgn} ${toHex(data)}`);
  expect(data.sort()).toEqual(sent.sort());
  expect(ours.filter(({ pgn }) => pgn === 126996)).toHaveLength(2);
  if (!mayRepeatFrames) expect(tool.frames.filter(({ pgn }) => pgn === 129540)).toHaveLength(3 * 32);
}

describe.each([0, 0.25, 0.5])('on a bus with a load of %d', (load) => {
  describe.each(['z\r', 'Z\r', '\r', null] as const)('an adapter that answers %j', (taken) => {
    it.each([3, 8, 30])('and holds %d frames passes every message whole', (buffers) => {
      const bench = through({ buffers, taken });
      addLoad(bench, load);
      expectEveryMessageWhole(bench);
    });
  });

  it('an adapter whose answers come only every 16 ms keeps up', () => {
    const bench = through({ buffers: 8, taken: 'Z\r' }, { toHostDelay: everyMs(16) });
    addLoad(bench, load);
    expectEveryMessageWhole(bench);
  });
});

it.each([23, 29, 31, 37])(
  'a slow adapter that refuses one frame in %d and takes the next breaks no message',
  (fullEvery) => {
    const bench = through({ buffers: 8, taken: 'Z\r', fullEvery }, { toHostDelay: everyMs(16) });
    expectEveryMessageWhole(bench, { mayRepeatFrames: true });
  },
);

it('an adapter whose first answers are late is not taken for one that gives none', () => {
  const bench = through(USBTIN, { toHostDelay: (nowMs) => Math.max(400, everyMs(1)(nowMs)) });
  bench.clock.runFor(1000);
  bench.bus.powered = false;
  bench.steer(2000);
  expect(bench.states.at(-1)).toBe('refused');
});

describe.each([
  ['USBtin', USBTIN, 'refused'],
  ['an adapter that answers and holds 30', { buffers: 30, taken: 'z\r' }, 'refused'],
  ['CANable', CANABLE, 'no-answer'],
] as const)('%s', (_name, habits, fault) => {
  it('is never confirmed on a dead bus, and claims anew when it returns', () => {
    const bench = through(habits);
    bench.bus.powered = false;
    bench.steer(10_000);
    expect(bench.states).not.toContain('confirmed');
    expect(bench.states.at(-1)).toBe(fault);
    bench.bus.powered = true;
    bench.addDisplay();
    bench.steer(1000);
    expect(bench.states.at(-1)).toBe('confirmed');
    // The first is the one that the adapter held.
    expect(bench.claims().length).toBeGreaterThan(1);
    expect(bench.tool.messages.at(-1)).toMatchObject({ pgn: 129025, src: 35 });
  });

  it('stays confirmed beside a display that says nothing unasked, until the bus dies', () => {
    const bench = through(habits);
    bench.addDisplay();
    bench.steer(30_000);
    expect(bench.states).toEqual(['confirmed']);
    bench.bus.powered = false;
    bench.steer(6500);
    expect(bench.states.at(-1)).toBe(fault);
  });
});

it('a replay loses no frame to a dead bus, and gains none', () => {
  const bench = through(USBTIN, { hasNode: false }, false);
  bench.bus.powered = false;
  bench.clock.runFor(200);
  for (let count = 0; count < 40; bench.clock.runFor(1)) {
    if (bench.send({ id: 0x18eeff23, data: Uint8Array.of(count) })) count++;
    bench.bus.powered = bench.clock.nowMs > 3000;
  }
  bench.clock.runFor(10_000);
  expect(bench.tool.frames.map(({ data }) => data[0])).toEqual([...Array(40).keys()]);
});

it.each([
  ['T18EAFF07300EE00', { id: 0x18eaff07, data: fromHex('00EE00') }],
  ['T18eaff07300ee00EA5F', { id: 0x18eaff07, data: fromHex('00EE00') }],
  ['t12380011223344556677', null],
  ['t123401234000', null],
  ['R18EAFF073', null],
  ['T18EAFF07300EE', null],
  ['T38EAFF070', null],
  ['Z', null],
])('the SLCAN line %s', (line, frame) => expect(parseSlcanLine(LineCursor.over(line))).toEqual(frame));

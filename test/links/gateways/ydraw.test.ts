import { expect, it } from 'vitest';
import { YdRawProtocol } from '../../../src/links/gateways/ydraw.js';
import { fromHex } from '../../support/bytes.js';
import {
  ALWAYS_REWRITES,
  GATEWAY_ADDRESS,
  ONLY_TALKS,
  rawGateway,
  type RawHabits,
  rawLine,
  YACHT_DEVICES,
} from '../../support/gateways/raw.js';
import { behind } from './bench.js';

function through(habits: RawHabits, options?: Parameters<typeof behind>[2]) {
  const bench = behind(
    (port) => new YdRawProtocol(port, { isNode: true, isUsb: false, memory: { echoedForm: null } }),
    rawGateway(habits),
    options,
  );
  bench.addDisplay();
  return bench;
}

const TREATMENTS = ['keep', 'rewrite', 'drop'] as const;
const EVERY_GATEWAY = TREATMENTS.flatMap((R) =>
  TREATMENTS.flatMap((T) => TREATMENTS.map((short) => ({ R, T, short, echoes: true }))),
);
const keepsSome = (habits: RawHabits) => Object.values(habits).includes('keep');

it.each([
  ...EVERY_GATEWAY.filter(keepsSome),
  { ...YACHT_DEVICES, echoes: false },
  { ...ONLY_TALKS, T: 'keep' as const, echoes: false },
])('keeps our address through R: $R, T: $T, short: $short, echo: $echoes', (habits) => {
  const bench = through(habits);
  bench.steer(2000);
  expect(bench.states).toEqual(['confirmed']);
  expect(new Set(bench.claims())).toEqual(new Set([35]));
  expect(bench.tool.ask(59904, 35, '14F001')).toMatchObject([{ pgn: 126996, src: 35 }]);
});

it.each(EVERY_GATEWAY.filter((habits) => !keepsSome(habits) && Object.values(habits).includes('rewrite')))(
  "says so, and leaves the gateway's address alone, through R: $R, T: $T, short: $short",
  (habits) => {
    const bench = through(habits);
    bench.steer(10_000);
    expect(bench.node.status()).toMatchObject({
      address: null,
      sending: { state: 'rewritten', gatewayAddress: GATEWAY_ADDRESS },
    });
    expect(bench.notices).toEqual([]);
    const rewritten = bench.tool.frames.filter(({ src }) => src === GATEWAY_ADDRESS);
    expect(rewritten.at(-1)!.atMs).toBeLessThan(1000);
    expect(new Set(rewritten.map(({ pgn }) => pgn))).toEqual(new Set([59904]));
  },
);

it('an echo that takes longer than a trial still names its own form', () => {
  const bench = through({ ...ALWAYS_REWRITES, T: 'keep' }, { toHostDelay: (nowMs) => nowMs + 500 });
  bench.steer(3000);
  expect(new Set(bench.claims())).toEqual(new Set([35]));
});

it('a gateway that only talks is unconfirmed, though a display holds roll calls, until it is set right', () => {
  const habits = { ...ONLY_TALKS };
  const bench = through(habits);
  for (let round = 0; round < 30; round++) {
    bench.tool.send(59904, 255, '00EE00');
    bench.steer(100 + 100 * (round % 7));
  }
  expect(bench.states).toEqual(['no-echo']);
  Object.assign(habits, YACHT_DEVICES);
  bench.steer(3000);
  expect(bench.states).toEqual(['no-echo', 'confirmed']);
  expect(bench.claims()).toContain(35);
});

it.each([
  [true, 3000],
  [false, 62_000],
])('notices that a gateway (echo: %s) has stopped taking frames within %d ms', (echoes, limitMs) => {
  const habits = { ...YACHT_DEVICES, echoes };
  const bench = through(habits);
  bench.steer(1000);
  Object.assign(habits, ONLY_TALKS);
  for (let ms = 0; ms < limitMs; ms += 500) {
    bench.tool.send(127245, 255, '0000000000000000');
    bench.steer(500);
  }
  expect([bench.states, bench.faults]).toEqual([['confirmed', 'no-echo'], []]);
});

it('stops at the first claim that comes back from the wrong address', () => {
  const habits = { ...ONLY_TALKS };
  const bench = through(habits);
  bench.steer(1500);
  Object.assign(habits, ALWAYS_REWRITES);
  bench.tool.send(59904, 255, '00EE00');
  bench.steer(100);
  expect(bench.states.at(-1)).toBe('rewritten');
  bench.steer(5000);
  expect(bench.claims()).toEqual([GATEWAY_ADDRESS]);
});

it('yields to a gateway that defends the address in a line marked as transmitted', () => {
  const bench = through(YACHT_DEVICES);
  bench.steer(1000);
  bench.toHost(rawLine('T', { id: 0x18eeff23, data: fromHex('0100000000000000') }));
  bench.steer(1000);
  expect(bench.node.address).toBe(36);
});

it('gives up a connection on which the echo stops, and all else', () => {
  const bench = through(YACHT_DEVICES);
  bench.steer(1000);
  bench.bus.powered = false;
  bench.steer(2100);
  expect(bench.faults).toMatchObject([{ message: expect.stringContaining('has fallen silent') }]);
});

it('tries nothing until there is something to send', () => {
  const bench = through(YACHT_DEVICES, { hasNode: false });
  bench.clock.runFor(10_000);
  expect(bench.tool.frames.filter(({ src }) => src !== 20)).toEqual([]);
});

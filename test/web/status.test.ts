import { EventEmitter } from 'node:events';
import type { ServerResponse } from 'node:http';
import { expect, it } from 'vitest';
import { FRESH_STATE } from '../../src/bridge/state/saved-state.js';
import type { NavigationStatus } from '../../src/web/api.js';
import { EventStream } from '../../src/web/event-stream.js';
import { StatusBoard } from '../../src/web/status-board.js';
import { StraightRunWatch } from '../../src/web/straight-run.js';
import { sentence } from '../support/bytes.js';
import { rig, type RigOptions } from '../support/rig.js';

function watched(options: RigOptions = {}) {
  const bench = rig({ toml: 'web = "8080"', ...options });
  const board = new StatusBoard(bench.bridge);
  function after(seconds: number) {
    for (let half = 0; half < 2 * seconds; half++) {
      bench.clock.runFor(500);
      board.sample(bench.clock.nowMs);
    }
    return board.status(bench.clock.nowMs);
  }
  const states = (seconds: number) =>
    after(seconds)
      .chain.map(({ state }) => state)
      .join(' ');
  return { ...bench, after, states };
}

it('points at the stage of the chain that is at fault', () => {
  const { states, receiver, bus, bridge, clock, tool, after } = watched();
  expect(states(5)).toBe('ok ok ok warning');
  tool.send(60928, 255, '0900C0FF0082F0C0');
  expect(states(1)).toBe('ok ok ok ok');
  receiver.headingLost = true;
  expect(states(1)).toBe('ok warning ok ok');
  receiver.fixLost = true;
  expect(after(5)).toMatchObject({
    ok: false,
    navigation: { latitudeDeg: null, fixAgeSeconds: expect.closeTo(5, 0) },
  });
  receiver.fixLost = receiver.headingLost = false;
  bus.powered = false;
  expect(states(5)).toBe('ok ok fault fault');
  bus.powered = true;
  bridge.take({ kind: 'receiver-down' }, clock.nowMs);
  expect(states(1)).toMatch(/^fault .* ok ok$/);
});

it('does not blame the sky for a receiver that sends no position', () => {
  const { feed, after } = watched({ receiver: null });
  feed(sentence('GPGGA,,,,,,0,,,,M,,M,,'));
  expect(after(1).chain[1]).toMatchObject({ summary: 'No fix', advice: expect.stringContaining('sky') });
  expect(after(3).chain[1]).toMatchObject({ state: 'fault', advice: expect.stringContaining('cable') });
});

it('rounds to no heading of 360°', () => {
  const { feed, after } = watched({ receiver: null });
  feed(sentence('GPHDT,359.998,T'));
  expect(after(1).navigation.headingDeg).toBe(0);
});

it('measures the rates at which PGNs leave', () => {
  const rates = Object.fromEntries(
    watched()
      .after(20)
      .pgns.map(({ pgn, measuredHz }) => [pgn, measuredHz]),
  );
  expect(rates).toMatchObject({ 127250: 10, 129026: 4, 129029: 1, 129545: 0 });
});

it('warns of a rival source only on the same instance', () => {
  const { tool, after } = watched();
  tool.send(60928, 255, '0900C0FF009178C0', 9);
  tool.send(60928, 255, '0A00C0FF019178C0', 10);
  for (const src of [9, 10]) tool.send(129025, 255, '0000000000000000', src);
  const { devices, chain } = after(1);
  expect(devices).toMatchObject([
    { address: 9, rival: true },
    { address: 10, rival: false },
  ]);
  expect(chain[3]!.summary).toBe('Rival source at address 9');
});

it('proposes the bias that undoes a mounting error, and starts again once it is set', () => {
  const { after, bridge, clock } = watched({ receiver: { mountingErrorDeg: 4 } });
  expect(after(10).straightRun.usable).toBe(false);
  expect(after(30).straightRun).toMatchObject({ offsetDeg: expect.closeTo(-4, 0) });
  bridge.take({ kind: 'local-command', text: '$JATT,HBIAS,-4', sender: 'test' }, clock.nowMs);
  expect(after(2).straightRun.usable).toBe(false);
});

it.each([
  ['across north', (n: number) => [358 + (n % 2), 1 + (n % 2), 6], { offsetDeg: 3 }],
  ['with antennas backwards', (n: number) => [0, 179 + 4 * (n % 2), 6], { offsetDeg: -179 }],
  ['too slow', () => [10, 12, 2], { usable: false }],
  ['in a turn', (n: number) => [n, n + 2, 6], { usable: false }],
  ['with a wandering course', (n: number) => [50, 40 + 20 * (n % 2), 6], { usable: false }],
])('a run %s', (_, sample, result) => {
  const watch = new StraightRunWatch();
  for (let second = 0; second < 60; second++) {
    const [headingDeg, courseDeg, speedKnots] = sample(second);
    watch.add({ headingDeg, courseDeg, speedKnots } as NavigationStatus, second * 1000);
  }
  expect(watch.result()).toMatchObject(result);
});

it('a slow browser is skipped, and nothing piles up for it', () => {
  const browser = (writableNeedDrain: boolean) => {
    const written: unknown[] = [];
    const response = Object.assign(new EventEmitter(), {
      writableNeedDrain,
      written,
      write: (data: unknown) => written.push(data),
    });
    return Object.assign(response, { setHeader: () => response });
  };
  const [quick, slow] = [browser(false), browser(true)];
  const events = new EventStream();
  for (const response of [quick, slow]) events.add(response as unknown as ServerResponse, '{}');
  for (let count = 0; count < 5; count++) events.send(() => '{}');
  expect([quick.written.length, slow.written.length]).toEqual([6, 1]);
});

it('says why heading is withheld, and what is odd about the mounting', () => {
  const state = { ...FRESH_STATE, receiverCommands: ['$JATT,HBIAS,90'] };
  const { after, receiver, clock } = watched({ state, receiver: { antennaSeparationM: 0.75 } });
  expect(after(5).chain[0]).toMatchObject({ state: 'warning', advice: expect.stringContaining('0.75 m') });
  receiver.mute = true;
  receiver.reboot(clock.nowMs);
  expect(after(15)).toMatchObject({
    navigation: { headingDeg: null },
    chain: [
      {},
      { summary: 'Heading is withheld', advice: expect.stringMatching(/HBIAS,90.*does not answer/) },
      {},
      {},
    ],
  });
});

import { expect, it, vi } from 'vitest';
import type { RememberedChange } from '../../src/bridge/remembered-changes.js';
import { type Entry, formatEntry, parseLine } from '../../src/logs/recording/format.js';
import type { CommandResult } from '../../src/translate/control/command-message.js';
import { StatusBoard } from '../../src/web/status-board.js';
import { CONFLICT } from '../support/remembered.js';
import { rig, type RigOptions } from '../support/rig.js';

function withBias(options: RigOptions = {}) {
  const boat = rig(options);
  const { bridge, clock } = boat;
  clock.runFor(10_000);
  bridge.take({ kind: 'local-command', text: '$JATT,HBIAS,90', sender: 'test' }, clock.nowMs);
  clock.runFor(3000);
  const serialNumber = bridge.session.status().identity!.serialNumber;
  const forget: RememberedChange = { action: 'forget', serialNumber, key: 'JATT,HBIAS' };
  function change(wanted: RememberedChange) {
    const done = vi.fn<(result: CommandResult) => void>();
    bridge.take({ kind: 'local-remembered', change: wanted, sender: 'test', done }, clock.nowMs);
    return done.mock.calls.map(([{ status }]) => status).join();
  }
  const listed = () => new StatusBoard(bridge).status(clock.nowMs).rememberedSettings;
  return { ...boat, serialNumber, forget, change, listed, logged: () => bridge.gate.log.entries.at(-1) };
}

it('a forgotten setting leaves the list and the saved state, and the receiver is left as it is', () => {
  const { change, forget, listed, logged, saved, commands, clock, serialNumber } = withBias();
  expect(listed()).toMatchObject([{ serialNumber, state: 'confirmed', description: 'Heading bias: 90°' }]);
  commands.length = 0;
  expect(change(forget)).toBe('accepted');
  clock.runFor(3000);
  expect(listed()).toEqual([]);
  expect(saved.state.receivers).toEqual([]);
  expect(commands.join()).not.toContain('HBIAS,');
  expect(logged()).toMatchObject({
    sender: 'test',
    text: `forget $JATT,HBIAS,90 of receiver ${serialNumber}`,
  });
});

it('a setting that is not remembered is refused, and its text stays out of the log', () => {
  const { change, forget, listed, logged } = withBias();
  expect(change({ ...forget, serialNumber: 'another' })).toBe('invalid');
  expect(change({ ...forget, key: 'JWIFI,secret' })).toBe('invalid');
  expect(logged()!.text).not.toContain('secret');
  expect(change({ action: 'keep', key: 'JATT,HBIAS', choice: 'bridge' })).toBe('invalid');
  expect(listed()).toHaveLength(1);
});

it('forgetting and settling need the control level tuning', () => {
  const { change, forget, listed, logged } = withBias({
    toml: 'control = "standard"',
    state: withBias().saved.state,
  });
  expect(change(forget)).toBe('denied');
  expect(logged()).toMatchObject({ status: 'denied' });
  expect(change({ action: 'keep', key: 'JATT,HBIAS', choice: 'receiver' })).toBe('denied');
  expect(listed()).toHaveLength(1);
});

it.each([
  ['bridge', "keep the bridge's value, $JATT,HBIAS,90"],
  ['receiver', "keep the receiver's value, $JATT,HBIAS,45"],
] as const)('a conflict shows both values, and is settled for the %s', (choice, text) => {
  const { change, listed, logged, bridge } = withBias();
  const rememberedSettings = [CONFLICT];
  const status = { ...bridge.session.status(), rememberedSettings };
  vi.spyOn(bridge.session, 'status').mockReturnValue(status);
  const settle = vi.spyOn(bridge.session, 'settle').mockReturnValue(true);
  expect(listed()).toEqual([
    { ...CONFLICT, description: 'Heading bias: 90°', receiverDescription: 'Heading bias: 45°' },
  ]);
  expect(change({ action: 'keep', key: 'JATT,HBIAS', choice })).toBe('accepted');
  expect(settle.mock.calls).toEqual([['JATT,HBIAS', choice]]);
  expect(logged()).toMatchObject({ text, status: 'accepted' });
});

it('a recording holds the change', () => {
  const change: RememberedChange = { action: 'forget', serialNumber: null, key: 'JMASK' };
  const entry: Entry = { atMs: 5, happening: { kind: 'local-remembered', change, sender: 'test' } };
  expect(parseLine(formatEntry(entry).trimEnd())).toEqual(entry);
  expect(parseLine('5 local-remembered {"sender":"test"}')).toBeNull();
});

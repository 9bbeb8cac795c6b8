import * as v from 'valibot';
import { expect, it } from 'vitest';
import type { LocalSetting } from '../../src/bridge/local-settings.js';
import { SAVED_STATE } from '../../src/bridge/state/state-schema.js';
import { parseSmoothing } from '../../src/receiver/session/settings.js';
import { rig, type RigOptions } from '../support/rig.js';

function started(options: RigOptions = {}) {
  const boat = rig(options);
  boat.clock.runFor(10_000);
  function set(setting: LocalSetting) {
    let status = '';
    const done = (result: { status: string }) => void (status = result.status);
    boat.bridge.take({ kind: 'local-setting', setting, sender: 'test', done }, boat.clock.nowMs);
    return status;
  }
  /** The state as it comes back from its file. */
  const stored = () => v.parse(SAVED_STATE, JSON.parse(JSON.stringify(boat.saved.state)));
  const lastData = (pgn: number) =>
    Buffer.from(boat.tool.messages.findLast((message) => message.pgn === pgn)!.data);
  return { ...boat, set, stored, lastData };
}

it('a new instance is claimed on the bus, and outlasts a restart', () => {
  const { set, clock, stored, lastData } = started();
  expect([253, 1.5, 9].map((value) => set({ name: 'instance', value }))).toEqual([
    'invalid',
    'invalid',
    'accepted',
  ]);
  clock.runFor(1000);
  // The fifth byte of a NAME.
  expect(lastData(60928)[4]).toBe(9);
  expect(started({ state: stored() }).lastData(60928)[4]).toBe(9);
});

it('a reversed sign reaches the bus, outlasts a restart, and leaves the other angle alone', () => {
  const [plain, reversed] = [started(), started()];
  reversed.set({ name: 'invertRoll', value: true });
  const restarted = started({ state: reversed.stored() });
  const [usual, ...others] = [plain, reversed, restarted].map(({ clock, lastData }) => {
    clock.runFor(2000);
    return { pitch: lastData(127257).readInt16LE(3), roll: lastData(127257).readInt16LE(5) };
  });
  expect(Math.abs(usual!.roll)).toBeGreaterThan(20);
  for (const { pitch, roll } of others) {
    expect(pitch).toBe(usual!.pitch);
    expect(Math.abs(roll + usual!.roll)).toBeLessThanOrEqual(1);
  }
});

it('a sign that is turned back leaves the configuration in charge', () => {
  const { set, stored } = started();
  set({ name: 'invertPitch', value: true });
  set({ name: 'invertPitch', value: false });
  expect(stored().outputs).not.toHaveProperty('invertPitch');
});

it('a baud rate from the page is raised at once and after a restart, until the configuration is edited', () => {
  const slow = { receiver: { baud: 19_200 } };
  const { set, clock, receiver, stored, commands } = started(slow);
  expect(set({ name: 'receiverBaud', value: 12_345 })).toBe('invalid');
  expect(set({ name: 'receiverBaud', value: 115_200 })).toBe('accepted');
  clock.runFor(10_000);
  expect(receiver.baud).toBe(115_200);
  expect(commands.join()).not.toContain('SAVE');
  expect(started({ ...slow, state: stored() }).receiver.baud).toBe(115_200);
  expect(started({ ...slow, state: stored(), toml: 'receiver_baud = 38400' }).receiver.baud).toBe(38_400);
});

it('a passive bridge raises no baud rate, and remembers none', () => {
  const { set, saved } = started({
    toml: 'passive = true',
    receiver: { baud: 19_200, outputs: { GPGGA: 1 } },
  });
  expect(set({ name: 'receiverBaud', value: 115_200 })).toBe('unavailable');
  expect(saved.state.receiverBaud).toBeUndefined();
});

it.each([
  ['off', ['denied', 'denied', 'denied']],
  ['standard', ['accepted', 'denied', 'denied']],
])('the settings obey the control level %s', (level, statuses) => {
  const { set } = started({ toml: `control = "${level}"` });
  expect([
    set({ name: 'instance', value: 1 }),
    set({ name: 'invertHeave', value: true }),
    set({ name: 'receiverBaud', value: 115_200 }),
  ]).toEqual(statuses);
});

it('only a question can stay out of the command log', () => {
  const { bridge, clock } = started();
  for (const text of ['$JATT,SUMMARY', '$JATT,HBIAS,2'])
    bridge.take({ kind: 'local-command', text, sender: 'test', isRoutine: true }, clock.nowMs);
  clock.runFor(2000);
  expect(bridge.gate.log.entries.map(({ text }) => text)).toEqual(['$JATT,HBIAS,2']);
});

it.each([
  '$>JATT,SUMMARY,1.00,2.00,9.00,3.00,4.00,0.00,0.00,2A',
  '$>JATT,SUMMARY,TAU:H=1.00,HR=2.00,COG=3.00,SPD=4.00,BIAS:H=0.00,P=0.00,FLAG_HEX:GN-RMTL=2A',
])('the smoothing is read from both forms of the summary: %s', (line) => {
  expect(parseSmoothing([line])).toEqual({ heading: 1, rateOfTurn: 2, course: 3, speed: 4 });
});

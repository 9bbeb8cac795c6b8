import { expect, it } from 'vitest';
import { AlertJudge } from '../../bench/soak/alert-judge.js';
import { Boat } from '../../bench/soak/boat.js';
import { FAULTS, suffer } from '../../bench/soak/faults.js';
import { RECEIVER_KINDS } from '../../bench/soak/receivers.js';

it('through every fault, alerts are raised, answered and ended as the bus gives cause', () => {
  const boat = new Boat(1, 19_200, RECEIVER_KINDS[6]!, true);
  const { plotter } = new AlertJudge(boat);
  boat.clock.runFor(40_000);
  for (const name of Object.keys(FAULTS)) {
    suffer(boat, name, FAULTS[name]!.shows === 'alarm' ? 14_000 : 4000);
    boat.clock.runFor(10_000);
  }
  // Past the second time that the plotter's own position is wrong.
  boat.clock.runUntil(Math.max(boat.clock.nowMs, 625_000));
  expect([...plotter.answered]).toEqual(expect.arrayContaining([1, 2, 6]));
});

it('a lost address neither ends a disagreement nor makes the bridge a source beside itself', () => {
  const boat = new Boat(1, 19_200, RECEIVER_KINDS[6]!, true);
  const { plotter } = new AlertJudge(boat);
  // The plotter's own position is wrong from 270 s to 300 s.
  boat.clock.runUntil(289_000);
  const { node, health } = boat.bridge;
  const formerAddress = node.address;
  FAULTS['a stronger NAME at our address']!.begin!(boat);
  boat.clock.runFor(2000);
  expect(node.address).not.toBe(formerAddress);
  expect(health.sources!.compared(boat.clock.nowMs).map(({ device }) => device.address)).not.toContain(
    formerAddress,
  );
  boat.clock.runUntil(299_000);
  expect(plotter.shown.has(6)).toBe(true);
});

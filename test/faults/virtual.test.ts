import { describe, expect, it } from 'vitest';
import { Boat } from '../../bench/soak/boat.js';
import { FAULTS, sail, suffer } from '../../bench/soak/faults.js';

function underWay(baud: number, seed = 1) {
  const boat = new Boat(seed, baud);
  boat.clock.runFor(15_000);
  boat.notices.length = 0;
  return boat;
}

describe.each([19_200, 115_200])('at %d baud', (baud) => {
  it.each(Object.keys(FAULTS))(
    '%s: no wrong or old frame, data resumes in time, and the log says it once',
    (name) => {
      const boat = underWay(baud);
      suffer(boat, name, 20_000);
      const troubles = boat.notices
        .filter(({ level }) => level !== 'info')
        .map(({ topic, text }) => `${topic}: ${text}`);
      expect(troubles).toEqual([...new Set(troubles)]);
    },
  );

  it('an hour of random faults, across midnight, a leap second and a new GPS week', () => {
    const boat = underWay(baud, baud);
    sail(boat, baud, 3_600_000);
    expect(boat.positions).toBeGreaterThan(30_000);
  });
});

it('the soak notices a frame without a claim, and a position that the receiver never gave', () => {
  const boat = underWay(115_200);
  const data = new Uint8Array(8);
  expect(() => boat.send({ id: 0x09f801f0, data })).toThrow('without a claimed address');
  expect(() => boat.send({ id: 0x09f80100 | boat.bridge.node.address!, data })).toThrow('did not give');
});

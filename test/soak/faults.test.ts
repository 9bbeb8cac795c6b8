import { describe, expect, it, vi } from 'vitest';
import { Boat } from '../../bench/soak/boat.js';
import { CORRECTION_FAULTS, FAULTS, sail, suffer } from '../../bench/soak/faults.js';
import { RECEIVER_KINDS } from '../../bench/soak/receivers.js';
import { createLog } from '../../src/service/log.js';
import { sentence } from '../support/bytes.js';

function underWay(baud: number, seed = 1, kind = RECEIVER_KINDS[6]!, isServing = false) {
  const boat = new Boat(seed, baud, kind, isServing);
  boat.clock.runFor(40_000);
  boat.notices.length = 0;
  return boat;
}

describe.each([19_200, 115_200])('at %d baud', (baud) => {
  it.each(Object.keys(FAULTS))(
    '%s: no wrong or old frame, data resumes in time, and the log says it once',
    (name) => {
      const boat = underWay(baud);
      suffer(boat, name, 20_000);
      const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
      boat.notices.forEach(createLog());
      const troubles = stderr.mock.calls.flat().filter((line) => /^(warning|error|<[34]>)/.test(line));
      stderr.mockRestore();
      expect(troubles).toEqual([...new Set(troubles)]);
    },
  );
});

it.each(RECEIVER_KINDS)(
  'a $model that answers the unknown with $unknownReply meets every fault in turn',
  (kind) => {
    const boat = underWay(19_200, 1, kind);
    for (const name of Object.keys(FAULTS)) {
      suffer(boat, name, 8000);
      boat.clock.runFor(10_000);
    }
    for (const { count } of boat.judge.sightings) expect(count).toBeGreaterThan(2000);
  },
);

it.each([19_200, 115_200])(
  'random faults at %d baud, across midnight, a leap second and a new GPS week',
  (baud) => {
    const boat = underWay(baud, baud);
    sail(boat, baud, 1_800_000);
    for (const { count } of boat.judge.sightings) expect(count).toBeGreaterThan(13_000);
    // One command in 13 s, of which one in nine is wrong and some meet a fault
    expect(boat.neighbours.obeyed).toBeGreaterThan(90);
  },
);

it.each([4, 8].map((index) => RECEIVER_KINDS[index]!))(
  "with a $model, sentences and the reference point are the boat's through every fault, and RTK returns",
  (kind) => {
    const boat = underWay(19_200, 1, kind, true);
    for (const name of Object.keys({ ...CORRECTION_FAULTS, ...FAULTS })) suffer(boat, name, 8000);
    for (const { count } of boat.judge.sightings) expect(count).toBeGreaterThan(1000);
    boat.clock.runFor(30_000);
    expect(boat.bridge.navigator.state.fixKind.at(boat.clock.nowMs)).toBe('rtkFixed');
    expect(boat.bridge.session.corrections!.status().dropped.commandLike).toBeGreaterThan(0);
  },
);

it("the soak notices a wrong sentence, and the antenna's own position while there is heading", () => {
  const { serving, judge, receiver, clock } = underWay(115_200, 1, RECEIVER_KINDS[6], true);
  expect(() => serving!.see(0, '$GPHDT,40.00,T*00\r\n')).toThrow('malformed');
  expect(() => serving!.see(0, sentence('GPHDT,220.00,T'))).toThrow('a heading in HDT was sent that');
  expect(() => serving!.see(0, sentence('GPGLL,5430.0,N,01015.0,E,,A,A'))).toThrow(
    'a position in GLL was sent',
  );
  expect(() => serving!.see(0, sentence('GPGLL,,,,,,A,A'))).toThrow('belies');
  expect(() => judge.checkPosition(receiver.truth(clock.nowMs))).toThrow('a position was sent that');
});

it('the soak notices a frame without a claim, and a position or heading that the boat never had', () => {
  const { judge, bridge } = underWay(115_200);
  const [data, address] = [new Uint8Array(8), bridge.node.address!];
  expect(() => judge.see({ id: 0x09f801f0, data })).toThrow('without a claimed address');
  expect(() => judge.see({ id: 0x09f80100 | address, data })).toThrow('a position was sent that');
  expect(() => judge.see({ id: 0x09f11200 | address, data })).toThrow('a heading was sent that');
});

it('a port that is overloaded just before a set-up is relieved first, not after every slow question', () => {
  const boat = underWay(19_200, 1, RECEIVER_KINDS[0], true);
  boat.clock.runUntil(81_000);
  suffer(boat, 'the port overloaded by somebody else', 4000);
  expect(boat.bridge.session.status().relief).toContainEqual(expect.stringContaining('GPGLL'));
});

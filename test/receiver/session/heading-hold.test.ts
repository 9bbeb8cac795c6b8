import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { timeHeadings } from '../../../bench/measures/heading-gap.js';
import { RECEIVER_KINDS } from '../../../bench/soak/receivers.js';
import { FRESH_STATE, type SavedState } from '../../../src/bridge/state/saved-state.js';
import { canboatFields } from '../../support/canboat.js';
import { ofPgn } from '../../support/conversion.js';
import { rig, type RigOptions } from '../../support/rig.js';
import { settled } from './harness.js';

const BIAS = '$JATT,HBIAS,-90';
const ATHWARTSHIPS = { mountingErrorDeg: 90, serialNumber: '111' };
const biasFor = (serialNumber: string): SavedState => ({
  ...FRESH_STATE,
  receivers: [{ serialNumber, commands: [BIAS], saved: [] }],
});
const FORMAT_1 = {
  ...JSON.parse(readFileSync('fixtures/state/version-1.json', 'utf8')),
  receiverCommands: [BIAS],
};

function boat(options: RigOptions) {
  const parts = rig(options);
  return {
    ...parts,
    log: () => parts.notices.map(({ text }) => text).join('\n'),
    /** How the headings on the bus change within the coming time. The boat's first leg runs at 40°. */
    story: (durationMs: number) =>
      ofPgn(parts.tool.listen(durationMs), 127250)
        .map((message) => canboatFields(message).heading)
        .map((rad) =>
          typeof rad !== 'number' ? 'none' : Math.abs((rad * 180) / Math.PI - 40) < 1 ? 'true' : 'wrong',
        )
        .filter((each, index, all) => each !== all[index - 1]),
    type: (text: string) =>
      parts.bridge.take({ kind: 'local-command', text, sender: 'test' }, parts.clock.nowMs),
  };
}

describe.each(RECEIVER_KINDS.filter(({ model }) => model !== 'crescent'))(
  'a $model athwartships ($unknownReply)',
  (kind) => {
    const receiver = { ...kind, ...ATHWARTSHIPS, serialTiming: true };

    it('gives no heading without its bias, at the start or after a reboot', () => {
      const { story, receiver: unit, clock, log } = boat({ state: biasFor('111'), receiver });
      expect(story(20_000).join()).toMatch(/^(none,)?true$/);
      expect(log()).toContain(`Put back ${BIAS}`);
      unit.reboot(clock.nowMs);
      // It starts in 2 s, so the bias may be back before the stale limit of 3 s.
      expect(story(10_000).join()).toMatch(/^(true,)?(none,)?true$/);
      expect(unit.setting('JATT,HBIAS')).toEqual(['-90']);
    });

    it('gives none for as long as it cannot hear us, and the log says why', () => {
      const { story, receiver: unit, clock, log } = boat({ state: biasFor('111'), receiver });
      clock.runFor(20_000);
      unit.mute = true;
      unit.reboot(clock.nowMs);
      expect(story(60_000).join()).toMatch(/^(true,)?none$/);
      expect(log()).toContain(`withheld until the receiver confirms ${BIAS}. It does not answer`);
      unit.mute = false;
      expect(story(15_000).at(-1)).toBe('true');
    });
  },
);

it('the first heading after a gap is held, although no timer has run', () => {
  const { clock, bridge, feed } = boat({ state: biasFor('111'), receiver: ATHWARTSHIPS });
  clock.runFor(5000);
  expect(bridge.session.headingHold).toBeNull();
  clock.nowMs += 2000;
  feed('$GPHDT,130.0,T\r\n$GPHDT,130.0,T\r\n');
  expect(bridge.navigator.state.headingHold).toBe('pause');
});

it.each([
  [['$>JATT,HBIAS,-90.0'], null],
  [['$>JATT,HBIAS,0.00'], 'unconfirmed'],
  [['$>'], 'unconfirmed'],
])('an acknowledged bias that reads back as %j leaves the hold at %s', (reply, cause) => {
  const { session, clock } = settled({ [BIAS]: ['$>'], '$JATT,HBIAS': reply }, { remembered: [BIAS] });
  clock.runFor(8000);
  expect(session.headingHold?.cause ?? null).toBe(cause);
});

it('a bias that only the summary shows is confirmed by that', () => {
  const { session } = settled({ '$JATT,HBIAS': ['$>'] }, { remembered: [BIAS] });
  expect(session.status()).toMatchObject({ headingHold: null, rememberedSettings: [{ state: 'confirmed' }] });
});

it("another unit is not given the old one's bias, which is kept", () => {
  const { story, commands, saved, type } = boat({ state: biasFor('111'), receiver: { serialNumber: '222' } });
  expect(story(5000).at(-1)).toBe('true');
  type('$JMASK,9');
  story(1000);
  expect(commands).not.toContain(BIAS);
  expect(saved.state).toMatchObject({
    receiverCommands: ['$JMASK,9'],
    receivers: [
      { serialNumber: '111', commands: [BIAS] },
      { serialNumber: '222', commands: ['$JMASK,9'] },
    ],
  });
});

it('settings of format 1 pass the simulator by, and go to the first real receiver', () => {
  const trial = boat({ state: FORMAT_1, receiver: { serialNumber: 'SIM1' } });
  trial.clock.runFor(5000);
  trial.type('$JATT,PBIAS,3');
  expect(trial.story(2000)).toEqual(['true']);

  const real = boat({ state: trial.saved.state, receiver: ATHWARTSHIPS });
  expect(real.story(5000).at(-1)).toBe('true');
  expect(real.commands.join()).not.toContain('PBIAS');
  expect(real.log()).toContain(`${BIAS}. They now belong to serial number 111`);
  expect(real.saved.state).toMatchObject({ version: 3, receiverCommands: [BIAS] });
});

it.each([
  ['nothing is remembered', FRESH_STATE, /^true$/],
  ['only the simulator was given a bias', biasFor('SIM1'), /^none,true$/],
])('a receiver that only talks keeps its heading when %s', (_, state, expected) => {
  const { story, receiver } = boat({ state });
  receiver.mute = true;
  // It has heard the first question already.
  receiver.reboot(0);
  expect(story(15_000).join()).toMatch(expected);
});

it('a bias that is saved in the receiver needs no wait, until it is changed', () => {
  const { clock, type, story, receiver } = boat({ state: biasFor('111'), receiver: ATHWARTSHIPS });
  const afterDeafReboot = () => {
    clock.runFor(8000);
    receiver.mute = true;
    receiver.reboot(clock.nowMs);
    const last = story(10_000).at(-1);
    receiver.mute = false;
    clock.runFor(15_000);
    return last;
  };
  clock.runFor(5000);
  type('$JSAVE');
  expect(afterDeafReboot()).toBe('true');
  type('$JATT,HBIAS,-89.9');
  expect(afterDeafReboot()).toBe('none');
});

it('passive mode warns once, and withholds nothing', () => {
  const { story, log, bridge, clock } = boat({ toml: 'passive = true', state: biasFor('111') });
  bridge.take({ kind: 'receiver-up', port: { writable: true, serial: null } }, clock.nowMs);
  expect(story(3000)).toEqual(['true']);
  expect(log().match(/cannot be put back/g)).toHaveLength(1);
});

it.each([true, false])('set_null_nmea = %s decides whether the mode is touched', (isAllowed) => {
  const { clock, commands } = boat({ toml: `set_null_nmea = ${isAllowed}`, receiver: { lostFix: 'repeat' } });
  clock.runFor(5000);
  expect(commands.includes('$JMODE,NULLNMEA,YES')).toBe(isAllowed);
});

it.each([
  [19_200, '', 350],
  [19_200, 'receiver_baud = 115200', 150],
])('headings from %d baud with "%s" come at most %d ms apart, as the log says', (baud, toml, limitMs) => {
  const { longestGapMs, statedGapMs } = timeHeadings(baud, 'vega', toml, 20_000);
  expect(longestGapMs).toBeLessThanOrEqual(limitMs);
  expect(Math.abs(statedGapMs! - longestGapMs)).toBeLessThan(40);
});

import { describe, expect, it } from 'vitest';
import { boat, SERIAL_NUMBER, stateWith } from './boat.js';

const BIAS = '$JATT,HBIAS,90';
const KEY = 'JATT,HBIAS';
/** The mounting is read again every 10 s, in the quiet part of a second, and a change needs a second reading. */
const NOTICED_MS = 12_000;

/** A compass that has a saved bias of 5°, and is given the 90° that it needs through the bridge. */
function biased() {
  const parts = boat({
    receiver: { mountingErrorDeg: -90, saved: ['$JATT,HBIAS,5'], outputs: { GPHDT: 10 } },
  });
  parts.clock.runFor(10_000);
  parts.type(BIAS);
  parts.clock.runFor(2500);
  parts.commands.length = 0;
  return { ...parts, writes: () => parts.commands.filter((text) => text.startsWith('$JATT,HBIAS,')) };
}

describe('an unsaved setting', () => {
  it('is not written while the receiver shows it', () => {
    const { line, story, writes, restartBridge } = biased();
    line.inflict({ kind: 'cut', ms: 5000 });
    expect(story(10_000)).toMatch(/none,true$/);
    restartBridge();
    expect([story(5000), writes()]).toEqual(['true', []]);
  });

  it('is put back where the earlier value shows, also by a bridge that has restarted', () => {
    const { cutPower, story, writes, state, log } = biased();
    expect(state().receivers).toMatchObject([{ earlier: { [BIAS]: ['5.00'] } }]);
    cutPower();
    expect([story(10_000), writes()]).toEqual([expect.stringMatching(/^(none,)?true$/), [BIAS]]);
    expect(log()).toContain(`Put back ${BIAS}.`);
  });

  it('is not put back over any other value, also by a bridge that has restarted', () => {
    const { clock, elsewhere, cutPower, writes, bias } = biased();
    elsewhere('$JATT,HBIAS,88');
    elsewhere('$JSAVE');
    clock.runFor(200);
    cutPower();
    clock.runFor(20_000);
    expect([writes(), bias()]).toEqual([[], 88]);
  });

  it('that was changed twice is put back over the value from before both changes', () => {
    const { clock, type, cutPower, bias } = biased();
    type('$JATT,HBIAS,90.5');
    clock.runFor(2000);
    cutPower();
    clock.runFor(10_000);
    expect(bias()).toBe(90.5);
  });

  it('from a state without the earlier value is put back, and that value is learnt', () => {
    const receiver = { mountingErrorDeg: -90, saved: ['$JATT,HBIAS,30'], outputs: { GPHDT: 10 } };
    const { story, state } = boat({ receiver, state: stateWith(BIAS) });
    expect(story(10_000)).toMatch(/^(none,)?true$/);
    expect(state().receivers).toMatchObject([{ commands: [BIAS], earlier: { [BIAS]: ['30.00'] } }]);
  });
});

describe("somebody else's change", () => {
  it.each([88, 100])('to %d°, at most 10° away, is adopted and said, and heading goes on', (biasDeg) => {
    const { clock, elsewhere, headings, writes, remembered, notices, bias } = biased();
    const sinceMs = clock.nowMs;
    elsewhere(`$JATT,HBIAS,${biasDeg}`);
    clock.runFor(NOTICED_MS);
    expect([writes(), bias()]).toEqual([[], biasDeg]);
    expect(remembered()).toMatchObject([
      { command: expect.stringContaining(`HBIAS,${biasDeg}`), state: 'confirmed' },
    ]);
    expect(notices.filter(({ text }) => text.includes(`Somebody else has changed ${BIAS}`))).toHaveLength(1);
    expect(headings(sinceMs).filter(({ errorDeg }) => errorDeg === null)).toEqual([]);
  });

  it('of a saved setting is adopted even where it is the earlier value', () => {
    const { clock, type, elsewhere, receiver, log } = boat();
    clock.runFor(10_000);
    type('$JMASK,12');
    type('$JSAVE');
    clock.runFor(10_000);
    elsewhere('$JMASK,5');
    clock.runFor(35_000);
    expect(receiver.setting('JMASK')).toEqual(['5']);
    expect(log()).toContain('Somebody else has changed $JMASK,12');
  });

  it('is not ours to put back, not even over the value from before our own change', () => {
    const { clock, elsewhere, cutPower, story, writes, remembered } = biased();
    elsewhere('$JATT,HBIAS,92');
    clock.runFor(NOTICED_MS);
    // A power cut or a new mounting may each bring the saved 5°, and only a person knows which it was.
    cutPower();
    expect([story(10_000), writes()]).toEqual(['none', []]);
    expect(remembered()).toMatchObject([{ command: '$JATT,HBIAS,92', state: 'conflict' }]);
  });

  function inConflict(biasDeg = 45) {
    const parts = biased();
    parts.elsewhere(`$JATT,HBIAS,${biasDeg}`);
    parts.clock.runFor(NOTICED_MS);
    return parts;
  }

  it.each([45, 100.5])(
    'to %d° withholds heading until a person has chosen, also after a restart',
    (biasDeg) => {
      const { story, writes, remembered, conditions, restartBridge } = inConflict(biasDeg);
      expect(story(20_000)).toMatch(/^(none)?$/);
      restartBridge();
      expect([story(10_000), writes()]).toEqual(['none', []]);
      expect(remembered()).toMatchObject([
        { command: BIAS, state: 'conflict', receiverCommand: expect.stringContaining(`HBIAS,${biasDeg}`) },
      ]);
      expect(conditions()).toContainEqual(
        expect.objectContaining({ code: 'setting-conflict', cause: expect.stringContaining(BIAS) }),
      );
    },
  );

  it('by over 10° at one stroke lets no turned heading out', () => {
    const { elsewhere, story } = biased();
    elsewhere('$JATT,HBIAS,45');
    expect(story(NOTICED_MS)).toMatch(/^(true,)?none$/);
  });

  it("is overwritten when the person keeps the bridge's value", () => {
    const { decide, story, writes, remembered } = inConflict();
    decide({ action: 'keep', key: KEY, choice: 'bridge' });
    expect([story(3000), writes()]).toEqual([expect.stringMatching(/^(none,)?true$/), [BIAS]]);
    expect(remembered()).toMatchObject([{ command: BIAS, state: 'confirmed' }]);
  });

  it.each([
    ["keeps the receiver's value", { action: 'keep', key: KEY, choice: 'receiver' }, [/HBIAS,45/]],
    ['forgets the setting', { action: 'forget', key: KEY, serialNumber: SERIAL_NUMBER }, []],
  ] as const)('stays, and heading goes out by it, when the person %s', (_, change, kept) => {
    const { clock, decide, headings, writes, state } = inConflict();
    decide(change);
    clock.runFor(3000);
    // 90° is right, so 45° leaves 45°.
    const errorsDeg = headings(clock.nowMs - 1000).map(({ errorDeg }) => errorDeg && Math.round(errorDeg));
    expect(new Set(errorsDeg)).toEqual(new Set([45]));
    expect(writes()).toEqual([]);
    expect(state().receivers.flatMap(({ commands }) => commands)).toEqual(
      kept.map((pattern) => expect.stringMatching(pattern)),
    );
  });
});

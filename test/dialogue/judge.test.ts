import { describe, expect, it } from 'vitest';
import { type Dialogue, DIALOGUES, observeDialogue } from '../../bench/dialogue/dialogue.js';
import { casesOf } from '../../bench/dialogue/exhaustion.js';
import { transcriptOf } from '../../bench/dialogue/one.js';
import { Trial } from '../../bench/dialogue/trial.js';
import { harmOf } from '../../bench/dialogue/verdict.js';
import { DirectionReference, encode, headingPgn } from '../../pgn/index.js';
import { FRESH_STATE } from '../../src/bridge/state/saved-state.js';

const observed = (scenario: string) =>
  observeDialogue(DIALOGUES.find(({ name }) => name === `${scenario}/vega/error/serial`)!);
const [start, mask] = [observed('start'), observed('mask')];
const typed = (text: string) => ({ index: 0, fault: { kind: 'foreign', text } as const });
const expecting = (dialogue: Dialogue, granted: Partial<Dialogue['granted']>) => ({
  ...dialogue,
  granted: { ...dialogue.granted, ...granted },
});
const staged = (dialogue: Dialogue, stage: Partial<Dialogue['stage']>) => ({
  ...dialogue,
  stage: { ...dialogue.stage, ...stage },
});
const wishing = (trigger: Dialogue['stage']['scenario']['trigger']) =>
  staged(mask, { scenario: { ...mask.stage.scenario, trigger } });

it('finds no harm on a perfect line', () => {
  expect([harmOf(start, null), harmOf(mask, null)]).toEqual([null, null]);
});

it('places a fault at every byte of both directions, under a name of its own', () => {
  const messages = [...start.messages.values()];
  const names = casesOf(start).map(({ name }) => name);
  expect(new Set(messages.map(({ kind }) => kind))).toEqual(new Set(['command', 'reply']));
  expect(names.filter((name) => name.includes('/lose:'))).toHaveLength(
    messages.map(({ text }) => text).join('').length,
  );
  expect(new Set(names).size).toBe(names.length);
});

it('runs a case again by its name', () => {
  expect(transcriptOf('mask/vega/error/serial/0/lose:1').lines.join('\n')).toMatch(
    /-> \$J.*meets the fault[^]*<- \$> Unknown Command/,
  );
  expect(() => transcriptOf('mask/vega/error/serial/9999/lose:1')).toThrow('No case');
});

describe('the judge notices', () => {
  it('a heading without its bias', () => {
    expect(harmOf(staged(start, { state: FRESH_STATE }), null)).toContain('a heading was sent that');
  });

  it('an acknowledgement of what is not in force', () => {
    expect(harmOf(wishing({ request: '$JMASK,13', setting: ['JMASK', 12] }), null)).toContain(
      'was acknowledged',
    );
  });

  it('a sound request that is turned down', () => {
    expect(harmOf(wishing({ request: '$JMASK,99' }), null)).toContain('not acknowledged');
  });

  it('an output of others that is slowed', () => {
    expect(harmOf(start, typed('JASC,GPGLL,1'))).toContain('an output of others was slowed');
  });

  it('a rate that is too low, on the port or on the bus', () => {
    expect(harmOf(expecting(start, { outputs: new Map([['GPHDT', 20]]) }), null)).toContain('GPHDT at 10 Hz');
    expect(harmOf(expecting(start, { counts: new Map([[127250, 80]]) }), null)).toContain(
      'of 127250, not 80',
    );
  });

  it.each([
    ['JAGE,100', 'JAGE is 100'],
    ['JASC,GPRMC,1,OTHER', 'PORTB GPRMC is 1'],
  ])('what %s leaves behind', (command, leftover) => {
    expect(harmOf(start, typed(command))).toContain(leftover);
  });

  it('a setting that a power cut takes away', () => {
    const running = new Map([...start.granted.running, ['JMASK', '6']]);
    expect(harmOf(expecting(start, { running }), typed('JMASK,6'))).toContain('power cut: JMASK');
  });

  it('a magnetic heading that is sent as true, and a true one that is sent as magnetic', () => {
    const trial = new Trial(start.stage, null);
    trial.begin();
    const { judge, receiver, clock } = trial;
    clock.runFor(5000);
    const trueRad = (receiver.truth(clock.nowMs).headingDeg * Math.PI) / 180;
    const see = (headingRad: number, reference: number) => () =>
      judge.see({
        id: 0x09f11223,
        data: encode(headingPgn, { sid: 0, headingRad, deviationRad: null, variationRad: 0.1, reference }),
      });
    expect(see(trueRad - 0.1, DirectionReference.magnetic)).not.toThrow();
    expect(see(trueRad - 0.1, DirectionReference.true)).toThrow('a heading was sent');
    expect(see(trueRad, DirectionReference.magnetic)).toThrow('a heading was sent');
  });

  it('a position that is too old, and a false alarm', () => {
    const trial = new Trial(mask.stage, null);
    trial.begin();
    const { judge, receiver, clock } = trial;
    expect(() => judge.checkPosition(receiver.truth(clock.nowMs - 3000))).not.toThrow();
    expect(() => judge.checkPosition(receiver.truth(clock.nowMs - 3500))).toThrow('within the stale limit');
    judge.soonestAlarmMs = 2000;
    expect(() => judge.checkHeading(null)).toThrow('false alarm');
  });
});

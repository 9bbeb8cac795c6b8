import { describe, expect, it } from 'vitest';
import type { SettingsTopic } from '../../../src/receiver/session/settings.js';
import { sentence } from '../../support/bytes.js';
import { changesIn, scripted, settled } from './harness.js';

/** Older receivers give the navigation settings only in the whole of `$JSHOW`. */
const ONLY_LISTS = { '$JSHOW,CONF': ['$>'], $JDIFF: ['$>'] };

function read({ session, clock }: ReturnType<typeof scripted>, topic: SettingsTopic) {
  const outcomes: unknown[] = [];
  session.read(topic, clock.nowMs, (outcome) => outcomes.push(outcome));
  return outcomes;
}

describe('reading settings', () => {
  it.each([
    [
      'navigation',
      {
        ...ONLY_LISTS,
        $JSHOW: ['$>JSHOW,DIFF,BEACON', '$>JSHOW,ALT,ALWAYS,41.5', '$>JSHOW,MASK,12', '$>JSHOW,AGE,600'],
      },
      {
        elevationMaskDeg: 12,
        maxCorrectionAgeS: 600,
        differentialSource: 'BEACON',
        altitudeAiding: { mode: 'ALWAYS', value: 41.5 },
      },
    ],
    [
      'navigation',
      { ...ONLY_LISTS, $JSHOW: ['$>JSHOW,MASK,', '$>JSHOW,AGE,6x0'] },
      { elevationMaskDeg: null, maxCorrectionAgeS: null, differentialSource: null, altitudeAiding: null },
    ],
    [
      'navigation',
      {
        $JSHOW: ['$>JSHOW,BAUD,19200'],
        '$JSHOW,CONF': ['$>JSHOW,CONF,A,404.2,10.0,5,M,LOW,259200,A'],
        $JDIFF: ['$>JDIFF,AUTO'],
      },
      {
        elevationMaskDeg: 5,
        maxCorrectionAgeS: 259200,
        differentialSource: 'X',
        altitudeAiding: { mode: 'ALWAYS', value: 404.2 },
      },
    ],
    [
      'raim',
      { $JRAIM: ['$>JRAIM,25.00,4.0000,0.2500'] },
      { protectionRadiusM: 25, missedDetectionPercent: 4, falseAlarmPercent: 0.25 },
    ],
    [
      'beaconTuning',
      { '$GPCRQ,MSK': [sentence('CRMSK,298.5,M,200,A,0').trim()] },
      { frequencyKhz: 298.5, frequencyMode: 'manual', bitRateBps: 200, bitRateMode: 'automatic' },
    ],
    [
      'beaconSignal',
      { '$GPCRQ,MSS': [sentence('CRMSS,51,22,298.5,200').trim()] },
      { strengthDbuvm: 51, snrDb: 22, frequencyKhz: 298.5, bitRateBps: 200 },
    ],
    ['attitude', {}, { headingBiasDeg: -1.5, tiltBiasDeg: 0.75, tiltAxis: 'roll' }],
    [
      'attitude',
      { '$JATT,SUMMARY': ['$>JATT,SUMMARY,0.4,2.0,0.5,0.0,0.0,90.0,-2.0,23'] },
      { headingBiasDeg: 90, tiltBiasDeg: -2, tiltAxis: 'pitch' },
    ],
    ['antennaSeparation', { '$JATT,MSEP': ['$>JATT,MSEP,0.500'] }, { separationM: 0.5 }],
    ['measuredSeparation', { '$JATT,CSEP': ['$>', '$>JATT,0.497,CSEP'] }, { separationM: 0.497 }],
  ] as [SettingsTopic, Record<string, string[]>, object][])('%s from %j', (topic, script, value) => {
    const harness = settled(script);
    const outcomes = read(harness, topic);
    harness.clock.runFor(1000);
    expect(outcomes).toEqual([{ status: 'accepted', value }]);
  });

  it('invents nothing from a reply that it cannot read', () => {
    const harness = settled({ $JRAIM: ['$>JRAIM,25.00,,0.2500'] });
    const outcomes = read(harness, 'raim');
    harness.clock.runFor(1000);
    expect(outcomes).toMatchObject([{ status: 'refused' }]);
  });

  it('a flood of reads costs one query, and its second reading', () => {
    const harness = settled();
    const outcomes = Array.from({ length: 200 }, () => (harness.clock.runFor(5), read(harness, 'raim')));
    expect(outcomes.flat()).toMatchObject(Array(200).fill({ value: { protectionRadiusM: 10 } }));
    expect(harness.takeCommands()).toEqual(['$JRAIM', '$JRAIM']);
  });

  it('a flood of reads of what is known costs one look at each setting', () => {
    const harness = settled();
    const outcomes = Array.from(
      { length: 200 },
      () => (harness.clock.runFor(5), read(harness, 'navigation')),
    );
    expect(outcomes.flat()).toMatchObject(Array(200).fill({ value: { elevationMaskDeg: 7 } }));
    expect(harness.takeCommands()).toEqual(['$JSHOW,CONF', '$JDIFF']);
  });

  it('a read after a change never gets the value from before it', () => {
    const harness = settled();
    const before = read(harness, 'navigation');
    harness.send('$JMASK,15');
    const after = read(harness, 'navigation');
    harness.clock.runFor(1000);
    expect([...before, ...after]).toMatchObject([7, 15].map((deg) => ({ value: { elevationMaskDeg: deg } })));
  });
});

describe('remembered settings', () => {
  it('keeps the latest accepted value of each, without its SAVE, and applies it after a restart', () => {
    const { clock, send, saves, receiver, takeChanges } = settled({ '$JAGE,60': ['$>JAGE,FAILED'] });
    for (const text of ['$JMASK,8', '$JDIFF,NONE,SAVE', '$JMASK,9', '$JAGE,60', '$JI']) send(text, true);
    send('$JATT,HBIAS,3');
    clock.runFor(20_000);
    expect(saves.at(-1)).toEqual(['$JDIFF,NONE', '$JMASK,9']);
    takeChanges();
    receiver.restart();
    clock.runFor(1000);
    // The source was saved, so the restart has not taken it.
    expect(takeChanges()).toEqual(['$JMASK,9']);
    expect(receiver.settings).toMatchObject({
      JDIFF: 'NONE',
      JMASK: '9',
      JAGE: '900',
      'JATT,HBIAS': '-1.50',
    });
  });

  it('does not count one as saved because it shows, when the command with SAVE has gone unanswered', () => {
    const { clock, send, receiver } = settled({ '$JDIFF,NONE,SAVE': [] });
    send('$JDIFF,NONE', true);
    clock.runFor(2000);
    const outcomes = send('$JDIFF,NONE,SAVE', true);
    clock.runFor(20_000);
    receiver.restart();
    clock.runFor(2000);
    expect([outcomes, receiver.settings.JDIFF]).toMatchObject([[{ status: 'timed-out' }], 'NONE']);
  });

  it('checks saved text again, so that a damaged file cannot reset the receiver or wear its flash', () => {
    const remembered = ['$JRESET', '$JMASK,9\r\n$JOFF', '$JDIFF,NONE,SAVE', '$JMASK,999', '$JAGE,60'];
    const { setUpCommands, warnings } = settled({}, { remembered });
    expect(changesIn(setUpCommands)).toEqual(['$JAGE,60']);
    expect(warnings()).toHaveLength(4);
  });

  it('an old value never comes back over a newer one', () => {
    const { clock, send, receiver, saves, takeCommands } = settled({}, { remembered: ['$JMASK,9'] });
    receiver.restart();
    send('$JMASK,12');
    clock.runFor(1000);
    expect(takeCommands().findLast((text) => text.startsWith('$JMASK'))).toBe('$JMASK,12');
    expect(saves.at(-1)).toEqual(['$JMASK,12']);
  });

  it('says which one the receiver no longer takes', () => {
    const { warnings } = settled({ '$JAGE,60': ['$>JAGE,FAILED'] }, { remembered: ['$JAGE,60'] });
    expect(warnings()).toEqual(['Could not put back $JAGE,60. It is tried again.']);
  });

  it('forgets them all at a factory reset', () => {
    const { clock, send, saves } = settled(
      { $JRESET: ['$> Saving Configuration. Please Wait...', '$>', '$> Save Complete'] },
      { remembered: ['$JMASK,9'] },
    );
    send('$JRESET');
    clock.runFor(1000);
    expect(saves.at(-1)).toEqual([]);
  });

  it('keeps at most 64, dropping the oldest', () => {
    const remembered = [1, 2, 3, 5, 16, 19, 35, 36, 44, 45, 62, 65, 66, 69, 76, 80, 89].flatMap((block) =>
      ['A', 'B', 'C', 'D'].map((port) => `$JBIN,${block},1,PORT${port}`),
    );
    expect(scripted({}, { remembered }).session.status().remembered).toEqual(remembered.slice(4));
  });
});

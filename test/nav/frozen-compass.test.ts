import { describe, expect, it } from 'vitest';
import { sentence } from '../support/bytes.js';
import { rig } from '../support/rig.js';
import { clockText, hdt, NOON } from '../support/sentences.js';

/** A compass at 5 Hz, which takes each reading from its step. */
function compass(magnetic: (step: number) => string) {
  const { bridge, clock, feed } = rig({ receiver: null });
  const { context } = bridge.publisher;
  let step = 0;
  return (seconds: number, stepsOf: (step: number) => [heading: number, others: number]) => {
    for (const end = step + seconds * 5; step < end; step++) {
      clock.runFor(200);
      const [heading, others] = stepsOf(step);
      feed(sentence(hdt(80 + heading)));
      feed(sentence(`PSAT,HPR,${clockText(NOON + heading / 5)},${80 + heading}.00,1.00,2.00,N`));
      for (const body of [magnetic(others), `GPROT,${300 + others}.0,A`, `GPHEV,${others / 100}`])
        feed(sentence(body));
    }
    const { nav } = context;
    return [
      nav.headingRad.at(clock.nowMs),
      context.magneticHeading(clock.nowMs),
      nav.rateOfTurnRadPerSecond.at(clock.nowMs),
      nav.heaveM.at(clock.nowMs),
    ].map((value) => value !== null);
  };
}

describe.each([
  ['HDM', (step: number) => `GPHDM,${70 + step}.0,M`],
  ['HDG', (step: number) => `GPHDG,${70 + step}.0,,,,`],
])('beside %s', (_name, magnetic) => {
  it('a frozen heading does not go on as a magnetic one, nor do its rate of turn and heave', () => {
    const run = compass(magnetic);
    expect(run(2, (step) => [step, step])).toEqual([true, true, true, true]);
    expect(run(4, () => [9, 9])).toEqual([false, false, false, false]);
    expect(run(1, (step) => [step, step])).toEqual([true, true, true, true]);
  });

  it('other sensors, which go on changing, outlive a frozen heading', () => {
    expect(compass(magnetic)(8, (step) => [Math.min(step, 9), step])).toEqual([false, true, true, true]);
  });

  it('steady readings beside a sound heading are kept', () => {
    expect(compass(magnetic)(8, (step) => [step, 9])).toEqual([true, true, true, true]);
  });
});

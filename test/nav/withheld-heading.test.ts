import { expect, it, vi } from 'vitest';
import { attitudePgn, headingPgn, rateOfTurnPgn } from '../../pgn/index.js';
import { logOf, valuesOf } from '../support/conversion.js';
import { rig } from '../support/rig.js';
import { clockText, gga, hdt, NOON } from '../support/sentences.js';

it('withheld heading and attitude are "not available", and nothing measured meanwhile follows the release', () => {
  const { bridge, clock, feed, tool } = rig({ receiver: null });
  const hpr = (second: number, degrees: number) =>
    `PSAT,HPR,${clockText(NOON + second)},${degrees},1.0,2.0,N`;
  clock.runUntil(1000);
  const hold = vi.spyOn(bridge.session, 'headingHold', 'get');
  hold.mockReturnValue({ cause: 'confirming', settings: ['$JATT,HBIAS,90'] });
  feed(logOf([gga(NOON), hdt(90)]));
  clock.runUntil(1500);
  hold.mockReturnValue(null);
  bridge.advance(clock.nowMs);
  feed(logOf([hpr(0, 90)]));
  clock.runUntil(1900);
  feed(logOf([gga(NOON + 1), hdt(0), hpr(1, 0)]));
  clock.runUntil(2500);
  expect(valuesOf(tool.messages, headingPgn).map(({ headingRad }) => headingRad)).toEqual([null, 0]);
  expect(valuesOf(tool.messages, attitudePgn)).toMatchObject([
    { yawRad: null, pitchRad: null, rollRad: null },
    { yawRad: 0 },
  ]);
});

it.each([
  ['$JATT,HBIAS,90', true],
  ['$JATT,FLIPBRD,YES', false],
])('while %s is awaited, rate of turn goes out: %s', (setting, isSent) => {
  const { bridge, clock, feed, tool } = rig({ receiver: null });
  clock.runUntil(1000);
  const hold = vi.spyOn(bridge.session, 'headingHold', 'get');
  hold.mockReturnValue({ cause: 'confirming', settings: [setting] });
  feed(logOf([gga(NOON), 'GPROT,60.0,A']));
  clock.runUntil(1900);
  hold.mockReturnValue(null);
  bridge.advance(clock.nowMs);
  feed(logOf([gga(NOON + 1), 'GPROT,60.0,A']));
  clock.runUntil(2500);
  // 60° a minute
  const turning = expect.closeTo(Math.PI / 180, 6);
  expect(valuesOf(tool.messages, rateOfTurnPgn).map(({ rateRadPerSecond }) => rateRadPerSecond)).toEqual([
    isSent ? turning : null,
    turning,
  ]);
});

import { describe, expect, it } from 'vitest';
import { gnssPositionPgn, headingPgn, positionRapidPgn } from '../../../pgn/index.js';
import { converted, ofPgn, valuesOf } from '../../support/conversion.js';
import { clockText, days, epochs, gga, hdt, NOON, rmc, vtg, zda } from '../../support/sentences.js';

const NOON_MS = Date.parse('2024-06-15T12:00:00Z');

/** Each heading in degrees with its time after noon. */
const headings = (log: (string | Uint8Array)[]) =>
  valuesOf(converted(log), headingPgn).map(({ atMs, headingRad }) => [
    atMs - NOON_MS,
    headingRad && Math.round((headingRad * 180) / Math.PI),
  ]);
const counting = (count: number, from = 0) =>
  Array.from({ length: count }, (_, index) => [(from + index) * 100, from + index]);

describe('an untimed sentence gets the time of its epoch', () => {
  it('when it follows the timed one', () => {
    expect(headings(epochs(30, 0.1, (seconds, index) => [rmc(seconds), hdt(index)]))).toEqual(counting(30));
  });

  it('when it leads', () => {
    expect(headings(epochs(30, 0.1, (seconds, index) => [hdt(index), rmc(seconds)]))).toEqual(counting(30));
  });

  it('when ten of them share one position', () => {
    const log = epochs(30, 0.1, (seconds, index) => (index % 10 ? [hdt(index)] : [rmc(seconds), hdt(index)]));
    expect(headings(log)).toEqual(counting(30));
  });

  it.each([
    ['follows', (seconds: number, index: number) => [rmc(seconds), hdt(index)]],
    ['leads', (seconds: number, index: number) => [hdt(index), rmc(seconds)]],
  ])('when it %s, and one heading and one position are missing', (_, make) => {
    const log = epochs(40, 0.1, make).filter((text) => text !== hdt(32) && text !== rmc(NOON + 2.5));
    expect(headings(log)).toEqual(counting(40).filter(([, index]) => index !== 32));
  });

  it('when the log starts in the middle of the timed sentence', () => {
    const log = epochs(30, 0.1, (seconds, index) => [rmc(seconds), hdt(index)]).slice(1);
    expect(headings([Buffer.from('90.0,150624,,,A*5C\r\n'), ...log]).slice(1)).toEqual(counting(29, 1));
  });
});

it('a log with no time at all loses nothing, at a nominal second for each repeat', () => {
  const times = ofPgn(converted(epochs(25_000, 1, () => [hdt()])), 127250).map(({ atMs }) => atMs);
  expect(times).toHaveLength(25_000);
  expect(times[1]! - times[0]!).toBe(1000);
});

it('a slow sentence keeps its pace when the positions stop and ZDA goes on', () => {
  const log = epochs(100, 0.1, (seconds, index) => [
    ...(index < 30 || index >= 80 ? [gga(seconds)] : []),
    ...(index % 10 ? [] : [zda(seconds), hdt(index)]),
  ]);
  const times = headings(log).map(([ms]) => ms!);
  expect(times).toHaveLength(10);
  times.forEach((ms, index) => expect(Math.abs(ms - index * 1000)).toBeLessThanOrEqual(100));
});

it('epochs before the first date are stamped with it', () => {
  const messages = converted([gga(NOON), gga(NOON + 1), zda(NOON + 1)]);
  expect(ofPgn(messages, 129025).map(({ atMs }) => atMs - NOON_MS)).toEqual([0, 1000]);
  expect(messages[0]).toMatchObject({ pgn: 60928, atMs: NOON_MS - 300 });
});

it('an outage in a log shows as "not available", after the stale limit', () => {
  const messages = converted([rmc(NOON), rmc(NOON + 1), rmc(NOON + 6)]);
  expect(
    valuesOf(messages, positionRapidPgn).map(({ atMs, latitudeDeg }) => [atMs - NOON_MS, latitudeDeg]),
  ).toEqual([
    [0, 54.5],
    [1000, 54.5],
    [4000, null],
    [5000, null],
    [6000, 54.5],
  ]);
});

describe('joined logs convert as each would alone', () => {
  const data = (log: string[]) => converted(log).filter(({ pgn }) => ![60928, 126993, 126996].includes(pgn));
  const compass = epochs(12, 0.1, (seconds, index) => [gga(seconds), vtg(), hdt(index), zda(seconds)]);

  it.each([
    ['the same log twice', compass],
    ['a log from an hour before, with no heading', epochs(9, 1, (seconds) => [rmc(seconds - 3600)])],
    [
      'a log from years later',
      epochs(3, 1, (seconds) => [zda(seconds + 7200, '01,02,2031'), gga(seconds + 7200)]),
    ],
  ])('%s', (_, second) => {
    expect(data([...compass, ...second])).toEqual([...data(compass), ...data(second)]);
  });

  it("and the second does not inherit the first one's date", () => {
    const fixes = valuesOf(converted([rmc(NOON), gga(100)]), gnssPositionPgn);
    expect(fixes.map(({ dateDays }) => dateDays)).toEqual([days('2024-06-15'), null]);
  });
});

it('a sensor with a clock of its own does not upset the positions', () => {
  const log = epochs(50, 0.1, (seconds) => [
    rmc(seconds),
    `PASHR,${clockText(seconds + 18)},010.00,T,1.0,2.0,0.1,0.1,0.1,0.2,1`,
  ]);
  expect(ofPgn(converted(log), 129025).map(({ atMs }) => atMs - NOON_MS)).toEqual(
    counting(50).map(([ms]) => ms),
  );
});

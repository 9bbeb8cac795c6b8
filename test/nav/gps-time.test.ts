import { expect, it } from 'vitest';
import { GpsTime } from '../../src/nav/gps-time.js';
import { days } from '../support/sentences.js';

const at = (date: string, utcSeconds: number) => ({ dateDays: days(date), utcSeconds });

it('GPS time is not UTC: 14 s ahead in 2008, and 18 s since 2017', () => {
  // Week 1481 began on 2008-05-25, and week 2318 on 2024-06-09.
  expect(new GpsTime().toUtc(1481, 86_400 + 14)).toEqual(at('2008-05-26', 0));
  expect(new GpsTime().toUtc(2318, 18.1)).toEqual(at('2024-06-09', 0.1));
});

it('the first seconds of a GPS week belong to the UTC day before', () => {
  expect(new GpsTime().toUtc(2318, 0)).toEqual(at('2024-06-08', 86_382));
  expect(new GpsTime().toUtc(2317, 604_800)).toEqual(at('2024-06-08', 86_382));
});

it("the receiver's own offset overrules the table", () => {
  const time = new GpsTime();
  time.reportOffset(19);
  expect(time.toUtc(2318, 19)).toEqual(at('2024-06-09', 0));
});

it('the leap second of 2016 is 23:59:60, though the receiver still reports the old offset', () => {
  const time = new GpsTime();
  time.reportOffset(17);
  // Week 1930 began on 2017-01-01.
  expect([16, 17, 17.5, 18].map((seconds) => time.toUtc(1930, seconds))).toEqual([
    at('2016-12-31', 86_399),
    at('2016-12-31', 86_400),
    at('2016-12-31', 86_400.5),
    at('2017-01-01', 0),
  ]);
});

it('a leap second that the satellites announce needs no new table', () => {
  const time = new GpsTime();
  // Thursday 2026-12-31 is day 5 of week 2451, which is broadcast modulo 256.
  time.announceLeap(2451 % 256, 5, 18, 19);
  const midnight = 5 * 86_400;
  expect([17, 18, 19].map((seconds) => time.toUtc(2451, midnight + seconds))).toEqual([
    at('2026-12-31', 86_399),
    at('2026-12-31', 86_400),
    at('2027-01-01', 0),
  ]);
  expect(time.toUtc(2452, 19)).toEqual(at('2027-01-03', 0));
});

import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { gnssPositionPgn, headingPgn, positionRapidPgn } from '../../../pgn/index.js';
import { sentence } from '../../support/bytes.js';
import { converted, ofPgn, valuesOf } from '../../support/conversion.js';
import { capturePath, captures, describeWith } from '../../support/needs.js';
import { rig } from '../../support/rig.js';
import { hdt, NOON, rmc } from '../../support/sentences.js';

const START_MS = Date.parse('2024-06-01T23:59:59Z');
const iso = (ms: number) => new Date(ms).toISOString();
const stamped = (stamp: (ms: number) => string, make: (index: number) => string = () => hdt()) =>
  Array.from({ length: 100 }, (_, index) =>
    Buffer.from(stamp(START_MS + index * 200) + sentence(make(index))),
  );
const timesOf = (log: Uint8Array[], pgn = 127250) => ofPgn(converted(log), pgn).map(({ atMs }) => atMs);
const fiveHertz = (startMs: number) => Array.from({ length: 100 }, (_, index) => startMs + index * 200);

it.each<[string, (ms: number) => string]>([
  ['ISO 8601 with a zone', (ms) => `${iso(ms + 7_200_000).replace('Z', '+02:00')}\t`],
  ['a date and time in brackets', (ms) => `[${iso(ms).replace('T', ' ').slice(0, -1)}] `],
  ['seconds since 1970', (ms) => `${ms / 1000} `],
  ['milliseconds since 1970', (ms) => `${ms};N;`],
  ['whole seconds in a tag block', (ms) => `\\s:gyro,c:${Math.floor(ms / 1000)}*00\\`],
])("a logger's times are arrival times: %s", (_, stamp) => {
  expect(timesOf(stamped(stamp))).toEqual(fiveHertz(START_MS));
});

it('a time of day runs on through midnight', () => {
  const times = timesOf(stamped((ms) => `${iso(ms).slice(11, 23)} `));
  expect(times).toEqual(fiveHertz(times[0]!));
});

it.each<[string, (ms: number) => string]>([
  ['whole seconds', (ms) => `${iso(ms).slice(0, 19)} `],
  ['times from a copy at speed', (ms) => `${iso(START_MS + (ms - START_MS) / 100)} `],
])("a logger's %s give way to the receiver's own times", (_, stamp) => {
  const log = stamped(stamp, (index) => rmc(NOON + index / 5));
  expect(timesOf(log, 129025)).toEqual(fiveHertz(Date.parse('2024-06-15T12:00:00Z')));
});

it('nothing is lost where a log with times is joined to one without', () => {
  const timed = stamped((ms) => `${iso(ms)} `);
  expect(timesOf([...timed, ...stamped(() => ''), ...timed])).toHaveLength(300);
});

describeWith([captures], 'timed recordings', () => {
  const read = (name: string) => readFileSync(capturePath(name));

  it("a gyro's 5000 headings keep the times of the ship's logger", () => {
    const log = read('further/nbp1406-gyro-logger-times.log');
    const logged = log
      .toString()
      .trim()
      .split('\n')
      .map((line) => Date.parse(line.split(' ')[0]!));
    expect(timesOf([log])).toEqual(logged);
  });

  it.each(['vs100', 'vs110'])(
    'each heading of a real %s has the SID of the position that it leads',
    (name) => {
      const log = read(`further/${name}-timed.txt`);
      const { clock, feed, tool } = rig({ receiver: null });
      for (const [, seconds, ms, text] of log.toString().matchAll(/^00(\d\d)(\d{3}) (\S+)/gm)) {
        clock.runUntil(1000 + Number(seconds) * 1000 + Number(ms));
        feed(`${text}\r\n`);
      }
      clock.runFor(300);
      const untimed = Buffer.from(log.toString().replace(/^\d{7} /gm, ''));
      const pairs = [...log.toString().matchAll(/HDT,([\d.]+),.*\s+\d+ \$GPGGA,(\d\d)00(\d\d)/g)].map(
        ([, degrees, hours, seconds]) => [
          expect.closeTo((Number(degrees) * Math.PI) / 180, 3),
          Number(hours) * 3600 + Number(seconds),
        ],
      );
      expect(pairs).toHaveLength(3);
      for (const heard of [tool.messages, converted([log]), converted([untimed])]) {
        const fixes = valuesOf(heard, gnssPositionPgn);
        expect(
          valuesOf(heard, headingPgn).map(({ headingRad, sid }) => [
            headingRad,
            fixes.find((fix) => fix.sid === sid)?.timeSeconds,
          ]),
        ).toEqual(pairs);
      }
    },
  );

  // The counts are those of the first release, which did not look for frozen or late data.
  it.each(
    Object.entries({
      april6_2019: 1,
      'beidou-bd': 5,
      bundg_zeus_9: 149,
      'garmin-10x': 10,
      'gp-320fw-2019-04-07-coldboot': 2,
      hp58534a: 2,
      'nbp1406-pcod-midnight': 145,
      'neo-m8n': 24,
      'nmea-rtk': 122,
      polarx2: 5,
      quectel: 34,
      rst39: 41,
      'saab-r4': 12,
      'skytraq-PX1172RH_DS': 9,
      'telit-pls83-w': 10,
      'ublox-zed-f9p-nmea': 29,
    }),
  )('%s keeps its %d fixes', (name, count) => {
    const positions = valuesOf(converted([read(`receiver/nmea0183/${name}.log`)]), positionRapidPgn);
    expect(positions.filter(({ latitudeDeg }) => latitudeDeg !== null)).toHaveLength(count);
  });
});

import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { gnssPositionPgn, positionRapidPgn } from '../../../pgn/index.js';
import { bin1, bin2, bin3, saturday } from '../../support/blocks.js';
import { converted, valuesOf } from '../../support/conversion.js';
import { capturePath, captures, describeWith } from '../../support/needs.js';
import { clockText, epochs, gga, hdt, NOON, PLACE, rmc, vtg, zda } from '../../support/sentences.js';
import { degreesOf, named, sentencesOf } from './lines.js';

const last = (parts: (string | Uint8Array)[], name: string, toml = '') =>
  named(sentencesOf(parts, toml), name).at(-1);

const everything = (seconds: number) => [
  gga(seconds, { quality: 4, rest: '03,0.85,12.5,M,40.0,M,4.0,0136' }),
  'GPVTG,90.00,T,94.50,M,10.00,N,18.52,K,D',
  zda(seconds, '15,06,2024', '-02,00'),
  'GPGSA,A,3,05,12,49,,,,,,,,,,1.5,0.85,1.2,1',
  'GPGSV,1,1,03,05,45,120,44,12,07,003,31,49,25,190,,1',
  `GPGST,${clockText(seconds)},1.1,0.8,0.5,30.0,0.7,0.6,1.4`,
  hdt(358),
  'GPROT,-30.0,A',
];

it('gives all twelve, position first', () => {
  expect(sentencesOf(everything(NOON))).toEqual([
    'GPRMC,120000.00,A,5430.00000,N,01015.00000,E,10.00,90.00,150624,4.50,W,D',
    'GPGGA,120000.00,5430.00000,N,01015.00000,E,4,03,0.9,12.50,M,40.00,M,4.0,0136',
    'GPHDT,358.00,T',
    // Variation west, compass best
    'HCHDG,2.50,,,4.50,W',
    'GPGLL,5430.00000,N,01015.00000,E,120000.00,A,D',
    'GPVTG,90.00,T,94.50,M,10.00,N,18.52,K,D',
    'GPROT,-30.0,A',
    'GPTHS,358.00,A',
    'GPZDA,120000.00,15,06,2024,-02,00',
    'GPGST,120000.00,1.10,0.80,0.50,30.0,0.70,0.60,1.40',
    'GPGSA,A,3,05,12,49,,,,,,,,,,1.50,0.85,1.20',
    'GPGSV,1,1,03,05,45,120,44,12,07,003,31,49,25,190,',
  ]);
});

it('makes them of binary blocks alone, and invents no height above sea level', () => {
  const bodies = sentencesOf([bin1(saturday(NOON)), bin2({ used: 0b10001 })]);
  // 3 m/s north and 4 west are 5 m/s towards 306.87°
  expect(bodies).toContain('GPRMC,120000.00,A,5430.00000,N,01015.00000,E,9.72,306.87,150624,,,A');
  expect(bodies).toContain('GPGGA,120000.00,5430.00000,N,01015.00000,E,1,11,0.9,,M,,M,,');
  expect(named(bodies, 'GSA')).toEqual(['GPGSA,,3,01,05,,,,,,,,,,,1.50,0.90,1.20']);
  expect(sentencesOf([bin3(saturday(NOON))])).toEqual(
    expect.arrayContaining(['GPHDT,270.00,T', expect.stringMatching(/^GPGLL,3330.00000,S,07015.00000,W,/)]),
  );
});

it('says void when all is lost, and keeps no number of the old fix', () => {
  const later = epochs(5, 1, (seconds) => [gga(seconds + 1, { quality: 0 }), zda(seconds + 1)]);
  const newest = new Map(
    sentencesOf([...everything(NOON), ...later]).map((body) => [body.slice(2, 5), body]),
  );
  expect([...newest.values()]).toEqual([
    'GPRMC,120005.00,V,,,,,,,150624,,,N',
    'GPGGA,120005.00,,,,,0,,,,M,,M,,',
    'GPHDT,,T',
    'HCHDG,,,,,',
    'GPGLL,,,,,120005.00,V,N',
    'GPVTG,,T,,M,,N,,K,N',
    'GPROT,,V',
    'GPTHS,,V',
    'GPZDA,120005.00,15,06,2024,00,00',
    'GPGST,,,,,,,,',
    'GPGSA,,1,,,,,,,,,,,,,,,',
    'GPGSV,1,1,00',
  ]);
});

it('sends no heading sentences for a receiver without heading', () => {
  expect(sentencesOf([gga(NOON), vtg()]).filter((body) => /^..(HD|THS|ROT)/.test(body))).toEqual([]);
});

it.each([
  [
    'minutes that round up carry',
    [gga(NOON, { place: '5459.9999990,S,17959.9999990,W' })],
    'GLL',
    '5500.00000,S,18000.00000,W',
  ],
  ['north is never 360', ['GPHDT,359.998,T'], 'HDT', ',0.00,'],
  ['a tiny rate to port is no minus zero', ['GPROT,-0.01,A'], 'ROT', ',0.0,A'],
  ['a leap second stays in its day', ['GPZDA,235960.50,31,12,2016,00,00'], 'ZDA', '235960.50,31,12,2016'],
  [
    'a time never rounds into the next day',
    ['GPZDA,235959.999,31,12,2024,05,30'],
    'ZDA',
    '235959.99,31,12,2024,05,30',
  ],
  ['the date follows midnight', [zda(86_399), gga(86_399), gga(86_400)], 'RMC', ',160624,'],
  ['dead reckoning is flagged', [gga(NOON, { quality: 6 })], 'GLL', ',A,E'],
  ['coasting is flagged', [`PSAT,HPR,${clockText(NOON)},90.0,,,G`], 'THS', '90.00,E'],
  ['an unsafe verdict is passed on', [rmc(NOON, { rest: ',,A,U' })], 'RMC', ',A,U'],
  ['a magnetic course is not called true', [gga(NOON), 'GPVTG,,T,94.5,M,10.0,N,,K,A'], 'RMC', ',10.00,,'],
  ['a magnetic heading keeps its deviation', ['HCHDG,100.0,2.0,W,3.0,E'], 'HDG', '100.00,2.00,W,3.00,E'],
  ['without variation there is no magnetic heading', [hdt()], 'HDG', 'HCHDG,,,,,'],
])('%s', (_, log, name, part) => expect(last(log, name)).toContain(part));

it('numbers each system as NMEA 4.11 does, and continues a long list', () => {
  const numbers = Array.from({ length: 13 }, (_, index) => String(index + 1).padStart(2, '0'));
  const bodies = sentencesOf([
    gga(NOON),
    `GNGSA,A,3,${numbers.slice(0, 12)},1.5,0.9,1.2,1`,
    'GNGSA,A,3,13,,,,,,,,,,,,1.5,0.9,1.2,1',
    'GNGSA,A,3,66,,,,,,,,,,,,1.5,0.9,1.2,2',
    // Hemisphere's number for BeiDou
    'GNGSA,A,3,07,,,,,,,,,,,,1.5,0.9,1.2,5',
    'GLGSV,1,1,01,66,10,020,30',
    'BDGSV,1,1,01,207,11,021,31',
  ]);
  expect(named(bodies, 'GSA').map((body) => body.replace(/,+1.50,0.90,1.20/, ''))).toEqual([
    `GNGSA,A,3,${numbers.slice(0, 12)},1`,
    'GNGSA,A,3,13,1',
    'GNGSA,A,3,66,2',
    'GNGSA,A,3,07,4',
  ]);
  expect(named(bodies, 'GSV')).toEqual(['GLGSV,1,1,01,66,10,020,30', 'GBGSV,1,1,01,07,11,021,31']);
});

it('keeps to 82 characters with any numbers, and never gives up the position for it', () => {
  const number = fc.oneof(
    ...[10, 1000, 1e5, 1e9].map((max) => fc.double({ min: 0, max, noNaN: true }).map((n) => n.toFixed(3))),
  );
  fc.assert(
    fc.property(fc.array(number, { minLength: 6, maxLength: 6 }), ([a, b, c, d, e, f]) => {
      const bodies = sentencesOf([
        gga(NOON, { quality: 2, rest: `45,${a},-${b},M,-${c},M,${d},1023` }),
        `GPRMC,120000.00,A,${PLACE},${e},359.99,150624,179.99,W,D,U`,
        `GPGST,120000.00,${a},${b},${c},179.9,${d},${e},${f}`,
        `GPGSA,A,3,01,02,03,04,05,06,07,08,09,10,11,12,${a},${b},${c}`,
        `GPROT,-${f},A`,
      ]);
      expect(named(bodies, 'GGA')[0]).toMatch(/,5430.0000+,N,01015.0000+,E,2,/);
    }),
  );
});

function expectAgreement(log: Uint8Array, toml: string) {
  const fast = `${toml}\n[sentences]\nGLL = 10`;
  const [bodies, messages] = [sentencesOf([log], fast), converted([log], fast)];
  const near = (degrees: number | null) => (degrees === null ? null : expect.closeTo(degrees, 6.3));
  const placesIn = (name: string, at: number) =>
    named(bodies, name)
      .map((body) => body.split(',').slice(at, at + 4))
      .map(([lat, ns, lon, ew]) => (lat ? [degreesOf(lat, ns), degreesOf(lon, ew)] : [null, null]));
  const onBus = (pgn: typeof positionRapidPgn | typeof gnssPositionPgn) =>
    valuesOf(messages, pgn).map(({ latitudeDeg, longitudeDeg }) => [near(latitudeDeg), near(longitudeDeg)]);
  expect(placesIn('GLL', 1)).toEqual(onBus(positionRapidPgn));
  expect(placesIn('RMC', 3)).toEqual(onBus(gnssPositionPgn));
}

describe('every position and every loss is that of the bus', () => {
  it.each(readdirSync('fixtures/cases').filter((name) => name.endsWith('.nmea')))('%s', (name) => {
    const log = readFileSync(`fixtures/cases/${name}`);
    expectAgreement(
      log,
      Array.from(log.toString().matchAll(/^# config:(.*)/gm), ([, line]) => line).join('\n'),
    );
  });

  describeWith([captures], 'in real recordings, also with the antenna off centre', () => {
    it.each([
      'hemisphere/cres_20080526.bin',
      'hemisphere/hemi.log',
      'nmea0183/saab-r4.log',
      'nmea0183/ublox-zed-f9p-nmea.log',
    ])('%s', (name) =>
      expectAgreement(readFileSync(capturePath(`receiver/${name}`)), '[antenna]\nforward_m = 20'),
    );
  });
});

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ReceiverParser } from '../../../src/receiver/framing/parser.js';
import type { ReceiverMessage } from '../../../src/receiver/message.js';
import { bearing, fixed } from '../../../src/sim/receiver/fields.js';
import { MESSAGES } from '../../../src/sim/receiver/messages.js';
import { capturePath, captures, describeWith, program } from '../../support/needs.js';
import { onBench } from './bench.js';

const everySecond = (...messages: string[]) => Object.fromEntries(messages.map((message) => [message, 1]));
const EVERYTHING = everySecond(...MESSAGES.keys());

it('is the same for the same seed however time is stepped, and differs for another', () => {
  const stepped = onBench({ seed: 7 });
  const inSteps = Buffer.concat(Array.from({ length: 300 }, () => stepped.bytes(70)));
  expect(inSteps.equals(onBench({ seed: 7 }).bytes(21_000))).toBe(true);
  expect(inSteps.equals(onBench({ seed: 8 }).bytes(21_000))).toBe(false);
});

it('never rounds up to 360 degrees or 60 minutes, nor down to minus zero', () => {
  expect([bearing(359.996), bearing(-0.02), fixed(-0.004, 2), fixed(-9.996, 2)]).toEqual([
    '0.00',
    '359.98',
    '0.00',
    '-10.00',
  ]);
  const bench = onBench({ outputs: { GPGLL: 1 }, latitudeDeg: -33.9999999999, longitudeDeg: -70.9999999999 });
  expect(bench.fields('$GPGLL')[0]!.slice(1, 5)).toEqual(['3400.0000000', 'S', '07100.0000000', 'W']);
});

describe('time', () => {
  it('crosses midnight through a leap second', () => {
    const midnight = Date.UTC(2027, 0, 1);
    const bench = onBench({ outputs: { GPZDA: 2 }, startUtcMs: midnight - 500, leapSecondAtUtcMs: midnight });
    expect(bench.fields('$GPZDA', 2000).map((fields) => fields.slice(1, 5).join(' '))).toEqual([
      '235959.50 31 12 2026',
      '235960.00 31 12 2026',
      '235960.50 31 12 2026',
      '000000.00 01 01 2027',
    ]);
  });

  it('starts GPS week 2048 at 23:59:42 UTC on 6 April 2019, and counts a leap second after it', () => {
    const leapSecondAtUtcMs = Date.UTC(2019, 3, 7);
    const bench = onBench({
      outputs: { Bin99: 1 },
      startUtcMs: leapSecondAtUtcMs - 19_000,
      leapSecondAtUtcMs,
    });
    const stamps = Array.from({ length: 21 }, () => bench.bytes(1000)).map((block) => [
      block.readUInt16LE(10),
      block.readDoubleLE(12),
      block[9],
    ]);
    expect([0, 1, 19, 20].map((index) => stamps[index])).toEqual([
      [2047, 604_799, 18],
      [2048, 0, 18],
      [2048, 18, 18],
      [2048, 19, 19],
    ]);
  });
});

it('loses heading alone, and regains it', () => {
  const bench = onBench({ outputs: everySecond('GPGGA', 'GPHDT', 'GPROT') });
  bench.receiver.headingLost = true;
  expect(bench.lines().join(' ')).toMatch(/,E,2,.* \$GPHDT,,T.* \$GPROT,,V/);
  bench.receiver.headingLost = false;
  expect(bench.lines().join(' ')).toMatch(/\$GPHDT,\d.* \$GPROT,[-\d.]+,A/);
});

describe('read by the decoders, which were written apart from it', () => {
  function decode(bytes: Uint8Array) {
    const messages: ReceiverMessage[] = [];
    const discards: unknown[] = [];
    const parser = new ReceiverParser({
      onMessage: (message) => messages.push(message),
      onDiscard: (discard) => discards.push(discard),
    });
    parser.push(bytes);
    parser.end();
    expect(discards).toEqual([]);
    expect(messages.filter(({ type }) => type.startsWith('unknown'))).toEqual([]);
    return (type: string) => messages.find((message) => message.type === type);
  }

  it('tells the truth in sentences and blocks alike', () => {
    const bench = onBench({ outputs: EVERYTHING, latitudeDeg: -34.2, longitudeDeg: -18.1 });
    decode(bench.bytes(200_000));
    const truth = bench.receiver.truth(bench.nowMs);
    const message = decode(bench.bytes(1000));
    const near = (digits: number, ...keys: (keyof typeof truth)[]) =>
      Object.fromEntries(keys.map((key) => [key, expect.closeTo(truth[key], digits)]));
    for (const type of ['GGA', 'GNS', 'GLL', 'RMC', 'PSAT,FVI', 'Bin1', 'Bin3'])
      expect(message(type), type).toMatchObject(near(7, 'latitudeDeg', 'longitudeDeg'));
    for (const type of ['PSAT,HPR', 'PASHR', 'PSAT,FVI', 'Bin3'])
      expect(message(type), type).toMatchObject(near(1, 'pitchDeg', 'rollDeg'));
    for (const type of ['HDT', 'THS', 'PSAT,HPR', 'PASHR', 'PSAT,FVI'])
      expect(message(type), type).toMatchObject({ headingTrueDeg: expect.closeTo(truth.headingDeg, 1) });
    expect(message('TSS1')).toMatchObject(near(1, 'heaveM', 'pitchDeg', 'rollDeg'));
    expect(message('Bin3')).toMatchObject({
      ...near(3, 'speedMps', 'courseDeg', 'headingDeg'),
      navMode: 'differential3d',
    });
    expect(message('Bin99')).toMatchObject({ fixMode: 'fix3d', differential: true, leapSeconds: 18 });
  });

  it('is as readable without a fix', () => {
    const bench = onBench({ outputs: EVERYTHING });
    bench.receiver.fixLost = true;
    const message = decode(bench.bytes(1000));
    expect(message('Bin3')).toMatchObject({ navMode: 'noFix', headingDeg: null });
    expect(message('PSAT,FVI')).toMatchObject({ latitudeDeg: null, headingTrueDeg: null });
  });
});

describeWith([captures], 'without a fix', () => {
  it('sends the very lines that a real Hemisphere receiver does', () => {
    const bench = onBench({
      outputs: everySecond('GPGGA', 'GPVTG', 'GPZDA', 'GPHDT'),
      startUtcMs: Date.UTC(2018, 8, 7, 19, 39, 13),
    });
    bench.receiver.fixLost = true;
    const real = readFileSync(capturePath('receiver/hemisphere/hemi.log'), 'latin1').split('\n');
    expect(bench.lines().filter((line) => real.includes(line))).toHaveLength(4);
  });
});

describeWith([program('gpsdecode', 'gpsd-clients')], 'read by gpsd', () => {
  function reportsOf(bench: ReturnType<typeof onBench>, kind: string) {
    const json = execFileSync('gpsdecode', { input: bench.bytes(5000), encoding: 'utf8' });
    const reports = json
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    return reports.filter((report) => report.class === kind);
  }

  it('has the true time, place and motion', () => {
    const bench = onBench({
      outputs: everySecond('GPGGA', 'GPRMC', 'GPVTG', 'GPZDA'),
      latitudeDeg: -34.2,
      longitudeDeg: -18.1,
    });
    const truth = bench.receiver.truth(3000);
    expect(reportsOf(bench, 'TPV').findLast(({ time }) => time === '2026-06-21T10:00:03.000Z')).toMatchObject(
      {
        status: 2,
        lat: expect.closeTo(truth.latitudeDeg, 8),
        lon: expect.closeTo(truth.longitudeDeg, 8),
        altMSL: expect.closeTo(truth.altitudeM, 2),
        track: expect.closeTo(truth.courseDeg, 2),
        speed: expect.closeTo(truth.speedMps, 2),
        magvar: 4.3,
      },
    );
  });

  it('has the true heading', () => {
    const bench = onBench({ outputs: everySecond('GPRMC', 'GPHDT') });
    expect(reportsOf(bench, 'ATT').at(-1).heading).toBeCloseTo(bench.receiver.truth(4000).headingDeg, 1);
  });

  it('uses the satellites above the mask', () => {
    const bench = onBench({ outputs: everySecond('GPRMC', 'GPGSA', 'GPGSV') });
    bench.ask('$JMASK,20');
    const { satellites } = reportsOf(bench, 'SKY').at(-1) as {
      satellites: { gnssid: number; svid: number; el: number; used: boolean }[];
    };
    const gps = satellites.filter(({ gnssid }) => gnssid === 0);
    expect(new Set(gps.map(({ used }) => used)).size).toBe(2);
    expect(gps.filter(({ used, el }) => used !== el >= 20)).toEqual([]);
    expect(satellites.filter(({ gnssid }) => gnssid === 1).map(({ svid }) => svid)).toEqual([123, 136]);
  });
});

import { expect, it } from 'vitest';
import * as n2k from '../../../pgn/index.js';
import { loadBusDecoder } from '../../../src/logs/bus/decoder.js';
import { deviceLines } from '../../../src/tools/monitor/device-lines.js';
import { type SnapshotFilter, snapshotOf } from '../../../src/tools/monitor/snapshot.js';
import { DeviceTable } from '../../../src/n2k/device-table.js';
import { claim, type Logged, message, START_MS, voyage } from '../check/voyage.js';
import { fromHex } from '../../support/bytes.js';

const decoder = await loadBusDecoder();

function shown(log: Logged[], atSeconds: number, filter?: SnapshotFilter) {
  const table = new DeviceTable();
  for (const logged of log) table.observe(logged, logged.timeMs!);
  const nowMs = START_MS + atSeconds * 1000;
  return deviceLines(snapshotOf(table.devices(nowMs), decoder, nowMs, filter)).map(({ text }) =>
    text.trim().replace(/ +/g, ' '),
  );
}

it('shows rates, and values in the units of a display', () => {
  expect(shown(voyage(10.1), 10)).toEqual([
    '35 maker 2046 (instance 0)',
    '126992 System time 1.0 Hz 2024-02-29 23:59:55 UTC',
    // 0.1 × sin(10) rad is −3.1°
    '127250 Heading 10.0 Hz 356.9° true',
    '129025 Position, rapid update 10.0 Hz 0.500000° N 180.000000° E',
    '129026 COG and SOG 4.0 Hz 90.0° true, 9.7 kn',
    '129029 GNSS position 1.0 Hz GNSS fix, 0.500000° N 180.000000° E',
  ]);
});

it('does not pass an old value off as current', () => {
  expect(shown(voyage(10.1), 30, { pgns: [127250] })[1]).toBe(
    '127250 Heading stopped (20 s ago) 356.9° true',
  );
});

it.each([
  [
    message(0, n2k.positionRapidPgn, { latitudeDeg: -33.5, longitudeDeg: -70.25 }),
    '33.500000° S 70.250000° W',
  ],
  [message(0, n2k.headingPgn, { reference: 0 }), 'not available'],
  [message(0, n2k.heavePgn, { heaveM: 1000 }), 'out of range'],
  [message(0, n2k.rateOfTurnPgn, { rateRadPerSecond: -Math.PI / 180 }), '-60.0°/min'],
  [
    { ...claim(0, 35, 1), pgn: 130306, data: fromHex('00 F401 1027 FA FFFF') },
    'windSpeed 5, windAngle 1, reference Apparent',
  ],
  [{ ...claim(0, 35, 1), pgn: 65300, data: fromHex('FE9F01') }, 'fe 9f 01'],
])('words a message: %#', (logged, text) => {
  expect(shown([logged], 0)[1].split(' seen ')[1]).toBe(text);
});

it('rounds to no heading of 360° and no pitch of -0°', () => {
  const heading = message(0, n2k.headingPgn, { headingRad: 6.283, reference: 0 });
  const attitude = message(0, n2k.attitudePgn, { pitchRad: -0.0002, rollRad: -0.002 });
  expect(shown([heading, attitude], 0).slice(1)).toEqual([
    '127250 Heading 1 seen 0.0° true',
    '127257 Attitude 1 seen pitch 0.0°, roll -0.1°',
  ]);
});

it("keeps a device's escape sequences off the terminal", () => {
  const log = [
    message(0, n2k.productInformationPgn, { modelId: 'A\x1b[2J' }),
    message(0, n2k.configurationInformationPgn, { installationDescription1: 'x\x1b[Hy' }),
  ];
  const lines = shown(log, 0);
  expect(lines[0]).toBe('35 A\\x1b[2J');
  expect(lines[1]).toContain('x\\x1b[Hy');
});

it('says so when nothing passes the filter', () => {
  expect(shown(voyage(2), 2, { sources: [1] })).toEqual(['No device heard yet.']);
});

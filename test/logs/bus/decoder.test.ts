import { expect, it } from 'vitest';
import { loadBusDecoder } from '../../../src/logs/bus/decoder.js';
import { fromHex } from '../../support/bytes.js';

const decoder = await loadBusDecoder();
const decoded = (pgn: number, hex: string) => decoder.decode({ pgn, data: fromHex(hex) });

it('names the fields of a PGN that we never send, with null for what is not available', () => {
  // 0x01F4 cm/s, angle not available, reference 2
  expect(decoded(130306, '07 F401 FFFF FA FFFF')).toEqual({
    description: 'Wind Data',
    fields: { sid: 7, windSpeed: 5, windAngle: null, reference: 'Apparent' },
  });
});

it.each([
  [
    'the exact scale of a position delta',
    129027,
    '01 14 00DD6D 002392',
    { latitudeDelta: 0.02, longitudeDelta: -0.02 },
  ],
  [
    'a position delta that is out of range',
    129027,
    '01 14 FEFF7F FFFF7F',
    { latitudeDelta: null, longitudeDelta: null },
  ],
  ['a negative offset of part of an hour', 129033, 'FFFF FFFFFFFF 2EFF', { localOffset: -210 * 60 }],
  ['a heartbeat interval in milliseconds', 126993, '60EA 9B CC FFFFFFFF', { dataTransmitOffset: 60 }],
  ['"restore default"', 126208, '00 01F801 FEFFFFFF FFFF 00', { transmissionInterval: 'Restore default' }],
  ['"keep"', 126208, '00 01F801 FFFFFFFF FFFF 00', { transmissionInterval: null }],
  ['a fast-packet message of under 8 bytes', 126208, '02 01F801 00 00', { pgn: 129025 }],
  [
    'half a turn in either direction',
    127257,
    '01 B87A 4885 FF7F FF',
    { yaw: 3.1416, pitch: -3.1416, roll: null },
  ],
  ["heave's delay", 127252, '01 FCFF 0A00 F2 FFFF', { heave: -0.04, delay: 0.1, delaySource: 2 }],
  [
    "a satellite's constellation",
    129540,
    '01 FF 01 05 0000 0000 0000 00000000 22',
    { list: [{ gnssSystem: 'Galileo' }] },
  ],
  ['a leap second', 126992, '01 F0 0D43 88AB7F33', { date: '2016.12.30', time: '23:59:60.5000' }],
])('decodes %s', (_, pgn, hex, fields) => {
  expect(decoded(pgn, hex).fields).toMatchObject(fields);
});

it('gives only the maker of a proprietary message that it does not know, and nothing of an unknown PGN', () => {
  expect(decoded(130900, '5898 0102')).toEqual({
    description: null,
    fields: { manufacturerCode: expect.stringContaining('Hemisphere') },
  });
  expect(decoded(128000 + 700, '0102')).toEqual({ description: null, fields: {} });
});

it('names PGNs and makers', () => {
  expect([127250, 126208, 65300, 128700].map(decoder.pgnName)).toEqual([
    'Vessel Heading',
    'Group Function',
    'Proprietary',
    null,
  ]);
  expect([229, 2046].map(decoder.makerName)).toEqual(['Garmin', null]);
});

import { expect, it } from 'vitest';
import { formatCandumpLine } from '../../../src/formats/candump.js';
import { LineCursor } from '../../../src/formats/common/line-cursor.js';
import { formatYdRawLine, parseYdRawLine } from '../../../src/formats/ydraw.js';
import { fromHex } from '../../support/bytes.js';
import { written } from './helpers.js';

const TIME_MS = Date.parse('2023-11-14T22:13:20.250Z') + 0.125;
const position = { id: 0x09f80123, data: fromHex('01 02 03 04 05 06 AB CD') };

it.each([
  ['candump', '(1700000000.250125) can0 09F80123#010203040506ABCD\n'],
  ['ydraw', '22:13:20.250 R 09F80123 01 02 03 04 05 06 AB CD\r\n'],
  ['canboat', '2023-11-14T22:13:20.250Z,2,129025,35,255,8,01,02,03,04,05,06,ab,cd\n'],
  ['actisense', 'A221320.250 23FF2 1F801 010203040506ABCD\r\n'],
  [
    'json',
    '{"version":1,"timestamp":"2023-11-14T22:13:20.250Z","prio":2,"pgn":129025,"src":35,"dst":255,"data":"010203040506ABCD"}\n',
  ],
] as const)('writes a frame as %s', (format, line) => {
  expect(written(format, (writer) => writer.writeFrame(position, TIME_MS))).toBe(line);
});

it.each([
  [0, '(0000000000.000000)'],
  [999.9996, '(0000000001.000000)'],
  [2 ** 32 * 1000 + 1, '(4294967296.001000)'],
])('writes %d ms as %s', (timeMs, text) => {
  expect(formatCandumpLine(position, timeMs).split(' ')[0]).toBe(text);
});

it('frames a short message of a fast-packet PGN by its type, with an advancing counter', () => {
  const message = { pgn: 126208, priority: 3, src: 1, dst: 2, data: fromHex('02 01F801 00 00') };
  const text = written('candump', (writer) => [0, 0].forEach(() => writer.writeMessage(message, 0)));
  expect(text.match(/\w+#\w+/g)).toEqual(['0DED0201#00060201F8010000', '0DED0201#20060201F8010000']);
});

it('joins the frames of a fast packet for a format of whole messages', () => {
  const text = written('actisense', (writer) => {
    writer.writeFrame({ id: 0x19ff0023, data: fromHex('40 09 010203040506') }, 1000);
    writer.writeFrame({ id: 0x19ff0023, data: fromHex('41 070809 FFFFFFFF') }, 1001);
  });
  expect(text).toBe('A000001.001 23FF6 1FF00 010203040506070809\r\n');
});

it('keeps every line whole across many output blocks', () => {
  const text = written('candump', (writer) => {
    for (let count = 0; count < 20_000; count++) writer.writeFrame(position, TIME_MS);
  });
  expect(text === formatCandumpLine(position, TIME_MS).repeat(20_000)).toBe(true);
});

it('formats and parses the single lines of gateways and candump', () => {
  expect(formatYdRawLine(position)).toBe('09F80123 01 02 03 04 05 06 AB CD\r\n');
  expect(parseYdRawLine(LineCursor.over('01:02:03.004 T 09F80123 01 02 03 04 05 06 AB CD\r'))).toEqual({
    frame: position,
    direction: 'transmitted',
  });
  expect(parseYdRawLine(LineCursor.over('01:02:03.004 R 09F80123 01 0'))).toBeNull();
});

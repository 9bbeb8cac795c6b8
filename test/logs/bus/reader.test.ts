import { describe, expect, it } from 'vitest';
import { detectBusFormat } from '../../../src/logs/bus/detect.js';
import { fromHex, sentence, toHex } from '../../support/bytes.js';
import { read, rewritten, written } from './helpers.js';
import { asFrame, eblRecords, iKonvertLine, ngt1Packet, pcapFile, pcdinLine } from './samples.js';

const position = { pgn: 129025, priority: 2, src: 0x23, dst: 255, data: fromHex('10 02 1B 04 05 06 AB CD') };
const SPACED = '10 02 1B 04 05 06 AB CD';
const COMPACT = '09F80123#10021B040506ABCD';
const CSV = '2,129025,35,255,8,10,02,1b,04,05,06,ab,cd';
const TIME_MS = Date.parse('2023-11-14T22:13:20.250Z');
const TIME_OF_DAY_MS = ((22 * 60 + 13) * 60 + 20.25) * 1000;

const times = (log: string | Uint8Array) => read(log).messages.map((message) => message.timeMs);
const payloads = (log: string) => read(log).messages.map((message) => toHex(message.data));

it.each<[string | Uint8Array, number | null]>([
  [`(1700000000.250000) vcan0 ${COMPACT}`, TIME_MS],
  [`(1700000000.25) can0 ${COMPACT.toLowerCase()} R`, TIME_MS],
  [` (2023-11-14 22:13:20.250000)  can0  09F80123   [8]  ${SPACED}`, TIME_MS],
  [`  slcan0  09F80123   [8]  ${SPACED}   '........'`, null],
  [`\x1b[31m  can0\x1b[0m  09F80123   [8]  ${SPACED}\x1b[0m`, null],
  [`can0\u00a0 09F80123 [8] ${SPACED.replaceAll(' ', '\u00a0')}`, null],
  [`  can0  RX - -  09F80123   [8]  ${SPACED}`, null],
  [`interface = can0, family = 29, type = 3, proto = 1\n<0x09f80123> [8] ${SPACED} `, null],
  [`2023-11-14T22:13:20.250Z,${CSV}`, TIME_MS],
  [`2023-11-14-22:13:20.250,${CSV.replaceAll(',', ', ')},,,`, TIME_MS],
  [`2023-11-14T23:43:20.25+01:30,${CSV}`, TIME_MS],
  [`22:13:20.250,${CSV}`, TIME_OF_DAY_MS],
  [`1700000000250,${CSV}`, TIME_MS],
  [`,${CSV}`, null],
  [`22:13:20.250 T 09F80123 ${SPACED} # sent by us`, TIME_OF_DAY_MS],
  ['A221320.250 23FF2 1F801 10021B040506ABCD', TIME_OF_DAY_MS],
  [iKonvertLine(position, 12_250), 12_250],
  ['!PDGY,129025,2,35,255,12.25,EAIbBAUGq80=', 12_025],
  [sentence('MXPGN,01F801,2823,10021B040506ABCD'), null],
  [ngt1Packet(position, 4112), 4112],
  [eblRecords(position, TIME_MS), TIME_MS],
  [pcapFile([[asFrame(position), TIME_MS]]), TIME_MS],
  [pcapFile([[asFrame(position), TIME_MS]], { nanoBigEndian: true }), TIME_MS],
])('reads layout %#: %s', (log, timeMs) => {
  expect(read(log)).toMatchObject({ messages: [{ ...position, timeMs }], skips: [] });
});

describe('lines', () => {
  it.each(['\n', '\r\n', '\r'])('numbers lines that end in %j, whatever the chunks', (end) => {
    const log = ['# note', '', `can0 ${COMPACT}`, 'banner', '// note', `\ufeffcan0 ${COMPACT}`, ''].join(end);
    for (const chunkBytes of [1, 1000]) {
      expect(read(log, chunkBytes)).toMatchObject({
        messages: [position, position],
        skips: ['unreadable line at 4'],
      });
    }
  });

  it('skips an endless line and loses no other', () => {
    const log = `can0 ${COMPACT}\n${'x'.repeat(200_000)}\ncan0 ${COMPACT}\n`;
    expect(read(log, 4096)).toMatchObject({ messages: [position, position], skips: ['line too long at 2'] });
  });

  it.each([
    [`can0 ${COMPACT}`, 'can0 09F80123#1002', 'cut record'],
    [`can0 ${COMPACT}`, `can0 ${COMPACT}00\n`, 'wrong length'],
    [`can0 ${COMPACT}`, 'can0 09F80123 [8] 01 02\n', 'wrong length'],
    [`can0 ${COMPACT}`, 'can0 123#01\n', 'not an NMEA 2000 frame'],
    [`can0 ${COMPACT}`, 'can0 20000040#0000000000000000\n', 'not an NMEA 2000 frame'],
    [`can0 ${COMPACT}`, 'can0 09F80123#R\n', 'not an NMEA 2000 frame'],
    [`can0 ${COMPACT}`, 'can0 09F80123##10102\n', 'not an NMEA 2000 frame'],
    [`,${CSV}`, `2023-02-30T00:00:00Z,${CSV}\n`, 'unreadable line'],
    [`,${CSV}`, ',2,129025,300,255,1,00\n', 'impossible value'],
    [`,${CSV}`, ',7,262386,0,255,1,00\n', 'gateway pseudo-PGN'],
    [`,${CSV}`, `,7,130816,0,255,1786${',00'.repeat(1786)}\n`, 'wrong length'],
    [iKonvertLine(position, 0).trim(), '!PDGY,129025,2,3,255,1.5,AQID$PDGY,000000,3\n', 'unreadable line'],
    ['$MXPGN,01F801,2823,10021B040506ABCD', '$PCDIN,01F801,00000001,23,00*00\n', 'wrong checksum'],
  ])('after %s, reports %j as: %s', (good, bad, cause) => {
    expect(read(`${good}\n${bad}`)).toMatchObject({ messages: [position], skips: [`${cause} at 2`] });
  });
});

describe('times', () => {
  const candump = (...seconds: string[]) => seconds.map((time) => `(${time}) can0 ${COMPACT}\n`).join('');

  it('tells times since the last frame from times since the first', () => {
    expect(times(candump('000.000000', '000.500000', '000.010000'))).toEqual([0, 500, 510]);
    expect(times(candump('000.000000', '000.010000', '000.500000'))).toEqual([0, 10, 500]);
  });

  it('carries a time of day over midnight, even with lines out of order there', () => {
    const log = ['235959.900', '000000.100', '235959.950', '000000.200']
      .map((time) => `A${time} 23FF2 1F801 00\n`)
      .join('');
    expect(times(log)).toEqual([86_399_900, 86_400_100, 86_399_950, 86_400_200]);
  });

  it("carries a gateway's timer over its wrap", () => {
    const log = Buffer.concat([ngt1Packet(position, 2 ** 32 - 10), ngt1Packet(position, 5)]);
    expect(times(log)).toEqual([2 ** 32 - 10, 2 ** 32 + 5]);
  });
});

describe('fast packets', () => {
  const [first, second] = ['19FF0023#4009010203040506', '19FF0023#41070809FFFFFFFF'];

  it("survive a step of the logger's clock, but not a silence", () => {
    expect(payloads(`(5.0) can0 ${first}\n(1700000000.0) can0 ${second}\n`)).toEqual(['010203040506070809']);
    expect(payloads(`(5.0) can0 ${first}\n(9.0) can0 ${second}\n`)).toEqual([]);
  });

  it("are joined in canboat's plain style", () => {
    const log = ',6,130816,35,255,8,40,09,01,02,03,04,05,06\n,6,130816,35,255,8,41,07,08,09,ff,ff,ff,ff\n';
    expect(payloads(log)).toEqual(['010203040506070809']);
  });

  it('are not seen in whole messages that happen to look like their frames', () => {
    const messages = ['4009010203040506', '41070809FFFFFFFF'];
    const log = written('canboat', (writer) => {
      for (const hex of messages) writer.writeMessage({ ...position, pgn: 130816, data: fromHex(hex) }, 0);
    });
    expect(payloads(log)).toEqual(messages);
  });
});

it('keeps a message of over 223 bytes, and its destination, once, through frames and back', () => {
  const long = {
    pgn: 126720,
    priority: 6,
    src: 1,
    dst: 9,
    data: Uint8Array.from({ length: 1785 }, (_, at) => at),
  };
  let log = written('canboat', (writer) => writer.writeMessage(long, 0));
  for (const format of ['candump', 'actisense', 'json', 'ydraw'] as const) {
    log = rewritten(Buffer.from(log), format);
    expect(read(log).messages.filter(({ pgn }) => pgn === long.pgn)).toMatchObject([long]);
  }
});

it('reverses MXPGN when its padding comes first', () => {
  expect(payloads(sentence('MXPGN,01F113,2823,FFFFFF0004030201'))).toEqual(['0102030400FFFFFF']);
});

it('finds the next pcap record after damage', () => {
  const log = pcapFile([0, 1].map((timeMs) => [asFrame(position), TIME_MS + timeMs]));
  const damaged = Buffer.concat([log.subarray(0, 56), Buffer.alloc(5, 0xee), log.subarray(56)]);
  expect(read(damaged)).toMatchObject({ messages: [position, position], skips: ['stray bytes at 56'] });
});

it('says how to capture again when a pcap file is not of a CAN interface', () => {
  expect(() => read(pcapFile([], { linkType: 1 }))).toThrow(/link type 1,.*tcpdump -i can0/);
});

it("leaves a receiver's log one when a stray bus message lies in it", () => {
  const receiverLog = sentence('GPHDT,12.3,T').repeat(50);
  expect(detectBusFormat(Buffer.from(receiverLog + pcdinLine(position, 0)))).toBeNull();
  expect(detectBusFormat(Buffer.from(receiverLog + pcdinLine(position, 0).repeat(10)))?.name).toBe(
    'PCDIN/MXPGN',
  );
});

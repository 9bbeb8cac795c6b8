import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { chooseContent } from '../../../src/logs/bus/choose-content.js';
import { type BusDecodeOptions, decodeBusLog } from '../../../src/logs/bus/decode-log.js';
import type { ContentChoice } from '../../../src/logs/bus/reader.js';
import { openLog } from '../../../src/logs/input/open-log.js';
import { LogOutput } from '../../../src/logs/output/log-output.js';
import { decodeReceiverLog } from '../../../src/logs/receiver/decode-log.js';
import { fromHex, sentence } from '../../support/bytes.js';
import { scratchDirectory } from '../../support/program.js';
import * as samples from './samples.js';

type Options = ContentChoice & BusDecodeOptions & { takesBothKinds?: boolean; sentences?: string[] };

const MIXED = readFileSync('fixtures/bus/signalk-mux-mixed.log', 'latin1');
const POSITION = { pgn: 129025, priority: 2, src: 35, dst: 255, data: fromHex('003B9A1D80969800') };
const HEADING = sentence('HEHDT,81.25,T');

/** The lines that `decode` writes, the PGN or type in each, its summary, and its error. */
async function decoded(content: string | Uint8Array, options: Options = {}) {
  const path = join(scratchDirectory(), 'log');
  writeFileSync(path, content);
  const found = { text: '', summary: '', error: '' };
  const spy = vi.spyOn(console, 'error').mockImplementation((text) => (found.summary += `${text}\n`));
  onTestFinished(() => spy.mockRestore());
  const output = new LogOutput({
    write: (bytes) => (found.text += Buffer.from(bytes).toString()),
    drain: async () => {},
  });
  const reading = { strict: false, progress: false, ...options };
  try {
    const { log, format } = chooseContent(await openLog(path), options, options);
    await (format === null
      ? decodeReceiverLog(log, output, reading)
      : decodeBusLog(log, format, output, reading));
  } catch (error) {
    found.error = (error as Error).message;
  }
  const kinds = [...found.text.matchAll(/"(?:pgn|type)":"?(\w+)/g)].map(([, kind]) => kind);
  return { ...found, kinds, lines: found.text.split(/\r?\n/) };
}

describe('a log of sentences and bus messages', () => {
  it('is decoded whole, or by the kind that was asked for with the other reported', async () => {
    const unasked = await decoded(MIXED, { strict: true });
    expect(unasked.kinds).toEqual(['129025', 'RMC', '129025', 'RMC', '129025', 'RMC']);
    expect(unasked.error).toBe('');
    const bus = await decoded(MIXED, { read: 'bus', strict: true });
    expect([bus.kinds, bus.error]).toEqual([Array(3).fill('129025'), '']);
    expect(bus.summary).toContain('NMEA 0183 sentence: 3, at line 2, line 4, line 6; --read receiver');
    const receiver = await decoded(MIXED, { read: 'receiver', strict: true });
    expect([receiver.kinds, receiver.error]).toEqual([Array(3).fill('RMC'), '']);
    expect(receiver.summary).toContain('NMEA 2000: 3, at line 1, line 3, line 5; --read bus');
  });

  it('counts a bus message that first comes far into a log of sentences', async () => {
    const log = `1717243200000;N;${HEADING}`.repeat(2500) + samples.signalKLine(POSITION, 0);
    const { summary, error } = await decoded(log, { strict: true });
    expect(summary).toContain('NMEA 2000: 1, at line 2501');
    expect(error).toContain('1 fault');
  });

  it('names the line of the file where a sentence is damaged', async () => {
    const { summary } = await decoded(MIXED.replace('A*65', 'A*00'), { read: 'receiver' });
    expect(summary).toContain('wrong checksum: 1, at line 4 (GPRMC)');
  });

  it("gives OpenCPN's sentences their times, by connection, also from gzipped UTF-16", async () => {
    const row = (port: string) => `1717243200250,NMEA0183,${port},HEHDT,"${HEADING.trim()}<0D><0A>"\n`;
    const log = `received_at,protocol,source,msg_type,raw_data\n${row('COM3')}${row('COM4')}`;
    const options = { interface: 'COM4', asCsv: true, sentences: ['hehdt'] };
    const { lines, summary } = await decoded(gzipSync(Buffer.from(`\ufeff${log}`, 'utf16le')), options);
    expect(lines).toEqual([
      'timestamp,type,talker,headingTrueDeg,other',
      '2024-06-01T12:00:00.250Z,HDT,HE,81.25,',
      '',
    ]);
    expect(summary).toContain('other interface: 1, at line 2');
  });

  it("points to the few bus messages in a receiver's log, and reads them when asked", async () => {
    const log = HEADING.repeat(50) + samples.pcdinLine(POSITION, 0);
    expect((await decoded(log)).summary).toContain('--read bus reads them');
    expect((await decoded(log, { read: 'bus' })).kinds).toEqual(['129025']);
  });

  it("keeps the sentences of another logger's CSV that has OpenCPN's headers", async () => {
    expect((await decoded(`timestamp,type,message\n12:00:00,gyro,${HEADING}`)).kinds).toEqual(['HDT']);
  });

  it('takes the sentences out of any text log', async () => {
    const log = `can0 09F80123#003B9A1D80969800\n${HEADING}`;
    expect((await decoded(log, { read: 'receiver' })).kinds).toEqual(['HDT']);
    expect((await decoded(log, { strict: true })).error).toContain('1 fault');
  });

  it('says when the kind that was asked for is not there', async () => {
    expect((await decoded(HEADING, { read: 'bus' })).error).toContain('no NMEA 2000 traffic');
    expect((await decoded(samples.signalKLine(POSITION, 0), { read: 'receiver' })).error).toContain(
      'no NMEA 0183 sentence',
    );
  });
});

describe('a log of several interfaces', () => {
  // The same address sends a fast packet on each, at the same time.
  const log = [
    'can0 0DF80523#0008010101010101',
    'can1 0DF80523#0008020202020202',
    'can0 0DF80523#010101FFFFFFFFFF',
    'can1 0DF80523#010202FFFFFFFFFF',
    'can1 123#00\n',
  ].join('\n');
  const payloads = (text: string) => text.match(/(?<="data":")\w+/g);

  it('does not mix their packets, and names them', async () => {
    const { text, summary } = await decoded(log);
    expect(payloads(text)).toEqual(['01'.repeat(8), '02'.repeat(8)]);
    expect(summary).toContain('interfaces read as one: can0 (2), can1 (3); --interface');
  });

  it("reads one, and takes the other's frames for no fault", async () => {
    const { text, error } = await decoded(log, { interface: 'can0', strict: true });
    expect([payloads(text), error]).toEqual([['01'.repeat(8)], '']);
  });

  it('names those it has when another is asked for', async () => {
    expect((await decoded(log, { interface: 'can' })).error).toContain(
      'no interface can. It has can0, can1.',
    );
  });
});

it.each([
  ['Yacht Devices .CAN', '\0\0\0\0\xff\xff\xff\xffYDVR v05'],
  ['ASAM MDF', 'MDF     4.10    \0\0\0\0'],
  ['SQLite', 'SQLite format 3\0\x10\0'],
  ['spreadsheet', `PK\x03\x04${'\0'.repeat(26)}[Content_Types].xml`],
  ['SLCAN', 'T09F801232003B\rT09F801232003B\r'],
  ['decoded JSON', '{"timestamp":"2024-06-01","prio":2,"src":35,"dst":255,"pgn":129025,"fields":{}}\n'],
  ['Signal K deltas', '{"context":"vessels.self","updates":[]}\n'],
  ['NovAtel', `\xaa\x44\x12\x1c${'\x01'.repeat(60)}`.repeat(4)],
])('names %s, and does not blame the baud rate', async (name, content) => {
  const { error } = await decoded(Buffer.from(content, 'latin1'));
  expect(error).toContain(name);
  expect(error).toContain('does not read');
});

it('gives a table of one PGN from one source', async () => {
  const log = [POSITION, { ...POSITION, src: 36 }, { ...POSITION, pgn: 129026 }]
    .map(samples.signalKLine)
    .join('');
  const { lines } = await decoded(log, { read: 'bus', asCsv: true, pgns: [129025], sources: [35] });
  // 0x1D9A3B00 and 0x00989680, in 1e-7 degrees
  expect(lines).toEqual([
    'timestamp,prio,pgn,src,dst,description,latitude,longitude,data,other',
    `2023-11-14T22:13:20.000Z,2,129025,35,255,"Position, Rapid Update",${0x1d9a3b00 / 1e7},1,0x003B9A1D80969800,`,
    '',
  ]);
  expect((await decoded(log, { read: 'bus', pgns: [127250] })).error).toContain('No message');
});

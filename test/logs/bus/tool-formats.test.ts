import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fromHex, toHex } from '../../support/bytes.js';
import { read } from './helpers.js';
import * as samples from './samples.js';

const DATA = '003B9A1D80969800';
const BYTES = '00 3B 9A 1D 80 96 98 00';
const POSITION = { pgn: 129025, priority: 2, src: 35, dst: 255, data: fromHex(DATA) };
const FRAME = samples.asFrame(POSITION);
const NOON_MS = Date.parse('2024-06-01T12:00:00Z');
const RECORD = `93130201F801FF23FFFFFFFF08${DATA}55`;

/** The times of a log's messages, which must all be the position, and then what was skipped. */
function found(log: string | Uint8Array) {
  const { messages, skips } = read(log);
  for (const { pgn, priority, src, data } of messages)
    expect([pgn, priority, src, toHex(data)]).toEqual([129025, 2, 35, DATA]);
  return [...messages.map(({ timeMs }) => timeMs), ...skips];
}

it.each([
  ['opencpn-monitor.csv', [NOON_MS, NOON_MS + 1000, NOON_MS + 2000]],
  ['python-can.csv', [NOON_MS]],
  ['savvycan.csv', [1]],
  ['signalk-mux-n2k.log', [NOON_MS, NOON_MS + 1000, NOON_MS + 2000]],
])('reads the position in %s', (name, times) => {
  expect(found(readFileSync(`fixtures/bus/${name}`))).toEqual(times);
});

describe('PCAN trace', () => {
  // 1 June 2024 is day 45444.
  const header = (version: string) => `;$FILEVERSION=${version}\n;$STARTTIME=45444.5\n;  a comment\n`;

  it.each([
    ['1.1', `1) 250.5 Rx 09F80123 8 ${BYTES}`],
    ['1.2', `1) 250.500 1 Tx 09F80123 8 ${BYTES}`],
    ['1.3', `1) 250.500 1 Rx 09F80123 - 8 ${BYTES}`],
    ['2.0', `1 250.500 DT 09F80123 Rx 8 ${BYTES}`],
    ['2.1', `1 250.500 DT 1 09F80123 Rx - 8 ${BYTES}`],
    ['2.1', `;$COLUMNS=O,I,T,L,D\n250.500 09F80123 DT 8 ${BYTES}`],
  ])('reads version %s: %s', (version, row) => {
    expect(found(header(version) + row)).toEqual([NOON_MS + 250.5]);
  });

  it('reads version 1.0, which has no header, and its status rows', () => {
    expect(found(`1) 250 09F80123 8 ${BYTES}\n2) 251 FFFFFFFF 4 00 00 00 08 BUSHEAVY\n`)).toEqual([
      250,
      'gateway status at 2',
    ]);
  });

  it.each([
    ['1.1', '1) 1.0 Rx 0123 1 00', 'not an NMEA 2000 frame'],
    ['1.1', '1) 1.0 Rx 09F80123 8 RTR', 'not an NMEA 2000 frame'],
    ['1.1', '1) 1.0 Rx 09F80123 8 00 3B', 'wrong length'],
    ['1.1', '1) 1.0 Rx 09F80123 2 00 3', 'unreadable line'],
    ['2.1', '1 1.0 FD 1 09F80123 Rx - 1 00', 'not an NMEA 2000 frame'],
    ['2.1', '1 1.0 ST 1 - Rx - 4 00 00 00 08', 'gateway status'],
  ])('takes no frame from %s: %s', (version, row, cause) => {
    expect(found(header(version) + row)).toEqual([`${cause} at 4`]);
  });
});

describe('Vector ASC', () => {
  const frame = `1 9F80123x Rx d 8 ${BYTES}`;

  it.each([
    ['Sat Jun 1 12:00:00.000 pm 2024', NOON_MS],
    ['Sat Jun 01 12:00:00.500 am 2024', NOON_MS - 43_199_500],
    ['Fr Mär 1 13:00:00 2024', Date.parse('2024-03-01T13:00Z')],
    ['Mi Mai 1 13:00:00 2024', Date.parse('2024-05-01T13:00Z')],
  ])('starts at %s', (date, startMs) => {
    const log = `date ${date}\nbase hex  timestamps absolute\n0.25 ${frame}  Length = 272000 BitCount = 140\n`;
    expect(found(log)).toEqual([startMs + 250]);
  });

  it('reads decimal numbers, and counts relative times across other events', () => {
    const decimal = `1 ${0x9f80123}x Rx d 8 0 59 154 29 128 150 152 0`;
    const log = `base dec timestamps relative\n0.5 ${decimal}\n0.25 1 ErrorFrame\n0.25 1 Statistic: D 0\n1.0 ${decimal}\n`;
    expect(found(log)).toEqual([500, 2000, 'not an NMEA 2000 frame at 3', 'gateway status at 4']);
  });

  it('does not move the start at a second trigger block', () => {
    const block = (time: string, seconds: string) =>
      `Begin Triggerblock Sat Jun 1 ${time} pm 2024\n${seconds} ${frame}\nEnd TriggerBlock\n`;
    expect(
      found(`base hex timestamps absolute\n${block('12:00:00', '0.0')}${block('12:00:09', '9.0')}`),
    ).toEqual([NOON_MS, NOON_MS + 9000]);
  });
});

describe('Vector BLF', () => {
  const objects = Buffer.concat([1, 2, 3, 4].map((timeMs) => samples.blfFrame(FRAME, timeMs)));
  // An object has 48 bytes, so the second and the third each lie in two containers.
  const containers = [objects.subarray(0, 60), objects.subarray(60, 120), objects.subarray(120)].map(
    samples.blfContainer,
  );

  it('joins an object that lies in two containers', () => {
    expect(found(Buffer.concat([samples.BLF_HEADER, ...containers]))).toEqual([1, 2, 3, 4]);
  });

  it('makes no frame of the pieces on both sides of a damaged container', () => {
    const damaged = Buffer.from(containers[1]).fill(0xff, 40, 44);
    const { frames, skips } = read(
      Buffer.concat([samples.BLF_HEADER, containers[0], damaged, containers[2]]),
    );
    expect(frames.map(({ timeMs }) => timeMs)).toEqual([1, 4]);
    expect(skips).toContain(`wrong checksum at ${144 + containers[0].length}`);
  });

  it('keeps what a cut container holds', () => {
    const whole = samples.blfContainer(objects);
    const cut = whole.subarray(0, whole.readUInt32LE(8) - 2);
    expect(found(Buffer.concat([samples.BLF_HEADER, cut]))).toEqual([1, 2, 3, 4, 'cut record at 144']);
  });

  it('refuses a container that would fill the memory', () => {
    expect(found(Buffer.concat([samples.BLF_HEADER, samples.blfContainer(Buffer.alloc(9 << 20))]))).toEqual([
      'wrong checksum at 144',
    ]);
  });
});

describe('pcapng', () => {
  it("counts time in the interface's own unit", () => {
    expect(found(Buffer.concat([samples.pcapngHeader(), samples.pcapngPacket(FRAME, 250)]))).toEqual([250]);
  });

  it('says how to capture again when no interface is CAN', () => {
    expect(() => read(samples.pcapngHeader(1))).toThrow(/link type 1,.*tcpdump -i can0/);
  });
});

describe('Voyage Recorder', () => {
  const records = (...times: number[]) => times.map((timeMs) => samples.voyageRecord(POSITION, timeMs));

  it('runs on across each minute, also where a record is late', () => {
    const times = [20_000, 40_000, 59_990, 60_010, 59_995, 60_020, 85_000, 110_000, 120_500];
    expect(found(Buffer.concat([samples.VOYAGE_HEADER, ...records(...times)]))).toEqual([...times]);
  });

  it('does not stay out of step where an unchanging payload looks like a header', () => {
    const message = { pgn: 61184, priority: 5, src: 250, dst: 5, data: fromHex('93103472BC7B54D2') };
    const later = Array.from({ length: 100 }, (_, at) => samples.voyageRecord(message, 10 + at * 10));
    const { messages } = read(Buffer.concat([samples.VOYAGE_HEADER, fromHex('10BF'), ...later]));
    expect(messages.at(-1)).toMatchObject(message);
  });

  it('makes no frames of the zeros that a power cut leaves', () => {
    const log = Buffer.concat([
      samples.VOYAGE_HEADER,
      ...records(1),
      Buffer.alloc(512),
      ...records(300, 310),
    ]);
    expect(found(log)).toEqual([1, 300, 310, 'stray bytes at 28']);
  });
});

describe('Signal K', () => {
  it("reads each connection's own form, at the server's time", () => {
    const lines = [
      `A;2001-01-01T00:00:00.000Z,2,129025,35,255,8,${BYTES.replaceAll(' ', ',')}`,
      `A;01:02:03.004 R 09F80123 ${BYTES}`,
      `A;${samples.iKonvertLine(POSITION, 5).trim()}`,
      'I;{"updates":[{"values":[{"path":"name","value":"a;b"}]}]}',
      'A;nonsense',
    ];
    const log = lines.map((line, at) => `${NOON_MS + at};${line}\n`).join('');
    expect(found(log)).toEqual([
      NOON_MS,
      NOON_MS + 1,
      NOON_MS + 2,
      'Signal K delta at 4',
      'unreadable line at 5',
    ]);
  });

  it('finds bus messages among the sentences', () => {
    expect(read(`${NOON_MS};N;${samples.pcdinLine(POSITION, 7)}`).messages).toMatchObject([
      { pgn: 129025, timeMs: NOON_MS },
    ]);
  });
});

it("does not take OpenCPN's PCDIN for SeaSmart's", () => {
  expect(found(`$HEHDT,81.25,T\r\n$PCDIN,129025,${RECORD}\r\n`)).toEqual([null, 'NMEA 0183 sentence at 1']);
});

it("follows a Garmin plotter's timer, until its clock is set", () => {
  const header = samples.GARMIN_HEADER.replace('Timestamp', 'Month_Day_Year_Hours_Minutes_Seconds_msTicks');
  const rows = ['6_1_2024_12_0_0_500', '6_1_2024_12_0_1_1250', '6_1_2024_12_10_0_1300'].map((time) =>
    samples.garminRow(POSITION, 0).replace('0,0,', `0,${time},`),
  );
  expect(found(header + rows.join(''))).toEqual([NOON_MS, NOON_MS + 750, NOON_MS + 600_000]);
});

describe('CSV as a spreadsheet saves it', () => {
  const PYTHON_CAN = 'timestamp;arbitration_id;extended;remote;error;dlc;data';

  it.each([
    ['semicolons and a decimal comma', `sep=;\n${PYTHON_CAN}\n1717243200,25;0x9f80123;1;0;0;8;ADuaHYCWmAA=`],
    ['groups of digits', `${PYTHON_CAN}\n1.717.243.200,25;0x9f80123;1;0;0;8;ADuaHYCWmAA=\n;;;;;;`],
    ['an empty first column', `;${PYTHON_CAN}\n;1717243200.25;0x9f80123;1;0;0;8;ADuaHYCWmAA=`],
    [
      'tabs and other headers',
      `Note\tMessage\tTYPE\tTime Stamp\nx\t${RECORD}\tNMEA2000\t2024-06-01 12:00:00,250`,
    ],
    ['quotes', `"type","message","timestamp"\n"NMEA2000","${RECORD}","1,717,243,200,250"`],
    [
      'no leading zeros',
      `${samples.SAVVYCAN_HEADER}1717243200250000,9F80123,TRUE,Rx,0,8,0,3B,9A,1D,80.0,96,98,0`,
    ],
  ])('is read with %s', (_form, log) => {
    expect(found(log)).toEqual([NOON_MS + 250]);
  });

  it('is read below a title, and where two files were joined', () => {
    const file = samples.PYTHON_CAN_HEADER + samples.pythonCanRow(FRAME, 250);
    expect(found(`Sea trial,,,\n${file}${file}`)).toEqual([250, 250, 'text above the header at 1']);
  });

  it.each(['1.71724E+12', '01/06/2024 12:00'])('gives no made-up time for %s', (time) => {
    expect(found(`${samples.OPENCPN_HEADER}${time},NMEA2000,129025,${RECORD}`)).toEqual([
      'value rewritten by a spreadsheet at 2',
    ]);
  });

  it("takes a row that begins with a spreadsheet's error for no comment", () => {
    const log = samples.PYTHON_CAN_HEADER + samples.pythonCanRow(FRAME, 1000).replace('1,', '#VALUE!,');
    expect(found(log)).toEqual(['unreadable line at 2']);
  });

  it('loses only its own row to a stray quote', () => {
    const row = samples.pythonCanRow(FRAME, 250);
    expect(found(`${samples.PYTHON_CAN_HEADER}"${row}${row}`)).toEqual([250, 'unreadable line at 2']);
  });
});

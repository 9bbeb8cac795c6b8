import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { binaryFrame, fromHex, sentence } from '../../support/bytes.js';
import { eventually, runProgram, scratchDirectory, startProgram } from '../../support/program.js';
import { joined } from '../../support/receiver-parser.js';

const LOG = 'fixtures/receiver/compass.log';
const HDT = sentence('HEHDT,81.25,T');
const HDT_JSON = '{"type":"HDT","talker":"HE","headingTrueDeg":81.25}\n';

const objects = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

it('prints one object for each message of a receiver log, and counts them', () => {
  const { status, stdout, stderr } = runProgram(['decode', '--strict', LOG]);
  expect(status).toBe(0);
  expect(objects(stdout)).toHaveLength(33);
  expect(objects(stdout)[0]).toMatchObject({
    type: 'GGA',
    latitudeDeg: expect.closeTo(54 + 20.12345 / 60, 10),
  });
  expect(stderr).toContain(`${LOG}: 33 messages\n  decoded: 3 GGA, 3 RMC`);
});

it('prints unknown sentences and blocks raw, and counts them', () => {
  const { stdout, stderr } = runProgram(
    ['decode', '-'],
    joined(sentence('SDDPT,4.5,0.3'), binaryFrame(7, fromHex('00AB'))),
  );
  expect(objects(stdout)).toEqual([
    { type: 'unknown-sentence', address: 'SDDPT', text: 'SDDPT,4.5,0.3' },
    { type: 'unknown-block', id: 7, data: '00ab' },
  ]);
  expect(stderr).toContain('unknown: 1 SDDPT, 1 Bin7');
});

it('tells a bus log by its content', () => {
  // 0x2072BE40 = 544390720 and 0x05F5E100 = 100000000, in units of 1e-7 degrees.
  const { stdout } = runProgram(['decode', '-'], '(1749902400.000000) can0 09F80123#40BE722000E1F505\n');
  const [{ fields, ...header }] = objects(stdout);
  expect(header).toMatchObject({ pgn: 129025, src: 0x23, dst: 255 });
  expect(Object.values(fields)).toEqual([54.439072, 10]);
});

it('reports damage by cause and place, and fails on it only under --strict', () => {
  const input = HDT + HDT.replace('81', '80').repeat(5) + sentence('HEHDT,400,T');
  const lenient = runProgram(['decode', '-'], input);
  expect(lenient).toMatchObject({ status: 0, stdout: HDT_JSON });
  expect(lenient.stderr).toContain('dropped, wrong checksum: 5, first at line 2 (byte 19, HEHDT), line 3');
  expect(lenient.stderr).toContain(
    'dropped, impossible value: 1, at line 7 (byte 114, HDT: "400" is out of range)',
  );
  const strict = runProgram(['decode', '--strict', '-'], input);
  expect(strict).toMatchObject({
    status: 1,
    stdout: HDT_JSON,
    stderr: expect.stringContaining('has 6 faults'),
  });
});

it('counts a cut gzip file as a fault, and comments as none', () => {
  const whole = gzipSync(`# bench test\n${HDT}`);
  expect(runProgram(['decode', '--strict', '-'], whole)).toMatchObject({ status: 0, stdout: HDT_JSON });
  expect(runProgram(['decode', '--strict', '-'], whole.subarray(0, -4))).toMatchObject({
    status: 1,
    stdout: HDT_JSON,
    stderr: expect.stringContaining('gzip data is cut short'),
  });
});

it.each([
  ['empty', ''],
  ['wrong baud rate', fromHex('80 F8 00 78 FE 9E E0 18 86 66'.repeat(40))],
  ['RTCM 3', fromHex('D3 00 00 47 EA 4B'.repeat(40))],
  ['u-blox', fromHex('B5 62 06 00 00 00 06 18')],
  ['every message is damaged', HDT.replace('81', '80')],
  ['starting "Dear \\x1b[2Jskipper"', 'Dear \x1b[2Jskipper\n'],
])('fails on input with nothing usable, and says what it looks like: %s', (guess, input) => {
  const { status, stdout, stderr } = runProgram(['decode', '-'], input);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toContain('Nothing usable in standard input.');
  expect(stderr).toContain(guess);
});

it('writes to a file, but never over its input', () => {
  const directory = scratchDirectory();
  const [input, output] = [join(directory, 'in.log'), join(directory, 'out.jsonl')];
  copyFileSync(LOG, input);
  expect(runProgram(['decode', input, '-o', output]).status).toBe(0);
  expect(objects(readFileSync(output, 'utf8'))).toHaveLength(33);
  expect(runProgram(['decode', input, '-o', input]).status).not.toBe(0);
  expect(readFileSync(input)).toEqual(readFileSync(LOG));
});

it('follows a live pipe', async () => {
  const { child, output, exited } = startProgram(['decode', '-']);
  for (const count of [1, 2]) {
    child.stdin.write(HDT);
    await eventually(() => expect(output.stdout).toBe(HDT_JSON.repeat(count)));
  }
  child.stdin.end();
  expect(await exited).toBe(0);
});

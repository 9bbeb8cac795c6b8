import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { logOf } from '../../support/conversion.js';
import { PROGRAM, runProgram, scratchDirectory } from '../../support/program.js';
import { epochs, gga, hdt, NOON, vtg, zda } from '../../support/sentences.js';

const LOG = logOf(epochs(20, 0.1, (seconds) => [gga(seconds), vtg(), hdt(), zda(seconds)]));

function fileOf(name: string, content: string | Uint8Array) {
  const path = join(scratchDirectory(), name);
  writeFileSync(path, content);
  return path;
}

it('writes candump lines on the time of the log, the same from a file, a pipe or gzip', () => {
  const { status, stdout, stderr } = runProgram(['convert', fileOf('a.nmea', LOG)]);
  expect(status).toBe(0);
  // 2024-06-15 12:00:00 UTC; 545000000 and 102500000 in little-endian hex
  expect(stdout).toContain('(1718452800.000000) can0 09F80123#400A7C20A0061C06\n');
  expect(stderr).toContain('80 messages');
  expect(runProgram(['convert', '-'], gzipSync(LOG)).stdout).toBe(stdout);
});

it('takes its rates from a configuration that was saved on Windows', () => {
  const config = fileOf('boat.toml', Buffer.from('\ufeff[pgn.129025]\r\nrate_hz = 1\r\n', 'utf16le'));
  expect(runProgram(['convert', '-', '--config', config], LOG).stdout.match(/09F80123#/g)).toHaveLength(2);
});

it('converts its own output to another format', () => {
  const output = join(scratchDirectory(), 'bus.log');
  expect(runProgram(['convert', '-', '-o', output], LOG)).toMatchObject({ status: 0, stdout: '' });
  const direct = runProgram(['convert', '-', '--format', 'canboat'], LOG).stdout;
  expect(direct).toContain('2024-06-15T12:00:00.000Z,2,129025,35,255,8,40,0a,7c,20,a0,06,1c,06');
  expect(runProgram(['convert', output, '--format', 'canboat']).stdout).toBe(direct);
});

it('never overwrites its input', () => {
  const path = fileOf('a.nmea', LOG);
  expect(runProgram(['convert', path, '-o', path]).status).not.toBe(0);
  expect(readFileSync(path)).toEqual(LOG);
});

it('drops a damaged sentence, and fails on it only with --strict', () => {
  const damaged = Buffer.from(LOG.toString().replace('120000.50,5430', '120000.50,5431'));
  const lenient = runProgram(['convert', '-'], damaged);
  expect(lenient).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('wrong checksum: 1, at line 21'),
  });
  expect(lenient.stdout.match(/09F80123#/g)).toHaveLength(19);
  expect(runProgram(['convert', '-', '--strict'], damaged).status).toBe(1);
});

it.each([
  ['', 'Nothing usable'],
  [logOf(['SDDPT,4.2,0.0']), 'none of its messages gives a PGN'],
])('fails on an input with nothing to convert: %#', (input, message) => {
  expect(runProgram(['convert', '-'], input)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

it('a wrong call exits with 2', () => {
  expect(runProgram(['convert', '-', '--format', 'xml'], logOf([gga(NOON)])).status).toBe(2);
});

it('runs where Node may not make functions from text', () => {
  const args = ['convert', 'fixtures/receiver/compass.log'];
  const hardened = execFileSync(
    process.execPath,
    ['--disallow-code-generation-from-strings', PROGRAM, ...args],
    {
      encoding: 'utf8',
      stdio: 'pipe',
    },
  );
  expect(hardened).toContain('09F11223#');
  expect(hardened).toBe(runProgram(args).stdout);
});

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { capturePath, captures, describeWith, program } from '../../support/needs.js';
import { runProgram, scratchDirectory } from '../../support/program.js';
import { convbin } from '../../support/rinex.js';
import { formatEntry } from '../../../src/logs/recording/format.js';

const [HEADER] = readFileSync(
  fileURLToPath(new URL('../../../fixtures/recording/gnss2n2k-00000001.rec', import.meta.url)),
  'utf8',
).split('\n');

/** A recording of two files, in which the bytes arrive in pieces, between commands and frames. */
function recordingOf(bytes: Uint8Array, extraLine = '') {
  const directory = scratchDirectory();
  const lines = Array.from(
    { length: Math.ceil(bytes.length / 100) },
    (_, atMs) =>
      formatEntry({
        atMs,
        happening: { kind: 'receiver-data', bytes: bytes.subarray(100 * atMs, 100 * atMs + 100) },
      }) + `${atMs} command "$JI\\r\\n"\n${atMs} sent 09F80123#00\n`,
  );
  for (const [index, part] of [lines.slice(0, 2), lines.slice(2)].entries())
    writeFileSync(
      join(directory, `gnss2n2k-0000000${index + 1}.rec`),
      `${HEADER}\n${extraLine}${part.join('')}`,
    );
  return directory;
}

function extract(recording: string, ...options: string[]) {
  const path = join(scratchDirectory(), 'raw.bin');
  return {
    ...runProgram(['convert', recording, '--format', 'receiver', '-o', path, ...options]),
    bytes: () => readFileSync(path),
  };
}

const EVERY_BYTE = Buffer.from(Array.from({ length: 1024 }, (_, index) => index % 256));

it("gives every byte of a recording's receiver untouched, and nothing else", () => {
  const { status, stderr, bytes } = extract(recordingOf(EVERY_BYTE), '--strict');
  expect([status, stderr]).toEqual([0, expect.stringContaining('1024 bytes from the receiver')]);
  expect(bytes()).toEqual(EVERY_BYTE);
});

it('names a damaged line, keeps the rest, and fails when strict', () => {
  const recording = recordingOf(EVERY_BYTE, '0 receiver-data "cut\n');
  const { status, stderr, bytes } = extract(recording);
  expect([status, stderr, bytes()]).toEqual([
    0,
    expect.stringMatching(/Damaged lines skipped: 2.*line 2/),
    EVERY_BYTE,
  ]);
  expect(extract(recording, '--strict').status).toBe(1);
});

it('refuses a silent receiver, a rerun, and a log that is no recording', () => {
  expect(extract(recordingOf(new Uint8Array()))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('sent no byte'),
  });
  expect(extract(recordingOf(EVERY_BYTE), '--rerun').status).toBe(2);
  expect(runProgram(['convert', '-', '--format', 'receiver'], '$GPHDT,1.0,T\n')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs a recording'),
  });
});

describeWith([captures, program('convbin', 'rtklib')], 'from a recording to RINEX', () => {
  it('keeps all 312 epochs of a real receiver', () => {
    const capture = readFileSync(capturePath('receiver/hemisphere/cres_20080526.bin'));
    const bytes = extract(recordingOf(capture)).bytes();
    expect(bytes.equals(capture)).toBe(true);
    expect(convbin(bytes).epochs).toHaveLength(312);
  });
});

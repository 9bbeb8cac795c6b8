import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { openLog } from '../../../src/logs/input/open-log.js';
import { fromHex } from '../../support/bytes.js';
import { scratchDirectory } from '../../support/program.js';

const TEXT = Array.from({ length: 40_000 }, (_, line) => `line ${line * 7919} at 54°\r\n`).join('');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

async function read(content: string | Uint8Array) {
  const path = join(scratchDirectory(), 'log');
  writeFileSync(path, content);
  const log = await openLog(path);
  const chunks = [];
  for await (const chunk of log.chunks()) chunks.push(chunk);
  return { bytes: Buffer.concat(chunks), head: log.head, problem: log.problem };
}

it.each([
  ['plain text', () => TEXT],
  ['a byte-order mark', () => `\ufeff${TEXT}`],
  ['UTF-16', () => utf16(`\ufeff${TEXT}`)],
  ['UTF-16, big-endian', () => utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16 without a mark', () => utf16(TEXT)],
  ['UTF-16, big-endian without a mark', () => utf16(TEXT).swap16()],
  ['gzip', () => gzipSync(TEXT)],
  ['gzipped UTF-16', () => gzipSync(utf16(TEXT))],
  ['joined gzip files', () => Buffer.concat([gzipSync(TEXT.slice(0, 999)), gzipSync(TEXT.slice(999))])],
  ['gzip padded with zeros', () => Buffer.concat([gzipSync(TEXT), Buffer.alloc(100_000)])],
])('reads %s', async (_form, content) => {
  const { bytes, head, problem } = await read(content());
  expect(bytes.equals(Buffer.from(TEXT))).toBe(true);
  expect(bytes.subarray(0, 65_536).equals(head)).toBe(true);
  expect(problem).toBeNull();
});

it.each([
  ['binary data full of zeros', fromHex('D4C3B2A1 0200 0400 00000000 00000000 FFFF0000 E3000000')],
  ['noise that starts like a byte-order mark', Buffer.from('\xff\xfe$HEHDT,81.25,T\r\n', 'latin1')],
  ['one byte', fromHex('1F')],
  ['nothing', fromHex('')],
])('leaves %s alone', async (_form, content) => {
  expect((await read(content)).bytes).toEqual(Buffer.from(content));
});

it('keeps all that a cut gzip file holds', async () => {
  const cut = gzipSync(TEXT).subarray(0, 100_000);
  const { bytes, problem } = await read(cut);
  expect(bytes.equals(gunzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH }))).toBe(true);
  expect(problem).toBe('the gzip data is cut short');
});

it('says that a gzip file is damaged', async () => {
  const damaged = gzipSync(TEXT).fill(0xff, 60_000, 61_000);
  const { bytes, problem } = await read(damaged);
  expect(bytes.toString().startsWith(TEXT.slice(0, 100_000))).toBe(true);
  expect(problem).toContain('damaged');
});

it('names what it cannot read, and why', async () => {
  const directory = scratchDirectory();
  await expect(openLog(join(directory, 'absent.log'))).rejects.toThrow('absent.log: there is no such file');
  await expect(openLog(directory)).rejects.toThrow('it is a directory');
  await expect(read(fromHex('504B0304 1400'))).rejects.toThrow('compressed with zip');
});

import { existsSync, linkSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { LogOutput, withOutput } from '../../../src/logs/output/log-output.js';
import { StreamSink } from '../../../src/logs/output/sinks.js';
import { scratchDirectory } from '../../support/program.js';

const write = (path: string, text: string, input?: string) =>
  withOutput({ path, input }, async (output) => output.writeText(text));

function existingFile() {
  const path = join(scratchDirectory(), 'trip.log');
  writeFileSync(path, 'precious');
  return path;
}

it('replaces a file, also with text longer than a block or with none', async () => {
  const path = existingFile();
  for (const text of ['°'.repeat(300_000), '']) {
    await write(path, text);
    expect(readFileSync(path, 'utf8') === text).toBe(true);
  }
});

it('compresses a file named .gz', async () => {
  const path = `${existingFile()}.gz`;
  await withOutput({ path }, async (output) => {
    output.writeText('one ');
    await output.drain();
    output.writeText('two');
  });
  expect(gunzipSync(readFileSync(path)).toString()).toBe('one two');
});

it.each([linkSync, symlinkSync])('never overwrites its input through a link (%#)', async (link) => {
  const input = existingFile();
  link(input, `${input}.other`);
  await expect(write(`${input}.other`, 'new', input)).rejects.toThrow('is the log being read');
  expect(readFileSync(input, 'utf8')).toBe('precious');
});

it('leaves an existing file alone when the work fails before it writes', async () => {
  const path = existingFile();
  await expect(withOutput({ path }, () => Promise.reject(new Error('bad log')))).rejects.toThrow('bad log');
  expect(readFileSync(path, 'utf8')).toBe('precious');
});

it('names the cause when it cannot write', async () => {
  await expect(write(join(scratchDirectory(), 'no/file'), 'x')).rejects.toThrow('directory does not exist');
  await expect(write(scratchDirectory(), 'x')).rejects.toThrow('it is a directory');
});

it.runIf(existsSync('/dev/full'))('reports a full disk', async () => {
  await expect(write('/dev/full', 'x')).rejects.toThrow('Cannot write /dev/full: the disk is full.');
});

it('waits for a slow reader, which gets what was written and not what came later', async () => {
  const taken: [Buffer, () => void][] = [];
  const output = new LogOutput(
    new StreamSink(new Writable({ write: (chunk, _, done) => taken.push([chunk, done]) })),
  );
  let drained = false;
  output.writeText('first');
  const draining = output.drain().then(() => (drained = true));
  output.writeText('later');
  await setImmediate();
  expect([drained, taken[0][0].toString()]).toEqual([false, 'first']);
  taken[0][1]();
  await draining;
});

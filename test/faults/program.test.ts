import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { logOf } from '../support/conversion.js';
import { describeWith } from '../support/needs.js';
import { eventually, scratchDirectory, startProgram } from '../support/program.js';
import { createPty, socat } from '../support/pty.js';
import { gga, NOON } from '../support/sentences.js';

it('kill -9 during a state write leaves a whole file', async () => {
  const writer = `
    import { StateFile } from './src/state/state-file.ts';
    for (let count = 0; ; count++) {
      const file = new StateFile(process.argv[1], console.error);
      file.save({ count, padding: 'x'.repeat(1e6) });
      await file.close();
    }`;
  for (let round = 0; round < 5; round++) {
    const directory = scratchDirectory();
    const path = join(directory, 'state.json');
    const child = spawn(process.execPath, [
      '--import',
      'tsx',
      '--input-type',
      'module',
      '--eval',
      writer,
      directory,
    ]);
    await eventually(() => expect(existsSync(path)).toBe(true)).finally(() => child.kill('SIGKILL'));
    await once(child, 'close');
    expect(JSON.parse(readFileSync(path, 'utf8')).padding).toHaveLength(1e6);
  }
});

describeWith([socat], 'a receiver on a serial port', () => {
  it('absent at the start, and later unplugged, shows as "not available" until it is back', async () => {
    const pty = await createPty();
    await pty.unplug();
    const run = startProgram([
      'run',
      '--receiver',
      `${pty.path}@19200`,
      '--bus',
      '-',
      '--state-dir',
      scratchDirectory(),
    ]);
    const lastPosition = () => run.output.stdout.match(/(?<=09F80123#)\w{16}/g)?.at(-1);
    let tenths = 0;
    for (const outages of [1, 2]) {
      await eventually(() => expect(lastPosition()).toBe('FFFFFF7FFFFFFF7F'));
      await pty.plug();
      await eventually(() => {
        pty.write(logOf([gga(NOON + tenths++ / 10)]));
        expect(lastPosition()).toBe('400A7C20A0061C06');
      });
      expect(run.output.stderr.match(/position: No fix/g)).toHaveLength(outages);
      await pty.unplug();
    }
    expect(await run.stop()).toBe(0);
  });
});

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { eventually, scratchDirectory } from '../../support/program.js';

it('kill -9 during a state write leaves a whole file', async () => {
  const writer = `
    import { StateFile } from './src/service/state-file.ts';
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

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { eventually, scratchDirectory } from '../../support/program.js';
import { served } from '../../support/web.js';

it('kill -9 during a state write leaves a whole file, and a copy that is no older', async () => {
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
    const [main, copy] = [path, `${path}.copy`].map((each) => JSON.parse(readFileSync(each, 'utf8')));
    expect([main.padding.length, copy.padding.length]).toEqual([1e6, 1e6]);
    expect(copy.count).toBeGreaterThanOrEqual(main.count);
  }
});

const BIAS = '$JATT,HBIAS,90';
/** The simulated receiver forgets an unsaved bias with each start, as a real one does in a power cut. */
const WRITTEN = readFileSync('fixtures/state/version-2-as-written.json', 'utf8').replace(
  /"saved": \[[^\]]*\]/,
  '"saved": []',
);

async function bridgeOn(directory: string) {
  const { run, call } = await served('--state-dir', directory);
  const send = async (command: string) => JSON.parse((await call('/api/command', { command })).text);
  const conditions = async () =>
    (JSON.parse((await call('/healthz')).text).conditions as { code: string }[])
      .map(({ code }) => code)
      .filter((code) => code.startsWith('state-'));
  const hasBias = (degrees: number) =>
    eventually(async () =>
      expect((await send('$JATT,HBIAS')).lines.join()).toMatch(new RegExp(`,${degrees}(\\.0+)?$`)),
    );
  return { run, send, conditions, hasBias };
}

function directoryWith(text: string) {
  const directory = scratchDirectory();
  writeFileSync(join(directory, 'state.json'), text);
  return { directory, path: join(directory, 'state.json') };
}

it('the latest bias outlives an emptied file, and goes with a deleted one', async () => {
  const { directory, path } = directoryWith(WRITTEN);
  const first = await bridgeOn(directory);
  await first.hasBias(90);
  await first.send('$JATT,HBIAS,45');
  expect(await first.conditions()).toEqual([]);
  await first.run.stop();

  writeFileSync(path, '');
  const second = await bridgeOn(directory);
  await second.hasBias(45);
  expect(await second.conditions()).toEqual(['state-restored']);
  await second.run.stop();

  rmSync(path);
  const third = await bridgeOn(directory);
  await third.hasBias(0);
  expect(await third.conditions()).toEqual([]);
});

it('a loss is a warning through a restart, until the user does what its cure says', async () => {
  const { directory } = directoryWith(WRITTEN.replace('"installation1": ""', '"installation1": 7'));
  const first = await bridgeOn(directory);
  await first.hasBias(90);
  expect(await first.conditions()).toEqual(['state-damaged']);
  await first.run.stop();

  const { run, conditions } = await bridgeOn(directory);
  expect(await conditions()).toEqual(['state-damaged']);
  const line = await eventually(() => /warning: .*\[state-damaged\].*/.exec(run.output.stderr)![0]);
  expect(line).toMatch(/installation1.*heading bias may be lost.*Check the heading.*\$JSAVE/);
  rmSync(/delete (\S+) /.exec(line)![1]!);
  await eventually(async () => expect(await conditions()).toEqual([]));
});

it("a later release's file gives its bias, and stays as it is", async () => {
  const text = WRITTEN.replace('"version": 2', '"version": 9, "novelty": true');
  const { directory, path } = directoryWith(text);
  const { run, conditions, hasBias } = await bridgeOn(directory);
  await hasBias(90);
  expect(await conditions()).toEqual(['state-later-format']);
  await run.stop();
  expect(readFileSync(path, 'utf8')).toBe(text);
});

it('a state that cannot be written is a warning until the write succeeds', async () => {
  const directory = scratchDirectory();
  const obstacle = join(directory, 'state.json.new');
  mkdirSync(obstacle);
  const { send, conditions } = await bridgeOn(directory);
  await eventually(async () => expect(await conditions()).toEqual(['state-unwritable']));
  await send(BIAS);
  rmSync(obstacle, { recursive: true });
  await eventually(async () => expect(await conditions()).toEqual([]));
  expect(readFileSync(join(directory, 'state.json'), 'utf8')).toContain(BIAS);
});

it('the second bridge on a directory has a warning, and the first has none', async () => {
  const directory = scratchDirectory();
  const [first, second] = [await bridgeOn(directory), await bridgeOn(directory)];
  expect([await first.conditions(), await second.conditions()]).toEqual([[], ['state-shared']]);
});

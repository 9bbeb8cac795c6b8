import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { DEFAULT_CONFIG } from '../../../src/config/config.js';
import { Recorder } from '../../../src/logs/recording/recorder.js';
import { FRESH_STATE } from '../../../src/state/saved-state.js';
import { eventually, runProgram, scratchDirectory, startProgram } from '../../support/program.js';

const VERSION_1 = 'fixtures/recording/gnss2n2k-00000001.rec';

it('a live run, fed back on virtual time, gives the same frames and receiver commands', async () => {
  let heard = '';
  let peer: Socket | undefined;
  const gateway = createServer(
    (socket) => (peer = socket.on('error', () => {}).on('data', (data) => (heard += data))),
  );
  await once(gateway.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void gateway.close());
  const directory = scratchDirectory();
  const bus = `ydraw://127.0.0.1:${(gateway.address() as AddressInfo).port}`;
  const run = startProgram([
    'run',
    '--receiver',
    'sim',
    '--bus',
    bus,
    '--state-dir',
    directory,
    '--record',
    directory,
  ]);
  await eventually(() => expect(run.output.stderr).toContain('receiver outputs'));
  // A 126208 command that sets the elevation mask of 129538 to 0.1745 rad
  peer!.write(
    '12:00:00.000 R 0DED2309 00 09 01 02 FA 01 F8 01\r\n12:00:00.000 R 0DED2309 01 01 D1 06 FF FF FF FF\r\n',
  );
  const path = join(directory, 'gnss2n2k-00000001.rec');
  await eventually(() =>
    expect(readFileSync(path, 'utf8')).toMatch(/command "\$JMASK,10[^]*sent 0DED0923#[^]*receiver-data/),
  );
  await eventually(() => expect(heard).toContain('0DED0923'));
  await run.stop();

  const recorded = runProgram(['convert', directory]).stdout;
  const again = runProgram(['convert', directory, '--rerun', '--strict']);
  expect(again).toMatchObject({ status: 0, stderr: expect.stringContaining('match the recording') });
  expect(again.stdout).toBe(recorded);
  expect(recorded).toMatch(/0DED2309#[^]*0DED0923#/);
});

it('format 1 opens whole, and a cut last line loses nothing else', () => {
  const text = readFileSync(VERSION_1, 'utf8');
  const whole = runProgram(['convert', VERSION_1, '--strict']);
  expect(whole.stdout.match(/ \w{8}#\w*/g)).toEqual(text.match(/(?<= sent) \w{8}#\w*/g));
  expect(runProgram(['convert', '-', '--strict'], `${text}999.5 sent 09F80123#00`)).toMatchObject({
    status: 0,
    stdout: whole.stdout,
  });
});

it('a rerun under another configuration names the first difference', () => {
  const config = join(scratchDirectory(), 'boat.toml');
  writeFileSync(config, '[device]\naddress = 36');
  expect(runProgram(['convert', VERSION_1, '--rerun', '--strict', '--config', config])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/line \d+: recorded sent 18EEFF23#\w+, now sent 18EEFF24#/),
  });
});

it('stays under its size limit across restarts, and deletes only its own oldest files', async () => {
  const directory = scratchDirectory();
  writeFileSync(join(directory, 'notes.txt'), '');
  for (let run = 0; run < 30; run++) {
    const recorder = new Recorder(directory, 20_000, () => {});
    recorder.start({ config: DEFAULT_CONFIG, state: FRESH_STATE, hostNumber: 1, seed: 1 }, 0);
    recorder.add({ kind: 'receiver-data', bytes: Buffer.alloc(1000, 'x') }, 1);
    await recorder.close();
  }
  const names = readdirSync(directory);
  expect(names).toEqual(
    expect.arrayContaining(['notes.txt', 'gnss2n2k-00000025.rec', 'gnss2n2k-00000030.rec']),
  );
  expect(names.reduce((sum, name) => sum + statSync(join(directory, name)).size, 0)).toBeLessThanOrEqual(
    20_000,
  );
});

it('a disk that takes nothing stops the recording, once, and not the bridge', async () => {
  const directory = scratchDirectory();
  writeFileSync(join(directory, 'file'), '');
  const run = startProgram([
    'run',
    '--receiver',
    'sim',
    '--bus',
    '-',
    '--state-dir',
    directory,
    '--record',
    join(directory, 'file/in'),
  ]);
  await eventually(() => expect(run.output.stdout.split('09F80123#').length).toBeGreaterThan(20));
  expect(await run.stop()).toBe(0);
  expect(run.output.stderr.match(/Stopped recording/g)).toHaveLength(1);
});

import { appendFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { DEFAULT_CONFIG } from '../../../src/bridge/config/config.js';
import { Recorder } from '../../../src/logs/recording/recorder.js';
import { FRESH_STATE } from '../../../src/bridge/state/saved-state.js';
import { fromHex } from '../../support/bytes.js';
import { createGateway } from '../../support/gateway.js';
import {
  eventually,
  runArguments,
  runProgram,
  scratchDirectory,
  startProgram,
} from '../../support/program.js';

const VERSION_1 = 'fixtures/recording/gnss2n2k-00000001.rec';

it('a live run, fed back on virtual time, gives the same frames and receiver commands', async () => {
  const gateway = await createGateway();
  const directory = scratchDirectory();
  const run = startProgram(runArguments('sim', gateway.bus, '--record', directory));
  await eventually(() => expect(run.output.stderr).toContain('receiver outputs'));
  // A 126208 command that sets the elevation mask of 129538 to 0.1745 rad
  gateway.send(
    { id: 0x0ded2309, data: fromHex('00 09 01 02 FA 01 F8 01') },
    { id: 0x0ded2309, data: fromHex('01 01 D1 06 FF FF FF FF') },
  );
  const path = join(directory, 'gnss2n2k-00000001.rec');
  await eventually(() =>
    expect(readFileSync(path, 'utf8')).toMatch(/command "\$JMASK,10[^]*sent 0DED0923#[^]*receiver-data/),
  );
  await eventually(() => expect(gateway.frames().map(({ id }) => id)).toContain(0x0ded0923));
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

it.each(['\r', '\r\n', '  \n', '\n\n'])(
  'a recording whose lines an editor has ended with %j opens whole',
  (end) => {
    const edited = readFileSync(VERSION_1, 'utf8').replaceAll('\n', end);
    expect(runProgram(['convert', '-', '--strict'], edited)).toMatchObject({
      status: 0,
      stdout: runProgram(['convert', VERSION_1]).stdout,
    });
  },
);

describe('a recording that spans files, the first of them cut by a loss of power', () => {
  const text = readFileSync(VERSION_1, 'utf8');
  const frames = text.match(/(?<= sent) \w{8}#\w*/g)!;

  function twoRuns() {
    const directory = scratchDirectory();
    writeFileSync(join(directory, 'gnss2n2k-00000001.rec'), `${text}999.5 sent 09F80123#00`);
    writeFileSync(join(directory, 'gnss2n2k-00000002.rec'), text);
    return directory;
  }

  it('is a bus log to decode', () => {
    const { status, stdout } = runProgram(['decode', twoRuns(), '--strict']);
    expect(status).toBe(0);
    const claims = frames.filter((frame) => frame.startsWith(' 18EEFF'));
    expect(stdout.match(/"pgn":60928/g)).toHaveLength(2 * claims.length);
  });

  it('is a bus log to replay', () => {
    const { stdout } = runProgram(['replay', twoRuns(), '--bus', '-', '--speed', '100']);
    expect(stdout.match(/ \w{8}#\w*/g)).toEqual([...frames, ...frames]);
  });

  it('is a bus log to check, which counts lines through the files', () => {
    const directory = twoRuns();
    appendFileSync(join(directory, 'gnss2n2k-00000002.rec'), 'damage\n');
    const { stdout } = runProgram(['check', directory]);
    expect(stdout).toContain(`line ${2 * text.match(/\n/g)!.length + 1}`);
  });

  it('is never written over', () => {
    const directory = twoRuns();
    const second = join(directory, 'gnss2n2k-00000002.rec');
    expect(runProgram(['decode', directory, '-o', second]).status).toBe(2);
    expect(readFileSync(second, 'utf8')).toBe(text);
  });
});

it('a rerun goes on exactly from one file of a run to the next', async () => {
  const directory = scratchDirectory();
  const config = join(directory, 'boat.toml');
  writeFileSync(config, 'record_limit_mb = 1');
  const run = startProgram(runArguments('-', '-', '--record', directory, '--config', config));
  // The comment fills a file, which holds a tenth of the limit.
  const epoch = `# ${'x'.repeat(20_000)}\r\n$GPHDT,90.0,T*0C\r\n`;
  const feeding = setInterval(() => run.child.stdin.write(epoch), 100);
  onTestFinished(() => clearInterval(feeding));
  await eventually(() =>
    expect(readFileSync(join(directory, 'gnss2n2k-00000003.rec'), 'utf8')).toContain('sent 09F11223#'),
  );
  clearInterval(feeding);
  await run.stop();
  const again = runProgram(['convert', directory, '--rerun', '--strict']);
  expect(again.status).toBe(0);
  expect(again.stdout.match(/\w{8}#\w*/g)).toEqual(run.output.stdout.match(/\w{8}#\w*/g));
});

it('a recording of a later format is refused by name', () => {
  for (const command of ['convert', 'decode']) {
    expect(runProgram([command, '-'], 'gnss2n2k-recording {"version":2}\n')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('line 1 has format 2, from a later release'),
    });
  }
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
  const run = startProgram(runArguments('sim', '-', '--record', join(directory, 'file/in')));
  await eventually(() => expect(run.output.stdout.split('09F80123#').length).toBeGreaterThan(20));
  expect(await run.stop()).toBe(0);
  expect(run.output.stderr.match(/Stopped recording/g)).toHaveLength(1);
});

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { logOf } from '../../support/conversion.js';
import { describeWith } from '../../support/needs.js';
import {
  eventually,
  runArguments,
  runProgram,
  scratchDirectory,
  startProgram,
} from '../../support/program.js';
import { createPty, socat } from '../../support/pty.js';
import { epochs, gga, NOON, placeAt } from '../../support/sentences.js';

const claimIn = (stdout: string) => /18EEFF(..)#(\w+)/.exec(stdout)?.slice(1);

it('plays a log file after the claim, to its last epoch, and ends with it', () => {
  const directory = scratchDirectory();
  const path = join(directory, 'a.nmea');
  writeFileSync(
    path,
    logOf(epochs(3, 0.5, (seconds, index) => [gga(seconds, { place: placeAt(index * 6) })])),
  );
  const { status, stdout } = runProgram(runArguments(path, '-', '--state-dir', directory));
  expect(status).toBe(0);
  const latitudes = [...stdout.matchAll(/09F80123#(.{8})/g)].map(([, hex]) =>
    Buffer.from(hex!, 'hex').readInt32LE(),
  );
  expect(latitudes).toEqual([545_000_000, 545_001_000, 545_002_000]);
});

it('stays on the bus when the reader of its log has gone', async () => {
  const run = startProgram(runArguments('sim', '-'));
  run.child.stderr.destroy();
  await eventually(() => expect(run.output.stdout).toContain('09F80123#'));
  expect(await run.stop()).toBe(0);
});

it('keeps its NAME and address across a restart, and stops cleanly on SIGTERM', async () => {
  const directory = scratchDirectory();
  const claims = [];
  for (const address of [40, 41]) {
    const run = startProgram(runArguments('sim', '-', '--state-dir', directory, '--address', '40'));
    await eventually(() => expect(run.output.stdout).toMatch(new RegExp(`09F801${address.toString(16)}#`)));
    expect(await run.stop()).toBe(0);
    claims.push(claimIn(run.output.stdout));
    // As if another node had taken address 40.
    const path = join(directory, 'state.json');
    writeFileSync(path, readFileSync(path, 'utf8').replace('"address": 40', '"address": 41'));
  }
  expect(claims).toEqual([
    ['28', expect.stringMatching(/FF009178C0$/)],
    ['29', claims[0]![1]],
  ]);
});

it('takes its links from the configuration', async () => {
  const directory = scratchDirectory();
  const config = join(directory, 'boat.toml');
  writeFileSync(
    config,
    `receiver = "sim"\nbus = "-"\nstate_dir = '${directory}'\n[device]\nunique_number = 1\nfunction = 140`,
  );
  const run = startProgram(['run', '--config', config]);
  await eventually(() => expect(claimIn(run.output.stdout)).toEqual(['23', '0100C0FF008C78C0']));
});

it.each([
  [['--bus', 'can0'], 2, 'Add --receiver'],
  [['--receiver', 'sim', '--bus', '-', '--address', '252'], 2, 'from 0 to 251'],
  [['--receiver', 'no-such.log', '--bus', '-'], 1, 'no-such.log: there is no such file'],
  [['--config', 'no-such.toml'], 1, 'no-such.toml: there is no such file'],
])('refuses %j', (args, status, message) => {
  expect(runProgram(['run', ...args])).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

describeWith([socat], 'on a serial port', () => {
  it.each([
    ['data flows from a receiver that never answers', [], /^\$J/m],
    ['--passive writes nothing', ['--passive'], /^$/],
  ])('%s', async (_, flags, written) => {
    const pty = await createPty();
    const run = startProgram(runArguments(`${pty.path}@19200`, '-', ...flags));
    let tenths = 0;
    await eventually(() => {
      pty.write(logOf([gga(NOON + tenths++ / 10)]));
      expect(run.output.stdout.split('09F80123#400A7C20').length).toBeGreaterThan(15);
    });
    expect(await run.stop()).toBe(0);
    expect(pty.received()).toMatch(written);
  });
});

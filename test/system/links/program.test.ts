import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { PROGRAM, runArguments, scratchDirectory, startProgram } from '../../support/program.js';

/** Runs a copy of the built program that has every package but one. */
function runWithout(missing: string, args: string[]) {
  const root = scratchDirectory();
  cpSync(dirname(PROGRAM), join(root, 'dist'), { recursive: true });
  cpSync('package.json', join(root, 'package.json'));
  mkdirSync(join(root, 'node_modules'));
  for (const name of readdirSync('node_modules').filter((name) => name !== missing))
    symlinkSync(resolve('node_modules', name), join(root, 'node_modules', name));
  return spawnSync(process.execPath, ['dist/gnss2n2k.js', ...args], {
    cwd: root,
    env: {},
    input: '',
    encoding: 'utf8',
    timeout: 50_000,
  });
}

it.each([
  ['socketcan', ['--receiver', 'sim', '--bus', 'absent0']],
  ['serialport', ['--receiver', '/dev/ttyUSB-absent', '--bus', '-']],
])('a missing native module %s ends run with the cure', (name, links) => {
  const { status, stderr } = runWithout(name, ['run', '--state-dir', 'state', ...links]);
  expect(stderr).toMatch(new RegExp(`^gnss2n2k: .*native module ${name}.*build-essential.*\n$`, 'm'));
  expect(status).toBe(1);
});

it('a missing native module is no obstacle to a bus that is a file', () => {
  const args = ['run', '--state-dir', 'state', '--receiver', '-', '--bus', 'file:bus.log'];
  expect(runWithout('socketcan', args).status).toBe(0);
});

it('SIGTERM ends a program whose standard output is no longer read', async () => {
  const log = join(scratchDirectory(), 'bus.log');
  writeFileSync(log, '(1.000000) can0 09F80123#0102030405060708\n'.repeat(100_000));
  const { child } = startProgram(['replay', log, '--bus', '-']);
  await once(child.stdout, 'data');
  child.stdout.pause();
  // Time for the pipe to fill, which cannot be seen from this end.
  await sleep(1500);
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

it('a reader of standard output that leaves ends the program quietly', async () => {
  const { child, exited } = startProgram(runArguments('sim', '-'));
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await exited).toBe(0);
});

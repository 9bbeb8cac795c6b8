import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { findProgram, program } from './needs.js';
import { eventually } from './program.js';

const UNSHARE = ['--map-root-user', '--net', '--ipc'];

/** What `createNetwork` needs, for `describeWith`. */
export const namespaces = [
  program('ip', 'iproute2'),
  spawnSync('unshare', [...UNSHARE, 'true']).status === 0 ? null : 'no network namespace can be made',
];

function start(command: string, args: string[]) {
  const child = spawn(command, args);
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk: Buffer) => (output.stdout += chunk.toString('latin1')));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  child.stdin.on('error', () => {});
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, output, exited: once(child, 'close').then(([status]) => status as number | null) };
}

/** A network of the test's own, with only loopback at first, for programs that listen or send beyond it. */
export async function createNetwork() {
  const holder = start('unshare', [...UNSHARE, 'sh', '-c', 'echo ready; exec cat']);
  await eventually(() => expect(holder.output.stdout).toContain('ready'));
  const entry = ['-t', String(holder.child.pid), '--user', '--net', '--ipc', '--preserve-credentials'];
  /** Starts a program in it, and kills that when the test ends. */
  const inside = (...command: string[]) => start('nsenter', [...entry, ...command]);
  async function ip(...commands: string[]) {
    for (const command of commands) {
      const { exited, output } = inside(findProgram('ip')!, ...command.split(' '));
      expect(await exited, output.stderr).toBe(0);
    }
  }
  await ip('link set lo up');
  return { inside, ip };
}

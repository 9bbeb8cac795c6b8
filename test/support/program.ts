import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';

export const PROGRAM = fileURLToPath(new URL('../../dist/gnss2n2k.js', import.meta.url));

/** Runs the built program to its end. */
export function runProgram(args: string[], input?: string | Uint8Array) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [PROGRAM, ...args], {
    input,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    timeout: 55_000,
  });
  return { status, stdout, stderr };
}

/** Starts the built program, and kills it when the test ends. */
export function startProgram(args: string[]) {
  const child = spawn(process.execPath, [PROGRAM, ...args]);
  const output = { stdout: '', stderr: '' };
  // A test may still be feeding a program that it has just stopped.
  child.stdin.on('error', () => {});
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  const exited = once(child, 'close').then(([status]) => status as number | null);
  onTestFinished(() => void child.kill('SIGKILL'));
  const stop = () => (child.kill('SIGTERM'), exited);
  return { child, output, exited, stop };
}

/** Repeats the assertions until they hold; real processes on a busy machine get plenty of time. */
export const eventually = <T>(assertions: () => T | Promise<T>) =>
  vi.waitFor(assertions, { timeout: 30_000, interval: 25 });

/** A new directory that is removed when the test ends. */
export function scratchDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'gnss2n2k-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** The arguments that start the bridge. Its state is in a new directory, unless the flags name another. */
export const runArguments = (receiver: string, bus: string, ...flags: string[]) => [
  ...['run', '--receiver', receiver, '--bus', bus, '--state-dir', scratchDirectory()],
  ...flags,
];

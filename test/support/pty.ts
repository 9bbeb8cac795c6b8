import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { program } from './needs.js';
import { scratchDirectory } from './program.js';

export const socat = program('socat');

export const ptyAddress = (path: string) => `pty,raw,echo=0,link=${path}`;
export const CABLE_READY = 'starting data transfer loop';

/** Collects what a program writes to its port. */
export function createFarEnd() {
  let received = '';
  const listeners: ((bytes: Buffer) => void)[] = [];
  return {
    hear(bytes: Buffer) {
      received += bytes.toString('latin1');
      for (const listener of listeners) listener(bytes);
    },
    ear: {
      received: () => received,
      onData: (listener: (bytes: Buffer) => void) => void listeners.push(listener),
    },
  };
}

/** A socat between two addresses, which can be ended and started again like a cable. */
async function createCable(addresses: string[], onData: (bytes: Buffer) => void = () => {}) {
  let child: ChildProcess | undefined;
  const plug = async () => {
    const started = spawn('socat', ['-d', '-d', ...addresses]);
    child = started;
    started.stdout.on('data', onData);
    started.stdin.on('error', () => {});
    let log = '';
    await new Promise<void>((resolve, reject) => {
      started.stderr.on('data', (chunk) => (log += chunk).includes(CABLE_READY) && resolve());
      started.once('close', () => reject(new Error(log)));
    });
  };
  const unplug = async () => {
    const running = child;
    child = undefined;
    if (running?.kill()) await once(running, 'close');
  };
  onTestFinished(unplug);
  await plug();
  return { plug, unplug, write: (data: string | Uint8Array) => void child?.stdin?.write(data) };
}

/** A serial port at `path` whose far end is the test. Opening the port drops what was written before. */
export async function createPty() {
  const path = join(scratchDirectory(), 'tty');
  const far = createFarEnd();
  return {
    path,
    ...far.ear,
    ...(await createCable([ptyAddress(path), 'stdio'], far.hear)),
    /** The rate that the near end has set. */
    baud: () => Number(execFileSync('stty', ['-F', path, 'speed'], { encoding: 'utf8' })),
  };
}

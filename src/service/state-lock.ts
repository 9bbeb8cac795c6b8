import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { errorCode } from '../support/errors.js';

/** More bridges than this on one directory share the last place. */
const PLACES = 16;

export interface StateLock {
  /** 0 for the bridge that owns the directory; else a number that no other running bridge has. */
  readonly place: number;
  release(): void;
}

/** The same for every name of a directory, and different for containers that only share the name. */
function identityOf(directory: string): string {
  try {
    mkdirSync(directory, { recursive: true });
    return `${realpathSync(directory)} ${statSync(directory).ino}`;
  } catch {
    return resolve(directory);
  }
}

/** Null when a running process has the address. Any other failure must not keep a bridge from its own state. */
async function occupy(address: string): Promise<Server | null> {
  const server = createServer((socket) => socket.destroy()).unref();
  try {
    await once(server.listen(address), 'listening');
    return server;
  } catch (error) {
    return errorCode(error) === 'EADDRINUSE' ? null : server;
  }
}

/** Elsewhere than on Linux and Windows the socket is a file, which outlives a process that was killed. */
async function occupyFile(path: string): Promise<Server | null> {
  const probe = connect(path);
  await once(probe, 'connect').catch(() => rmSync(path, { force: true }));
  probe.destroy();
  return occupy(path);
}

/**
 * Finds out whether another bridge runs on a state directory. The lock is a listening local socket, because the
 * system frees it at any end of the process, and it needs no write to the disk.
 */
export async function lockState(directory: string): Promise<StateLock> {
  const digest = createHash('sha256').update(identityOf(directory)).digest('hex').slice(0, 24);
  for (let place = 0; place < PLACES; place++) {
    const name = `gnss2n2k-${digest}-${place}`;
    const server = await (process.platform === 'linux'
      ? occupy(`\0${name}`)
      : process.platform === 'win32'
        ? occupy(`\\\\.\\pipe\\${name}`)
        : occupyFile(join(tmpdir(), name)));
    if (server !== null) return { place, release: () => void server.close() };
  }
  return { place: PLACES, release: () => undefined };
}

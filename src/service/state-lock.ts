import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { realpathSync, rmSync, statSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { errorCode } from '../support/errors.js';

/** More bridges than this on one directory share the last place. */
const PLACES = 16;
const BORROWER_WAIT_MS = 5000;

export interface StateLock {
  /** 0 for the bridge that owns the directory; else a number that no other running bridge has. */
  readonly place: number;
  release(): void;
}

/** The same for every name of a directory, and different for containers that only share the name. */
function identityOf(directory: string): string {
  try {
    return `${realpathSync(directory)} ${statSync(directory).ino}`;
  } catch {
    return resolve(directory);
  }
}

function addressOf(directory: string, place: number): string {
  const digest = createHash('sha256').update(identityOf(directory)).digest('hex').slice(0, 24);
  const name = `gnss2n2k-${digest}-${place}`;
  if (process.platform === 'linux') return `\0${name}`;
  return process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : join(tmpdir(), name);
}

/** Elsewhere than on Linux and Windows the socket is a file, which outlives a process that was killed. */
async function removeIfStale(path: string): Promise<void> {
  const probe = connect(path);
  await once(probe, 'connect').catch(() => rmSync(path, { force: true }));
  probe.destroy();
}

/** Null when a running process has the address. Any other failure must not keep a bridge from its own state. */
async function occupy(address: string, onCaller: (socket: Socket) => void): Promise<Server | null> {
  if (process.platform !== 'linux' && process.platform !== 'win32') await removeIfStale(address);
  const server = createServer(onCaller).unref();
  try {
    await once(server.listen(address), 'listening');
    return server;
  } catch (error) {
    return errorCode(error) === 'EADDRINUSE' ? null : server;
  }
}

/** A bridge hangs up at once, and a borrower when it has given the lock back. */
async function awaitHangUp(address: string): Promise<void> {
  const socket = connect(address).resume();
  await once(socket, 'close', { signal: AbortSignal.timeout(BORROWER_WAIT_MS) }).catch(() => null);
  socket.destroy();
}

/**
 * Finds out whether another bridge runs on a state directory. The lock is a listening local socket, because the
 * system frees it at any end of the process, and it needs no write to the disk.
 */
export async function lockState(directory: string): Promise<StateLock> {
  const hangUp = (socket: Socket): void => void socket.destroy();
  await mkdir(directory, { recursive: true }).catch(() => null);
  for (let place = 0; place < PLACES; place++) {
    const address = addressOf(directory, place);
    let server = await occupy(address, hangUp);
    // Taking a borrower for a bridge would leave this one under another NAME, saving nothing, for its whole run.
    if (place === 0) server ??= await awaitHangUp(address).then(() => occupy(address, hangUp));
    if (server !== null) return { place, release: () => void server.close() };
  }
  return { place: PLACES, release: () => undefined };
}

/** Takes the owner's place for a moment, to work on the file. Null while somebody else has it. */
export async function borrowState(directory: string): Promise<Pick<StateLock, 'release'> | null> {
  const waiting: Socket[] = [];
  const server = await occupy(addressOf(directory, 0), (socket) =>
    waiting.push(socket.on('error', () => undefined)),
  );
  if (server === null) return null;
  return {
    release(): void {
      server.close();
      for (const socket of waiting) socket.destroy();
    },
  };
}

import { readFileSync } from 'node:fs';
import { homedir, hostname } from 'node:os';
import { join, resolve } from 'node:path';

export function defaultStateDirectory(): string {
  const { STATE_DIRECTORY, XDG_STATE_HOME } = process.env;
  return STATE_DIRECTORY || join(XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'gnss2n2k');
}

/** A unique number for the NAME that comes out the same after the saved state is lost or was never writable. Bridges that share a directory differ in `place`. */
export function hostNumber(stateDirectory: string, place: number = 0): number {
  // FNV-1a
  let hash = 0x811c9dc5;
  for (const byte of Buffer.from(machineId() + resolve(stateDirectory)))
    hash = Math.imul(hash ^ byte, 0x01000193);
  return ((hash >>> 0) + place) % (2 ** 21 - 3);
}

function machineId(): string {
  try {
    return readFileSync('/etc/machine-id', 'utf8') || hostname();
  } catch {
    return hostname();
  }
}

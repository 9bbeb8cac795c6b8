import { readFileSync, statSync } from 'node:fs';
import { errorText } from '../../support/errors.js';
import { type Fault, orNull } from '../fault.js';

/** Why a serial port did not open. The binding reports only the system's words, with no code. */
export function serialFault(path: string, error: unknown): Fault {
  const text = errorText(error);
  if (/No such (file|device)|File not found/i.test(text)) return absentPort(path);
  if (/Permission denied|not permitted/i.test(text)) return forbiddenPort(path, groupOf(path));
  if (/Cannot lock port|busy|Access denied/i.test(text)) return heldPort(path);
  return {
    problem: `${path} does not open as a serial port (${text.replace(/^Error:? /, '')}).`,
    cure: 'Check the name; `gnss2n2k doctor` lists the ports.',
  };
}

export function absentPort(path: string): Fault {
  return {
    problem: `Serial port ${path} does not exist.`,
    cure: 'Check the cable and the name; `gnss2n2k doctor` lists the ports. On Linux a name under /dev/serial/by-id survives replugging.',
  };
}

export function forbiddenPort(path: string, group: string | null): Fault {
  return {
    problem: `No permission to open ${path}.`,
    cure:
      group === null || group === 'root'
        ? `Run this, then log in again: sudo chgrp dialout ${path} && sudo chmod g+rw ${path} && sudo usermod -aG dialout $USER`
        : `Run this, then log in again: sudo usermod -aG ${group} $USER`,
  };
}

function heldPort(path: string): Fault {
  return {
    problem: `${path} is in use by another program.`,
    cure: `Stop that program. To name it, run: sudo gnss2n2k doctor --receiver ${path}`,
  };
}

/** The name of the group that owns a device. */
export function groupOf(path: string): string | null {
  return orNull(() => {
    const gid = String(statSync(path).gid);
    const groups = readFileSync('/etc/group', 'utf8').split('\n');
    return groups.map((line) => line.split(':')).find((fields) => fields[2] === gid)?.[0] ?? null;
  });
}

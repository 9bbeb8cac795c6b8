import { readFileSync, statSync } from 'node:fs';
import { faultFrom } from '../../health/fault.js';
import { PORT } from '../../health/subjects/serial-port.js';
import { errorText } from '../../support/errors.js';
import { type Fault, orNull } from '../fault.js';

/** Why a serial port did not open. The binding reports only the system's words, with no code. */
export function serialFault(path: string, error: unknown): Fault {
  const text = errorText(error);
  if (/No such (file|device)|File not found/i.test(text)) return faultFrom(PORT.absent(path));
  if (/Permission denied|not permitted/i.test(text)) return faultFrom(PORT.forbidden(path, groupOf(path)));
  if (/Cannot lock port|busy|Access denied/i.test(text)) return faultFrom(PORT.held(path, null));
  return {
    problem: `${path} does not open as a serial port (${text.replace(/^Error:? /, '')}).`,
    cure: 'Check the name; `gnss2n2k doctor` lists the ports.',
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

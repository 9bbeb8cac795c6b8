import { readdirSync, readFileSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { errorText } from '../../errors.js';
import { type Fault, orNull } from '../fault.js';

/** Why a serial port did not open. The binding reports only the system's words, with no code. */
export function serialFault(path: string, error: unknown): Fault {
  const text = errorText(error);
  if (/No such (file|device)|File not found/i.test(text)) return absentPort(path);
  if (/Permission denied|not permitted/i.test(text)) return forbiddenPort(path, groupOf(path));
  if (/Cannot lock port|busy|Access denied/i.test(text)) return heldPort(path, []);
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
        ? `Give the port to the dialout group and join it: sudo chgrp dialout ${path} && sudo chmod g+rw ${path} && sudo usermod -aG dialout $USER, then log in again.`
        : `Run: sudo usermod -aG ${group} $USER, then log in again.`,
  };
}

export interface Holder {
  readonly pid: number;
  readonly name: string;
}

const HOLDER_CURES = new Map([
  ['gpsd', 'Run: sudo systemctl disable --now gpsd.socket gpsd'],
  ['ModemManager', 'Run: sudo systemctl disable --now ModemManager'],
  ['agetty', 'Turn the serial console off: sudo raspi-config nonint do_serial_cons 1, then reboot.'],
]);

export function heldPort(path: string, holders: readonly Holder[]): Fault {
  const [first] = holders;
  if (first === undefined) {
    return {
      problem: `${path} is in use by another program.`,
      cure: `Stop that program; \`gnss2n2k doctor --receiver ${path}\` names it when run with sudo. If it is the service: sudo systemctl stop gnss2n2k`,
    };
  }
  return {
    problem: `${path} is in use by ${holders.map(({ name, pid }) => `${name} (process ${pid})`).join(', ')}.`,
    cure:
      HOLDER_CURES.get(first.name) ??
      'Stop that program: two readers each get a part of the data. If it is the service: sudo systemctl stop gnss2n2k',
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

/** The other processes that have a device open, as far as this user may see them. */
export function holdersOf(path: string): Holder[] {
  const device = orNull(() => realpathSync(path));
  const holds = (pid: number): boolean =>
    readdirSync(`/proc/${pid}/fd`).some(
      (fd) => orNull(() => readlinkSync(`/proc/${pid}/fd/${fd}`)) === device,
    );
  return (device === null ? [] : (orNull(() => readdirSync('/proc')) ?? []))
    .map(Number)
    .filter((pid) => pid > 0 && pid !== process.pid && orNull(() => holds(pid)))
    .map((pid) => ({ pid, name: orNull(() => readFileSync(`/proc/${pid}/comm`, 'utf8').trim()) ?? '?' }));
}

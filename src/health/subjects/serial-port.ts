import { kind, type Subject } from '../condition.js';

/** A process that has a port open. */
export interface Holder {
  readonly pid: number;
  readonly name: string;
}

const CONSOLE_CURE = 'Turn the serial console off, then reboot: sudo raspi-config nonint do_serial_cons 1';
const CURES_BY_HOLDER = new Map([
  ['gpsd', 'Run: sudo systemctl disable --now gpsd.socket gpsd'],
  ['ModemManager', 'Run: sudo systemctl disable --now ModemManager'],
  ['agetty', CONSOLE_CURE],
]);
const EXAMPLE_PATH = '/dev/ttyUSB0';

export const PORT = {
  absent: kind(
    { code: 'port-absent', severity: 'fault', stage: 'receiver', log: null },
    (path: string) => ({
      summary: 'The serial port does not exist',
      cause: `Serial port ${path} does not exist.`,
      cure: 'Check the cable and the name; `gnss2n2k doctor` lists the ports. On Linux a name under /dev/serial/by-id survives replugging.',
    }),
    EXAMPLE_PATH,
  ),
  forbidden: kind(
    { code: 'port-forbidden', severity: 'fault', stage: 'receiver', log: null },
    (path: string, group: string | null) => ({
      summary: 'The serial port may not be opened',
      cause: `No permission to open ${path}.`,
      cure:
        group === null || group === 'root'
          ? `Run this, then log in again: sudo chgrp dialout ${path} && sudo chmod g+rw ${path} && sudo usermod -aG dialout $USER`
          : `Run this, then log in again: sudo usermod -aG ${group} $USER`,
    }),
    EXAMPLE_PATH,
    'dialout',
  ),
  held: kind(
    { code: 'port-held', severity: 'fault', stage: 'receiver', log: null },
    (path: string, holder: Holder | null) => ({
      summary: 'The serial port is in use',
      cause: `${path} is in use by ${holder === null ? 'another program' : `${holder.name} (process ${holder.pid})`}.`,
      cure:
        holder === null
          ? `Stop that program. To name it, run: sudo gnss2n2k doctor --receiver ${path}`
          : (CURES_BY_HOLDER.get(holder.name) ??
            'Stop that program: two readers each get a part of the data.'),
    }),
    EXAMPLE_PATH,
    null,
  ),
  console: kind(
    { code: 'port-is-console', severity: 'fault', stage: 'receiver', log: null },
    (path: string) => ({
      summary: 'The serial port is the console',
      cause: `${path} is the system's console.`,
      cure: CONSOLE_CURE,
    }),
    '/dev/ttyAMA0',
  ),
  heldByBridge: kind(
    { code: 'port-held-by-bridge', severity: 'warning', stage: 'receiver', log: null },
    (pid: number) => ({
      summary: 'The bridge has the port',
      cause: `gnss2n2k (process ${pid}) is using the port, so its data cannot be checked.`,
      cure: 'Read its log (journalctl -u gnss2n2k), or stop it first: sudo systemctl stop gnss2n2k',
    }),
    612,
  ),
  unsteadyName: kind(
    { code: 'port-name-unsteady', severity: 'warning', stage: 'receiver', log: null },
    (path: string, stablePath: string) => ({
      summary: "The port's name may change",
      cause: `The name ${path} can pass to another adapter after replugging.`,
      cure: `Use ${stablePath}`,
    }),
    EXAMPLE_PATH,
    '/dev/serial/by-id/NAME',
  ),
};

export const serialPortSubject: Subject = { title: 'Serial ports', kinds: PORT };

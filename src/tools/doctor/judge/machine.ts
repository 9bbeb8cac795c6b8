import type { Fault } from '../../../links/fault.js';
import { absentPort, forbiddenPort } from '../../../links/serial/faults.js';
import type { ModuleFacts, PortFacts } from '../facts.js';
import { failed, ok, type Verdict, warning } from '../finding.js';

const CONSOLE_CURE = 'Turn the serial console off, then reboot: sudo raspi-config nonint do_serial_cons 1';
const CURES_BY_HOLDER = new Map([
  ['gpsd', 'Run: sudo systemctl disable --now gpsd.socket gpsd'],
  ['ModemManager', 'Run: sudo systemctl disable --now ModemManager'],
  ['agetty', CONSOLE_CURE],
]);

export const NO_PORTS = warning('port', {
  problem: 'No serial port was found.',
  cure: 'Plug the adapter in; `sudo dmesg` shows whether it is recognised. A receiver on Ethernet needs none: --receiver tcp://HOST:PORT.',
});

export const NO_INTERFACES = warning('interface', {
  problem: 'No CAN interface was found.',
  cure: "Plug the adapter in, or add the hat's dtoverlay line to /boot/firmware/config.txt and reboot. A gateway needs none: --bus slcan:DEVICE or --bus ydraw://HOST:PORT.",
});

export function judgeModule({ fault, isNeeded }: ModuleFacts): Verdict {
  if (fault === null) return ok('module', 'The native module loads.');
  return (isNeeded ? failed : warning)('module', fault);
}

/** A port that nobody named may serve something else, so its faults are only warnings. */
export function judgePort(port: PortFacts, wasNamed: boolean): Verdict[] {
  const { path, stablePath } = port;
  const fault = portFault(port);
  if (fault !== null) return [(wasNamed ? failed : warning)('port', fault)];
  const bridge = port.holders[0];
  if (bridge !== undefined) {
    return [
      warning('port', {
        problem: `gnss2n2k (process ${bridge.pid}) is using the port, so its data cannot be checked.`,
        cure: 'Read its log (journalctl -u gnss2n2k), or stop it first: sudo systemctl stop gnss2n2k',
      }),
    ];
  }
  if (!wasNamed)
    return [ok('port', `To listen to this port: gnss2n2k doctor --receiver ${stablePath ?? path}`)];
  const verdicts = [ok('port', 'The port exists and may be opened.')];
  if (stablePath !== null && !path.startsWith('/dev/serial/')) {
    const problem = `The name ${path} can pass to another adapter after replugging.`;
    verdicts.push(warning('port-name', { problem, cure: `Use ${stablePath}` }));
  }
  return verdicts;
}

export function isFree(port: PortFacts): boolean {
  return portFault(port) === null && port.holders.length === 0;
}

function portFault({ path, exists, isPermitted, group, holders, isConsole }: PortFacts): Fault | null {
  if (!exists) return absentPort(path);
  if (isConsole) return { problem: `${path} is the system's console.`, cure: CONSOLE_CURE };
  if (!isPermitted) return forbiddenPort(path, group);
  const stranger = holders.find(({ name }) => name !== 'gnss2n2k');
  if (stranger === undefined) return null;
  return {
    problem: `${path} is in use by ${stranger.name} (process ${stranger.pid}).`,
    cure: CURES_BY_HOLDER.get(stranger.name) ?? 'Stop that program: two readers each get a part of the data.',
  };
}

import { readFileSync } from 'node:fs';
import { type Fault, orNull } from '../fault.js';

export const BITRATE = 250_000;
export const RESTART_MS = 100;
export const NET_DIRECTORY = '/sys/class/net';

const ARPHRD_CAN = 280;
const IFF_UP = 1;

export type InterfaceState =
  | { readonly kind: 'absent' | 'not-can' | 'down' }
  | {
      readonly kind: 'up';
      /** Changes when the interface is deleted and made again. */
      readonly index: number;
      /** A CAN driver drops the carrier while its controller is bus-off. */
      readonly hasCarrier: boolean;
    };

export function readInterfaceState(name: string): InterfaceState {
  const read = (file: string): number | null =>
    orNull(() => Number(readFileSync(`${NET_DIRECTORY}/${name}/${file}`, 'latin1')));
  const index = read('ifindex');
  const type = read('type');
  const flags = read('flags');
  if (index === null || type === null || flags === null) return { kind: 'absent' };
  if (type !== ARPHRD_CAN) return { kind: 'not-can' };
  return flags & IFF_UP ? { kind: 'up', index, hasCarrier: read('carrier') !== 0 } : { kind: 'down' };
}

/** The commands that set an interface up for NMEA 2000, from any state. */
export function bringUpCommand(name: string, extraSettings = ''): string {
  const link = `sudo ip link set ${name}`;
  return `${link} down && ${link} up type can bitrate ${BITRATE} restart-ms ${RESTART_MS}${extraSettings}`;
}

export function interfaceFault(name: string, kind: 'absent' | 'not-can' | 'down'): Fault {
  switch (kind) {
    case 'absent':
      return {
        problem: `CAN interface ${name} does not exist.`,
        cure: "Plug the adapter in, or add the hat's dtoverlay line to /boot/firmware/config.txt and reboot; `gnss2n2k doctor` lists the interfaces.",
      };
    case 'not-can':
      return {
        problem: `${name} is not a CAN interface.`,
        cure: 'Name one that is; `gnss2n2k doctor` lists them.',
      };
    case 'down':
      return {
        problem: `CAN interface ${name} is down.`,
        cure: `Run: ${name.startsWith('vcan') ? `sudo ip link set ${name} up` : bringUpCommand(name)}`,
      };
  }
}

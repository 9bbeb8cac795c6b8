import { readFileSync } from 'node:fs';
import { type Fault, orNull } from '../fault.js';

export const BITRATE = 250_000;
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

/** The commands that change a controller's settings, which needs the interface down. */
export function reconfigureCommand(name: string, settings: string): string {
  const link = `sudo ip link set ${name}`;
  return `${link} down; ${link} type can ${settings}; ${link} up`;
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
        cure: `Run: sudo ip link set ${name} up${name.startsWith('vcan') ? '' : ` type can bitrate ${BITRATE}`}`,
      };
  }
}

import { readFileSync } from 'node:fs';
import { faultFrom } from '../../health/fault.js';
import { judgeInterfaceState, type UnusableInterface } from '../../health/subjects/can-interface.js';
import { type Fault, orNull } from '../fault.js';

export const NET_DIRECTORY = '/sys/class/net';

const ARPHRD_CAN = 280;
const IFF_UP = 1;

export type InterfaceState =
  | { readonly kind: UnusableInterface }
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

export function interfaceFault(name: string, kind: UnusableInterface): Fault {
  return faultFrom(judgeInterfaceState(name, kind));
}

/** Whether a socket that takes every frame is open on it, as Signal K's and OpenCPN's are. Ours all have filters. */
export function hasOtherReaders(name: string): boolean {
  const receivers = orNull(() => readFileSync('/proc/net/can/rcvlist_all', 'latin1')) ?? '';
  return receivers.split('\n').some((line) => [name, 'any'].includes(line.trim().split(' ')[0]!));
}

import type { CanFrame } from '../../../src/n2k/frame.js';
import type { VirtualBus } from '../../../src/sim/bus.js';

/** A stand-in for a gateway between a bus and the host. It is given a way to write to the host, and gives one back. */
export type FarEnd = (
  bus: VirtualBus,
  toHost: (data: string | Uint8Array) => void,
  now: () => number,
) => (fromHost: Uint8Array) => void;

/** A CAN controller with a transmit buffer, which a frame leaves only once it has been on the wire. */
export function attachController(
  bus: VirtualBus,
  buffers: number,
  onHeard: (frame: CanFrame) => void,
  onSent: (frame: CanFrame) => void = () => {},
) {
  const held: CanFrame[] = [];
  const port = bus.attach(onHeard);
  bus.attach((frame) => {
    if (frame !== held[0]) return;
    held.shift();
    if (held[0]) port.send(held[0]);
    onSent(frame);
  });
  /** False when the buffer is full. */
  return (frame: CanFrame) => {
    if (held.length >= buffers) return false;
    if (held.push(frame) === 1) port.send(frame);
    return true;
  };
}

export function splitLines(end: string, onLine: (line: string) => void) {
  let rest = '';
  return (bytes: Uint8Array) => {
    const lines = (rest + Buffer.from(bytes).toString('latin1')).split(end);
    rest = lines.pop()!;
    lines.forEach((line) => onLine(line));
  };
}

export const hexId = (id: number) => id.toString(16).toUpperCase().padStart(8, '0');

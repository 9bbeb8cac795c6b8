import { fromHex, toHex } from '../bytes.js';
import { attachController, type FarEnd } from './far-end.js';

export interface ActisenseUnit {
  model: number;
  /** Kept through a loss of power. */
  mode: number;
  hasRawMode: boolean;
  /** Whether raw frames come back is not documented. */
  echoes?: boolean;
}

export const ngx1 = (): ActisenseUnit => ({ model: 0x3b, mode: 1, hasRawMode: true });
export const ngt1 = (): ActisenseUnit => ({ model: 0x0e, mode: 1, hasRawMode: false });

/** It takes no frames for this long after a change of mode. */
const DEAF_MS = 1000;

function packet(kind: number, body: number[]) {
  const bytes = [kind, body.length, ...body];
  bytes.push((256 - (bytes.reduce((sum, byte) => sum + byte) % 256)) % 256);
  return fromHex(
    `1002${bytes.map((byte) => (byte === 0x10 ? '1010' : toHex(Uint8Array.of(byte)))).join('')}1003`,
  );
}

const word = (value: number) => [0, 8, 16, 24].map((shift) => (value >>> shift) & 0xff);

export const reportPacket = (command: number, model: number, error = 0, answer: number[] = []) =>
  packet(0xa0, [command, 1, model, 0, ...word(123_456), ...word(error), ...answer]);

/** In its other modes it passes nothing here: tests play a real unit's messages to the host instead. */
export function actisenseGateway(unit: ActisenseUnit): FarEnd {
  return (bus, toHost, now) => {
    let changedMs = -Infinity;
    const isRaw = () => unit.mode === 5 && now() - changedMs >= DEAF_MS;
    // The time counts 100 µs, as bit 29 says.
    const pass = (id: number, data: Uint8Array) =>
      toHost(packet(0x95, [7, 0, ...word(id | (1 << 29)), ...data]));
    const transmit = attachController(
      bus,
      32,
      ({ id, data }) => isRaw() && pass(id, data),
      ({ id, data }) => unit.echoes && pass(id | (1 << 31), data),
    );
    const obey = (bytes: Buffer) => {
      const body = bytes.subarray(2, -1);
      if (bytes[1] !== body.length || bytes.reduce((sum, byte) => sum + byte) % 256 !== 0) return;
      if (bytes[0] === 0x95 && isRaw() && body[5]! >= 0x80)
        transmit({ id: body.readUInt32LE(2) & 0x1fffffff, data: body.subarray(6) });
      if (bytes[0] !== 0xa1 || body[0] !== 0x11) return;
      const isRefused = body[1] === 5 && !unit.hasRawMode;
      if (body.length === 3 && !isRefused) [unit.mode, changedMs] = [body.readUInt16LE(1), now()];
      toHost(reportPacket(0x11, unit.model, isRefused ? -1 : 0, [unit.mode, 0]));
    };
    let rest = '';
    return (bytes) => {
      rest = (rest + toHex(bytes).replace(/../g, '$& ')).replace(
        /10 02 ((?:10 10 |(?!10).. )*)10 03 /g,
        (_, inner: string) => (obey(Buffer.from(fromHex(inner.replaceAll('10 10 ', '10 ')))), ''),
      );
    };
  };
}

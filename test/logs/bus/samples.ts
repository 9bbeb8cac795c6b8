// Logs of the formats that we only read, built here from the formats' rules.
import { type CanFrame, canIdOf, type N2kMessage } from '../../../src/n2k/frame.js';
import { sentence, toHex } from '../../support/bytes.js';

const hex = (value: number, digits: number) => value.toString(16).toUpperCase().padStart(digits, '0');
const doubled = (bytes: Iterable<number>, escape: number) =>
  [...bytes].flatMap((byte) => (byte === escape ? [byte, byte] : [byte]));

export const iKonvertLine = ({ pgn, priority, src, dst, data }: N2kMessage, timeMs: number) =>
  `!PDGY,${pgn},${priority},${src},${dst},${(timeMs / 1000).toFixed(3)},${Buffer.from(data).toString('base64')}\r\n`;

export const pcdinLine = ({ pgn, src, data }: N2kMessage, timeMs: number) =>
  sentence(`PCDIN,${hex(pgn, 6)},${hex(timeMs, 8)},${hex(src, 2)},${toHex(data)}`);

export function ngt1Packet({ pgn, priority, src, dst, data }: N2kMessage, timeMs: number) {
  const header = Buffer.of(0x93, 11 + data.length, priority, 0, 0, 0, dst, src, 0, 0, 0, 0, data.length);
  header.writeUIntLE(pgn, 3, 3);
  header.writeUInt32LE(timeMs, 8);
  const body = [...header, ...data];
  const checksum = -body.reduce((sum, byte) => sum + byte) & 0xff;
  return Buffer.of(0x10, 0x02, ...doubled([...body, checksum], 0x10), 0x10, 0x03);
}

export function eblRecords(message: N2kMessage, timeMs: number) {
  const fileTime = Buffer.alloc(8);
  fileTime.writeBigUInt64LE(BigInt(timeMs - Date.UTC(1601, 0, 1)) * 10_000n);
  return Buffer.of(
    0x1b,
    1,
    3,
    ...doubled(fileTime, 0x1b),
    0x1b,
    0x0a,
    ...doubled(ngt1Packet(message, 0), 0x1b),
  );
}

export function pcapFile(frames: [CanFrame, number][], { linkType = 227, nanoBigEndian = false } = {}) {
  const words = (...values: number[]) => {
    const bytes = Buffer.from(Uint32Array.from(values).buffer);
    return nanoBigEndian ? bytes.swap32() : bytes;
  };
  const records = frames.flatMap(([{ id, data }, timeMs]) => {
    const packet = Buffer.alloc(16);
    packet.writeInt32BE(id | 0x80000000);
    packet[4] = data.length;
    packet.set(data, 8);
    return [words(timeMs / 1000, (timeMs % 1000) * (nanoBigEndian ? 1e6 : 1e3), 16, 16), packet];
  });
  return Buffer.concat([
    words(nanoBigEndian ? 0xa1b23c4d : 0xa1b2c3d4, 0x40002, 0, 0, 65_535, linkType),
    ...records,
  ]);
}

export const asFrame = (message: N2kMessage) => ({ id: canIdOf(message), data: message.data });

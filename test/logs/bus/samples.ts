// Logs of the formats that we only read, built here from the formats' rules.
import { deflateSync } from 'node:zlib';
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

const spaced = (data: Iterable<number>) => [...data].map((byte) => hex(byte, 2)).join(' ');
const le32 = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);

export const trcLine = ({ id, data }: CanFrame, timeMs: number) =>
  `     1)  ${timeMs.toFixed(1)}  Rx     ${hex(id, 8)}  ${data.length}  ${spaced(data)} \r\n`;

export const ascLine = ({ id, data }: CanFrame, timeMs: number) =>
  `   ${(timeMs / 1000).toFixed(6)} 1  ${hex(id, 1)}x   Rx   d ${data.length} ${spaced(data)}\n`;

export const SAVVYCAN_HEADER = 'Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8\n';
export const savvyCanRow = ({ id, data }: CanFrame, timeMs: number) =>
  `${timeMs * 1000},${hex(id, 8)},true,Rx,0,${data.length},${spaced(data).replaceAll(' ', ',')},\n`;

export const PYTHON_CAN_HEADER = 'timestamp,arbitration_id,extended,remote,error,dlc,data\n';
export const pythonCanRow = ({ id, data }: CanFrame, timeMs: number) =>
  `${timeMs / 1000},0x${id.toString(16)},1,0,0,${data.length},${Buffer.from(data).toString('base64')}\n`;

export const GARMIN_HEADER =
  'Sequence #,Timestamp,PGN,Name,Manufacturer,Remote Address,Local Address,Priority,Single Frame,Size,Packet\n';
export const garminRow = ({ pgn, priority, src, dst, data }: N2kMessage, timeMs: number) =>
  `0,${timeMs},${pgn},COG, SOG,Garmin,${src},${dst},${priority},1,${data.length},0x${toHex(data)}\n`;

function openCpnRecord({ pgn, priority, src, dst, data }: N2kMessage) {
  const start = [0x93, 11 + data.length, priority, pgn, pgn >> 8, pgn >> 16, dst, src];
  return Buffer.of(...start, 0xff, 0xff, 0xff, 0xff, data.length, ...data, 0x55);
}
export const openCpnRawLine = (message: N2kMessage) =>
  `$PCDIN,${message.pgn},${toHex(openCpnRecord(message))}\r\n`;
export const OPENCPN_HEADER = 'timestamp,type,id,message\n';
export const openCpnRow = (message: N2kMessage, timeMs: number) =>
  `${new Date(timeMs).toISOString()},NMEA2000,${message.pgn},${toHex(openCpnRecord(message))}\n`;

export const signalKLine = (message: N2kMessage, timeMs: number) =>
  `${1_700_000_000_000 + timeMs};A;${iKonvertLine(message, 0)}`;

export const VOYAGE_HEADER = Buffer.from('\0\0\xff\xff\xff\xffYDVR v04', 'latin1');
/** Of the PGNs that the tests use, the recorder joins these two, and keeps 3 bytes of a request and else 8. */
export function voyageRecord(message: N2kMessage, timeMs: number) {
  const counts = [126208, 129029].includes(message.pgn) ? [0, message.data.length] : [];
  return Buffer.of(
    ...le32(timeMs % 60_000).subarray(0, 2),
    ...le32(canIdOf(message)),
    ...counts,
    ...message.data,
  );
}

export const BLF_HEADER = Buffer.concat([Buffer.from('LOGG'), le32(144), Buffer.alloc(136)]);
function blfObject(type: number, headerBytes: number, rest: Buffer) {
  const size = 16 + rest.length;
  return Buffer.concat([
    Buffer.from('LOBJ'),
    le32(0x10000 + headerBytes, size, type),
    rest,
    Buffer.alloc(size % 4),
  ]);
}
/** Its time counts 10 µs. */
export function blfFrame({ id, data }: CanFrame, timeMs: number) {
  const start = le32(1, 0, timeMs * 100, 0, 1 + data.length * 2 ** 24, id | 0x80000000);
  return blfObject(1, 32, Buffer.concat([start, data], start.length + 8));
}
export const blfContainer = (contents: Buffer) =>
  blfObject(10, 16, Buffer.concat([le32(2, 0, contents.length, 0), deflateSync(contents)]));

/** Big-endian, where the files that Wireshark writes for the other tests are little-endian. */
function pcapngBlock(type: number, words: number[], rest: Buffer = Buffer.alloc(0)) {
  const length = 12 + 4 * words.length + rest.length;
  return Buffer.concat([le32(type, length, ...words).swap32(), rest, le32(length).swap32()]);
}
/** Its interface has option 9, of one byte: times count 10^-3 s. */
export const pcapngHeader = (linkType = 227) =>
  Buffer.concat([
    pcapngBlock(0x0a0d0d0a, [0x1a2b3c4d, 0x10000, -1, -1]),
    pcapngBlock(1, [linkType << 16, 0, 0x90001, 0x03000000, 0]),
  ]);
export const pcapngPacket = (frame: CanFrame, timeMs: number) =>
  pcapngBlock(6, [0, 0, timeMs, 16, 16], pcapFile([[frame, 0]]).subarray(-16));

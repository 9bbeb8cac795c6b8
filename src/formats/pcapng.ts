// A pcapng file of SocketCAN interfaces, as Wireshark saves it. A block is its type, its length, a body and the
// length again. Each section has its own byte order and its own list of interfaces.
import { NEEDS_MORE, type RecordResult, RecordStream, uint16At, uint32At } from './common/record-stream.js';
import type { StreamFormat } from './common/record.js';
import { LINK_TYPE_SOCKETCAN, readCanPacket, wrongLinkType } from './common/socketcan-packet.js';

const SECTION = 0x0a0d0d0a;
const INTERFACE = 1;
const OLD_PACKET = 2;
const SIMPLE_PACKET = 3;
const PACKET = 6;
const BYTE_ORDER_MARK = 0x1a2b3c4d;
const SHORTEST_BLOCK_BYTES = 12;
/** Four times the longest packet that Wireshark captures on any interface. */
const LONGEST_BLOCK_BYTES = 1 << 20;
/** Interface, time (8), captured length, length on the wire. */
const PACKET_HEADER_BYTES = 20;
const MOST_INTERFACES = 1024;
const NAME_OPTION = 2;
const RESOLUTION_OPTION = 9;
const TIME_OFFSET_OPTION = 14;
const LONGEST_NAME_BYTES = 128;

interface Interface {
  readonly isCan: boolean;
  name: string;
  ticksPerSecond: bigint;
  offsetMs: number;
}

class PcapngParser extends RecordStream {
  private littleEndian = true;
  private interfaces: Interface[] = [];
  private hasCanInterface = false;
  private otherLinkType: number | null = null;

  override end(): void {
    super.end();
    if (!this.hasCanInterface && this.otherLinkType !== null)
      throw wrongLinkType('pcapng', this.otherLinkType);
  }

  protected readRecord(bytes: Buffer, at: number): RecordResult {
    if (bytes.length - at < SHORTEST_BLOCK_BYTES) return NEEDS_MORE;
    const type = uint32At(bytes, at, this.littleEndian);
    const littleEndian =
      type === SECTION ? bytes.readUInt32LE(at + 8) === BYTE_ORDER_MARK : this.littleEndian;
    const length = uint32At(bytes, at + 4, littleEndian);
    const isPlausible = length % 4 === 0 && length >= SHORTEST_BLOCK_BYTES && length <= LONGEST_BLOCK_BYTES;
    if (!isPlausible) return 'stray bytes';
    if (bytes.length - at < length) return NEEDS_MORE;
    if (uint32At(bytes, at + length - 4, littleEndian) !== length) return 'stray bytes';
    this.littleEndian = littleEndian;
    const body = bytes.subarray(at + 8, at + length - 4);
    // Other blocks hold statistics, host names and keys, and no traffic.
    if (type === SECTION) this.interfaces = [];
    else if (type === INTERFACE) this.readInterface(body);
    else if (type === PACKET || type === OLD_PACKET) this.readTimedPacket(body, type);
    else if (type === SIMPLE_PACKET) this.readPacket(this.interfaces[0], body.subarray(4), null);
    else if (this.isLost) return 'stray bytes';
    return length;
  }

  private readInterface(body: Buffer): void {
    const { littleEndian, interfaces } = this;
    if (body.length < 8 || interfaces.length === MOST_INTERFACES) return this.sink.skip('impossible value');
    const linkType = uint16At(body, 0, littleEndian);
    const isCan = linkType === LINK_TYPE_SOCKETCAN;
    if (isCan) this.hasCanInterface = true;
    else this.otherLinkType = linkType;
    const added: Interface = {
      isCan,
      name: String(interfaces.length),
      ticksPerSecond: 1_000_000n,
      offsetMs: 0,
    };
    interfaces.push(added);
    for (let at = 8; at + 4 <= body.length;) {
      const code = uint16At(body, at, littleEndian);
      const value = body.subarray(at + 4, at + 4 + uint16At(body, at + 2, littleEndian));
      at += 4 + Math.ceil(value.length / 4) * 4;
      if (code === NAME_OPTION) {
        added.name = value.toString('utf8', 0, LONGEST_NAME_BYTES).replace(/\0+$/, '');
      } else if (code === RESOLUTION_OPTION && value.length === 1) {
        added.ticksPerSecond = (value[0]! & 0x80 ? 2n : 10n) ** BigInt(value[0]! & 0x7f);
      } else if (code === TIME_OFFSET_OPTION && value.length === 8) {
        added.offsetMs = Number(littleEndian ? value.readBigInt64LE() : value.readBigInt64BE()) * 1000;
      }
    }
  }

  private readTimedPacket(body: Buffer, type: number): void {
    const word = (at: number): number => uint32At(body, at, this.littleEndian);
    if (body.length < PACKET_HEADER_BYTES || PACKET_HEADER_BYTES + word(12) > body.length) {
      return this.sink.skip('wrong length');
    }
    this.readPacket(
      this.interfaces[type === PACKET ? word(0) : uint16At(body, 0, this.littleEndian)],
      body.subarray(PACKET_HEADER_BYTES, PACKET_HEADER_BYTES + word(12)),
      (BigInt(word(4)) << 32n) | BigInt(word(8)),
    );
  }

  private readPacket(from: Interface | undefined, packet: Buffer, ticks: bigint | null): void {
    if (from === undefined) return this.sink.skip('impossible value');
    this.sink.setInterface?.(from.name);
    if (!from.isCan) return this.sink.skip('not an NMEA 2000 frame');
    const timeMs =
      ticks === null ? null : Number((ticks * 1_000_000n) / from.ticksPerSecond) / 1000 + from.offsetMs;
    readCanPacket(this.sink, packet, timeMs);
  }
}

export const pcapng: StreamFormat = {
  kind: 'stream',
  positionUnit: 'byte',
  name: 'SocketCAN pcapng',
  recognises(head) {
    if (head.length < SHORTEST_BLOCK_BYTES) return false;
    const start = Buffer.from(head.subarray(0, SHORTEST_BLOCK_BYTES));
    const marks = [start.readUInt32LE(8), start.readUInt32BE(8)];
    return start.readUInt32LE(0) === SECTION && marks.includes(BYTE_ORDER_MARK);
  },
  createParser: (sink) => new PcapngParser(sink),
};

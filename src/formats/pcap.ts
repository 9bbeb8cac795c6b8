// A pcap file of a SocketCAN interface, as tcpdump saves it.
import { NEEDS_MORE, type RecordResult, RecordStream, uint32At } from './common/record-stream.js';
import type { StreamFormat } from './common/record.js';
import {
  CAN_HEADER_BYTES,
  LINK_TYPE_SOCKETCAN,
  readCanPacket,
  wrongLinkType,
} from './common/socketcan-packet.js';

const MICROSECOND_MAGIC = 0xa1b2c3d4;
const NANOSECOND_MAGIC = 0xa1b23c4d;
const FILE_HEADER_BYTES = 24;
const RECORD_HEADER_BYTES = 16;
/** A CAN XL frame is the longest packet there is. */
const LONGEST_PACKET_BYTES = 2060;

class PcapParser extends RecordStream {
  private littleEndian = true;
  private ticksPerMs = 1000;

  protected readRecord(bytes: Buffer, at: number): RecordResult {
    if (this.offset === 0) return this.readFileHeader(bytes);
    if (bytes.length - at < RECORD_HEADER_BYTES) return NEEDS_MORE;
    const seconds = uint32At(bytes, at, this.littleEndian);
    const fractionMs = uint32At(bytes, at + 4, this.littleEndian) / this.ticksPerMs;
    const packetBytes = uint32At(bytes, at + 8, this.littleEndian);
    const wireBytes = uint32At(bytes, at + 12, this.littleEndian);
    const isPlausible =
      fractionMs < 1000 &&
      packetBytes >= CAN_HEADER_BYTES &&
      packetBytes <= wireBytes &&
      wireBytes <= LONGEST_PACKET_BYTES;
    if (!isPlausible) return 'stray bytes';
    const end = at + RECORD_HEADER_BYTES + packetBytes;
    if (bytes.length < end) return NEEDS_MORE;
    readCanPacket(this.sink, bytes.subarray(at + RECORD_HEADER_BYTES, end), seconds * 1000 + fractionMs);
    return end - at;
  }

  private readFileHeader(bytes: Buffer): RecordResult {
    if (bytes.length < FILE_HEADER_BYTES) return NEEDS_MORE;
    this.littleEndian = bytes[0] !== MICROSECOND_MAGIC >>> 24;
    this.ticksPerMs = uint32At(bytes, 0, this.littleEndian) === NANOSECOND_MAGIC ? 1e6 : 1000;
    const linkType = uint32At(bytes, 20, this.littleEndian);
    if (linkType !== LINK_TYPE_SOCKETCAN) throw wrongLinkType('pcap', linkType);
    return FILE_HEADER_BYTES;
  }
}

export const pcap: StreamFormat = {
  kind: 'stream',
  positionUnit: 'byte',
  name: 'SocketCAN pcap',
  recognises(head) {
    if (head.length < FILE_HEADER_BYTES) return false;
    const start = Buffer.from(head.subarray(0, 4));
    const magics = [start.readUInt32BE(), start.readUInt32LE()];
    return magics.includes(MICROSECOND_MAGIC) || magics.includes(NANOSECOND_MAGIC);
  },
  createParser: (sink) => new PcapParser(sink),
};

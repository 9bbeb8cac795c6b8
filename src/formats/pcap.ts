// A pcap file of a SocketCAN interface, as tcpdump and Wireshark save it.
import { UserError } from '../support/errors.js';
import { FRAME_BYTES } from '../n2k/frame.js';
import { type StreamFormat, type LocatedSink, type ChunkParser, HIGHEST_CAN_ID } from './common/record.js';

const MICROSECOND_MAGIC = 0xa1b2c3d4;
const NANOSECOND_MAGIC = 0xa1b23c4d;
const PCAPNG_MAGIC = 0x0a0d0d0a;
const PCAPNG_BYTE_ORDER_MARKS = [0x1a2b3c4d, 0x4d3c2b1a];
const FILE_HEADER_BYTES = 24;
const RECORD_HEADER_BYTES = 16;
const LINK_TYPE_SOCKETCAN = 227;
/** Identifier (big-endian in every file), length, and three bytes of flags. */
const CAN_HEADER_BYTES = 8;
/** A CAN XL frame is the longest packet there is. */
const LONGEST_PACKET_BYTES = 2060;
/** Of the identifier's extended, remote and error flags, only the first is set. */
const EXTENDED_DATA_FRAME = 0b100;

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

class PcapParser implements ChunkParser {
  private pending: Uint8Array = new Uint8Array();
  private offset = 0;
  private littleEndian = true;
  private ticksPerMs = 1000;
  private isLost = false;

  constructor(private readonly sink: LocatedSink) {}

  push(chunk: Uint8Array): void {
    const bytes = Buffer.concat([this.pending, chunk]);
    const view = viewOf(bytes);
    let at = 0;
    for (let used = -1; used !== 0; at += used, this.offset += used) {
      used = this.offset === 0 ? this.readFileHeader(view) : this.readRecord(view, at);
    }
    this.pending = bytes.subarray(at);
  }

  end(): void {
    if (this.pending.length === 0) return;
    this.sink.locate(this.offset);
    this.sink.skip('cut record');
  }

  /** Like `readRecord`, returns the bytes used: none when more must arrive first. */
  private readFileHeader(view: DataView): number {
    if (view.byteLength < FILE_HEADER_BYTES) return 0;
    if (view.getUint32(0) === PCAPNG_MAGIC) {
      throw new UserError('This is a pcapng file. Save it as pcap first: editcap -F pcap IN OUT');
    }
    this.littleEndian = view.getUint8(0) !== MICROSECOND_MAGIC >>> 24;
    this.ticksPerMs = view.getUint32(0, this.littleEndian) === NANOSECOND_MAGIC ? 1e6 : 1000;
    const linkType = view.getUint32(20, this.littleEndian);
    if (linkType !== LINK_TYPE_SOCKETCAN) {
      throw new UserError(
        `This pcap file has link type ${linkType}, not SocketCAN (${LINK_TYPE_SOCKETCAN}). ` +
          'Capture on the CAN interface itself: tcpdump -i can0 -w FILE',
      );
    }
    return FILE_HEADER_BYTES;
  }

  private readRecord(view: DataView, at: number): number {
    if (view.byteLength - at < RECORD_HEADER_BYTES) return 0;
    const seconds = view.getUint32(at, this.littleEndian);
    const fractionMs = view.getUint32(at + 4, this.littleEndian) / this.ticksPerMs;
    const packetBytes = view.getUint32(at + 8, this.littleEndian);
    const wireBytes = view.getUint32(at + 12, this.littleEndian);
    const isPlausible =
      fractionMs < 1000 &&
      packetBytes >= CAN_HEADER_BYTES &&
      packetBytes <= wireBytes &&
      wireBytes <= LONGEST_PACKET_BYTES;
    if (!isPlausible) return this.skipByte();
    if (view.byteLength - at < RECORD_HEADER_BYTES + packetBytes) return 0;
    this.isLost = false;
    this.sink.locate(this.offset);
    this.readPacket(view, at + RECORD_HEADER_BYTES, packetBytes, seconds * 1000 + fractionMs);
    return RECORD_HEADER_BYTES + packetBytes;
  }

  /** Records have no mark, so after damage the next one is sought byte by byte. */
  private skipByte(): number {
    if (!this.isLost) {
      this.sink.locate(this.offset);
      this.sink.skip('stray bytes');
    }
    this.isLost = true;
    return 1;
  }

  private readPacket(view: DataView, at: number, packetBytes: number, timeMs: number): void {
    const word = view.getUint32(at);
    const length = view.getUint8(at + 4);
    if (word >>> 29 !== EXTENDED_DATA_FRAME || packetBytes > CAN_HEADER_BYTES + FRAME_BYTES) {
      return this.sink.skip('not an NMEA 2000 frame');
    }
    if (CAN_HEADER_BYTES + length > packetBytes) return this.sink.skip('wrong length');
    const data = new Uint8Array(length);
    for (let index = 0; index < length; index++) data[index] = view.getUint8(at + CAN_HEADER_BYTES + index);
    this.sink.frame({ id: word & HIGHEST_CAN_ID, data }, timeMs);
  }
}

export const pcap: StreamFormat = {
  kind: 'stream',
  positionUnit: 'byte',
  name: 'SocketCAN pcap',
  recognises(head) {
    if (head.length < FILE_HEADER_BYTES) return false;
    const view = viewOf(head);
    const magics = [view.getUint32(0), view.getUint32(0, true)];
    if (magics.includes(PCAPNG_MAGIC)) return PCAPNG_BYTE_ORDER_MARKS.includes(view.getUint32(8));
    return magics.includes(MICROSECOND_MAGIC) || magics.includes(NANOSECOND_MAGIC);
  },
  createParser: (sink) => new PcapParser(sink),
};

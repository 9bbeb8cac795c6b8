// The Actisense NGT-1's serial stream: DLE STX, command, length, body, checksum, DLE ETX. A DLE inside is doubled.
import type { StreamFormat, LocatedSink, ChunkParser } from './common/record.js';
import { WrappingClock } from './common/wrapping-clock.js';

const DLE = 0x10;
const STX = 0x02;
const ETX = 0x03;
const MESSAGE_RECEIVED = 0x93;
/** Command, length, priority, PGN (3), destination, source, timer (4), payload length. */
const PAYLOAD_AT = 13;
/** Command, length and checksum. */
const ENVELOPE_BYTES = 3;

export class Ngt1Parser implements ChunkParser {
  /** The time to give to messages in place of the gateway's timer. */
  timeMs: number | null = null;
  private readonly packet = Buffer.alloc(0xff + ENVELOPE_BYTES);
  private readonly clock = new WrappingClock(2 ** 32);
  private state: 'between' | 'stray' | 'inside' = 'between';
  private afterDle = false;
  private length = 0;
  private startOffset = 0;
  private offset = 0;

  constructor(private readonly sink: LocatedSink) {}

  push(chunk: Uint8Array): void {
    for (const byte of chunk) this.pushByte(byte, this.offset++);
  }

  pushByte(byte: number, offset: number): void {
    const isEscaped = this.afterDle;
    // Between packets nothing is doubled, so the last of several DLEs may begin one.
    this.afterDle = byte === DLE && (!isEscaped || this.state !== 'inside');
    if (this.afterDle) return;
    if (isEscaped && byte === STX) {
      this.end();
      this.state = 'inside';
      this.length = 0;
      this.startOffset = offset - 1;
    } else if (this.state === 'between') {
      this.state = 'stray';
      this.sink.locate(offset);
      this.sink.skip('stray bytes');
    } else if (this.state === 'inside') {
      this.pushPacketByte(byte, isEscaped);
    }
  }

  end(): void {
    if (this.state !== 'inside') return;
    this.state = 'stray';
    this.sink.locate(this.startOffset);
    this.sink.skip('cut record');
  }

  private pushPacketByte(byte: number, isEscaped: boolean): void {
    if (isEscaped && byte === ETX) {
      this.state = 'between';
      this.sink.locate(this.startOffset);
      this.readPacket(this.packet.subarray(0, this.length));
    } else if ((isEscaped && byte !== DLE) || this.length === this.packet.length) {
      this.end();
    } else {
      this.packet[this.length++] = byte;
    }
  }

  private readPacket(packet: Buffer): void {
    const { sink } = this;
    if (packet[1] !== packet.length - ENVELOPE_BYTES) return sink.skip('wrong length');
    if (packet.reduce((sum, byte) => sum + byte, 0) % 256 !== 0) return sink.skip('wrong checksum');
    if (packet[0] !== MESSAGE_RECEIVED) return sink.skip('gateway status');
    if (packet[PAYLOAD_AT - 1] !== packet.length - PAYLOAD_AT - 1) return sink.skip('wrong length');
    const data = new Uint8Array(packet.subarray(PAYLOAD_AT, -1));
    sink.message(
      { priority: packet[2]!, pgn: packet.readUIntLE(3, 3), dst: packet[6]!, src: packet[7]!, data },
      this.timeMs ?? this.clock.unwrap(packet.readUInt32LE(8)),
    );
  }
}

export const ngt1: StreamFormat = {
  kind: 'stream',
  positionUnit: 'byte',
  name: 'Actisense NGT-1',
  recognises(head) {
    if (!head.includes(DLE)) return false;
    let found = false;
    const note = (): boolean => (found = true);
    const ignore = (): void => {};
    new Ngt1Parser({ message: note, frame: ignore, locate: ignore, skip: ignore }).push(head);
    return found;
  },
  createParser: (sink) => new Ngt1Parser(sink),
};

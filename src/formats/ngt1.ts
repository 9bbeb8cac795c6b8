// The serial stream of Actisense's NGT-1 and NGX-1: DLE STX, kind, length, body, checksum, DLE ETX.
// A DLE inside is doubled.
import { type CanFrame, FRAME_BYTES } from '../n2k/frame.js';
import { type ChunkParser, HIGHEST_CAN_ID, type LocatedSink, type StreamFormat } from './common/record.js';
import { WrappingClock } from './common/wrapping-clock.js';

const DLE = 0x10;
const STX = 0x02;
const ETX = 0x03;
const MESSAGE_RECEIVED = 0x93;
const RAW_FRAME = 0x95;
const REPORT = 0xa0;
const COMMAND = 0xa1;
/** Kind, length, priority, PGN (3), destination, source, timer (4), payload length. */
const PAYLOAD_AT = 13;
/** Kind, length and checksum. */
const ENVELOPE_BYTES = 3;
/** Time (2), identifier (4). */
const RAW_HEADER_BYTES = 6;
const TOWARDS_BUS = 0x8000_0000;
/** Command, part, model (2), serial number (4), error (4). */
const REPORT_HEADER_BYTES = 12;

/** The gateway's answer to a command, or news of its own. */
export interface GatewayReport {
  readonly command: number;
  readonly model: number;
  readonly serialNumber: number;
  readonly isError: boolean;
  readonly answer: Uint8Array;
}

/** What only a live gateway's link wants. To a log, these packets are the gateway's status. */
export interface GatewaySink {
  report(report: GatewayReport): void;
  /** A frame from the bus, in the raw mode of an NGX-1. */
  rawFrame(frame: CanFrame): void;
}

function packetOf(kind: number, body: Iterable<number>): Uint8Array {
  const bytes = [kind, 0, ...body];
  bytes[1] = bytes.length - 2;
  bytes.push(-bytes.reduce((sum, byte) => sum + byte) & 0xff);
  return Uint8Array.of(DLE, STX, ...bytes.flatMap((byte) => (byte === DLE ? [DLE, DLE] : byte)), DLE, ETX);
}

export function commandPacket(command: number, ...argumentBytes: number[]): Uint8Array {
  return packetOf(COMMAND, [command, ...argumentBytes]);
}

export function rawFramePacket({ id, data }: CanFrame): Uint8Array {
  const header = Buffer.alloc(RAW_HEADER_BYTES);
  header.writeUInt32LE(TOWARDS_BUS + id, 2);
  return packetOf(RAW_FRAME, [...header, ...data]);
}

function readGatewayPacket(kind: number, body: Buffer, sink: GatewaySink): void {
  if (kind === REPORT && body.length >= REPORT_HEADER_BYTES) {
    sink.report({
      command: body[0]!,
      model: body.readUInt16LE(2),
      serialNumber: body.readUInt32LE(4),
      isError: body.readInt32LE(8) !== 0,
      answer: new Uint8Array(body.subarray(REPORT_HEADER_BYTES)),
    });
  } else if (kind === RAW_FRAME && body.length >= RAW_HEADER_BYTES) {
    const word = body.readUInt32LE(2);
    const data = new Uint8Array(body.subarray(RAW_HEADER_BYTES));
    if (word < TOWARDS_BUS && data.length <= FRAME_BYTES) sink.rawFrame({ id: word & HIGHEST_CAN_ID, data });
  }
}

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

  constructor(
    private readonly sink: LocatedSink,
    private readonly gateway?: GatewaySink,
  ) {}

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
    if (packet[0] !== MESSAGE_RECEIVED) {
      if (this.gateway === undefined) return sink.skip('gateway status');
      return readGatewayPacket(packet[0]!, packet.subarray(2, -1), this.gateway);
    }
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

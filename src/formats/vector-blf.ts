// Vector's binary logging format: a file header, then objects that begin with `LOBJ`. The objects of the traffic
// form one stream, which is cut at any byte into containers, and those are usually compressed.
import { FRAME_BYTES } from '../n2k/frame.js';
import { hasTextAt } from '../support/ascii.js';
import { bytesAt, NEEDS_MORE, type RecordResult, RecordStream } from './common/record-stream.js';
import { HIGHEST_CAN_ID, type LocatedSink, type StreamFormat } from './common/record.js';

/** Undoes zlib, as far as the bytes go. Null if they are damaged or give more than `mostBytes`. */
export type Inflate = (bytes: Uint8Array, mostBytes: number) => Uint8Array | null;

const START_TIME_AT = 40;
const SHORTEST_FILE_HEADER_BYTES = 72;
const LONGEST_FILE_HEADER_BYTES = 4096;
/** Mark, header size, header version, object size, type. */
const BASE_HEADER_BYTES = 16;
/** Of a container, and the least of an object with a time. */
const HEADER_BYTES = 32;
/** Vector's containers hold 128 KiB. */
const LONGEST_OBJECT_BYTES = 8 << 20;
const CONTAINER = 10;
const CAN_MESSAGES = [1, 86];
const CAN_FD_MESSAGE = 100;
const CAN_FD_MESSAGE_64 = 101;
const CAN_ERRORS = [2, 73, 104];
const STORED = 0;
const TEN_MICROSECONDS = 1;
const REMOTE_FLAG = 0x80;

interface FoundFrame {
  readonly channel: number;
  readonly id: number;
  readonly length: number;
  readonly dataAt: number;
  readonly isClassicData: boolean;
}

/** An adapter that can do CAN FD logs ordinary frames in the objects for that, too. */
function frameOf(type: number, body: Buffer): FoundFrame | null {
  if (body.length < 16) return null;
  const id = body.readUInt32LE(4);
  if (type === CAN_FD_MESSAGE_64) {
    const isRemoteOrFd = (body.readUInt32LE(12) & 0x1010) !== 0;
    return { channel: body[0]!, id, length: body[2]!, dataAt: 40, isClassicData: !isRemoteOrFd };
  }
  const channel = body.readUInt16LE(0);
  const isData = (body[2]! & REMOTE_FLAG) === 0;
  return type === CAN_FD_MESSAGE
    ? { channel, id, length: body[14]!, dataAt: 20, isClassicData: isData && (body[13]! & 1) === 0 }
    : { channel, id, length: Math.min(body[3]!, FRAME_BYTES), dataAt: 8, isClassicData: isData };
}

class ObjectStream extends RecordStream {
  startMs = 0;

  protected readRecord(bytes: Buffer, at: number, isEnd: boolean): RecordResult {
    // Padding between objects.
    if (bytes[at] === 0 && !this.isLost) return 1;
    if (bytes.length - at < BASE_HEADER_BYTES) return NEEDS_MORE;
    const size = bytes.readUInt32LE(at + 8);
    if (!hasTextAt(bytes, at, 'LOBJ') || size < BASE_HEADER_BYTES) return 'stray bytes';
    if (size > LONGEST_OBJECT_BYTES) return 'wrong length';
    const isCut = bytes.length - at < size;
    if (isCut && !isEnd) return NEEDS_MORE;
    return this.readObject(bytes.readUInt32LE(at + 12), bytes.subarray(at, at + size), isCut);
  }

  protected readObject(type: number, object: Buffer, isCut: boolean): RecordResult {
    if (isCut) return 'cut record';
    if (CAN_MESSAGES.includes(type) || type === CAN_FD_MESSAGE || type === CAN_FD_MESSAGE_64) {
      this.readFrame(type, object);
    } else {
      this.sink.skip(CAN_ERRORS.includes(type) ? 'not an NMEA 2000 frame' : 'gateway status');
    }
    return object.length;
  }

  private readFrame(type: number, object: Buffer): void {
    const { sink } = this;
    const headerBytes = object.readUInt16LE(4);
    const body = object.subarray(headerBytes);
    const frame = headerBytes < HEADER_BYTES ? null : frameOf(type, body);
    if (frame === null) return sink.skip('wrong length');
    const { channel, id, length, dataAt, isClassicData } = frame;
    sink.setInterface?.(String(channel));
    const isExtended = id >>> 31 === 1;
    if (!isClassicData || !isExtended) return sink.skip('not an NMEA 2000 frame');
    if (length > FRAME_BYTES || dataAt + length > body.length) return sink.skip('wrong length');
    const ticksPerMs = object.readUInt32LE(16) === TEN_MICROSECONDS ? 100 : 1e6;
    const timeMs = this.startMs + Number(object.readBigUInt64LE(24)) / ticksPerMs;
    sink.frame({ id: id & HIGHEST_CAN_ID, data: bytesAt(body, dataAt, length) }, timeMs);
  }
}

class BlfParser extends ObjectStream {
  private readonly contents: ObjectStream;

  constructor(
    sink: LocatedSink,
    private readonly inflate: Inflate,
  ) {
    super(sink);
    // What lies in a container has the container's place in the file.
    this.contents = new ObjectStream({ ...sink, locate: () => sink.locate(this.offset) });
  }

  override end(): void {
    super.end();
    this.contents.end();
  }

  protected override readRecord(bytes: Buffer, at: number, isEnd: boolean): RecordResult {
    if (this.offset > 0) return super.readRecord(bytes, at, isEnd);
    if (bytes.length < SHORTEST_FILE_HEADER_BYTES) return NEEDS_MORE;
    const headerBytes = bytes.readUInt32LE(4);
    if (headerBytes < SHORTEST_FILE_HEADER_BYTES || headerBytes > LONGEST_FILE_HEADER_BYTES)
      return 'wrong length';
    if (bytes.length < headerBytes) return NEEDS_MORE;
    // A Windows SYSTEMTIME, whose third part is the weekday. It is all zeros in a file that was never closed.
    const part = (index: number): number => bytes.readUInt16LE(START_TIME_AT + 2 * index);
    const startMs = Date.UTC(part(0), part(1) - 1, part(3), part(4), part(5), part(6), part(7));
    this.startMs = this.contents.startMs = part(0) < 1970 ? 0 : startMs;
    return headerBytes;
  }

  protected override readObject(type: number, object: Buffer, isCut: boolean): RecordResult {
    if (type !== CONTAINER) return super.readObject(type, object, isCut);
    if (object.length < HEADER_BYTES) return 'cut record';
    const stored = object.subarray(HEADER_BYTES);
    const contents = object.readUInt16LE(16) === STORED ? stored : this.inflate(stored, LONGEST_OBJECT_BYTES);
    // An object that was under way must not go on in a container that does not follow it.
    if (contents === null || this.isLost) this.contents.end();
    if (contents === null) return 'wrong checksum';
    this.contents.push(contents);
    if (isCut) this.sink.skip('cut record');
    return object.length;
  }
}

export function vectorBlf(inflate: Inflate): StreamFormat {
  return {
    kind: 'stream',
    positionUnit: 'byte',
    name: 'Vector BLF',
    // The header's size follows the mark, and its upper bytes are zeros, as in no text.
    recognises: (head) => hasTextAt(head, 0, 'LOGG') && hasTextAt(head, 6, '\0\0'),
    createParser: (sink) => new BlfParser(sink, inflate),
  };
}

import type { ChunkParser, LocatedSink, SkipCause } from './record.js';

/** The bytes that a record took, or why none begins here. */
export type RecordResult = number | SkipCause | typeof NEEDS_MORE;
export const NEEDS_MORE = null;

/** Reads binary records that follow one another. After damage, the next one is sought byte by byte. */
export abstract class RecordStream implements ChunkParser {
  /** Whether the bytes before this place were no record. One stretch of them is reported once. */
  protected isLost = false;
  /** Of the record being read. */
  protected offset = 0;
  private pending = Buffer.alloc(0);

  constructor(protected readonly sink: LocatedSink) {}

  /** Must ask for more only up to a fixed size, since the bytes are held meanwhile. `isEnd`: no more will come. */
  protected abstract readRecord(bytes: Buffer, at: number, isEnd: boolean): RecordResult;

  push(chunk: Uint8Array): void {
    this.readAll(Buffer.concat([this.pending, chunk]), false);
  }

  end(): void {
    this.readAll(this.pending, true);
  }

  private readAll(bytes: Buffer<ArrayBuffer>, isEnd: boolean): void {
    let at = 0;
    while (at < bytes.length) {
      this.sink.locate(this.offset);
      const result = this.readRecord(bytes, at, isEnd);
      if (result === NEEDS_MORE && !isEnd) break;
      const isRecord = typeof result === 'number';
      if (!isRecord && !this.isLost) this.sink.skip(result ?? 'cut record');
      this.isLost = !isRecord;
      at += isRecord ? result : 1;
      this.offset += isRecord ? result : 1;
    }
    this.pending = bytes.subarray(at);
  }
}

export function uint16At(bytes: Buffer, at: number, littleEndian: boolean): number {
  return littleEndian ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);
}

export function uint32At(bytes: Buffer, at: number, littleEndian: boolean): number {
  return littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
}

/** A copy, which does not keep the whole chunk alive. */
export function bytesAt(bytes: Buffer, at: number, length: number): Uint8Array {
  const data = new Uint8Array(length);
  for (let index = 0; index < length; index++) data[index] = bytes[at + index]!;
  return data;
}

// Actisense EBL: an NGT-1 stream with the logger's own records set in it as ESC SOH, type, body, ESC LF.
// Any other ESC is doubled.
import { ESC, LF } from '../support/ascii.js';
import type { StreamFormat, LocatedSink, ChunkParser } from './common/record.js';
import { Ngt1Parser } from './ngt1.js';

const SOH = 0x01;
const VERSION_RECORD = 0x01;
const TIME_RECORD = 0x03;
const TIME_RECORD_BYTES = 9;
/** Beyond this, the record's end has been lost. */
const LONGEST_RECORD_BYTES = 512;
/** A Windows file time counts 100 ns from 1601. */
const FILE_TIME_AT_1970 = 116_444_736_000_000_000n;

class EblParser implements ChunkParser {
  private readonly stream: Ngt1Parser;
  private readonly record = Buffer.alloc(LONGEST_RECORD_BYTES);
  /** Null between records. */
  private recordLength: number | null = null;
  private afterEsc = false;
  private offset = 0;

  constructor(private readonly sink: LocatedSink) {
    this.stream = new Ngt1Parser(sink);
  }

  push(chunk: Uint8Array): void {
    for (const byte of chunk) {
      const isEscaped = this.afterEsc;
      this.afterEsc = byte === ESC && !isEscaped;
      if (!this.afterEsc) this.pushByte(byte, isEscaped);
      this.offset++;
    }
  }

  end(): void {
    this.stream.end();
    this.abandonRecord();
  }

  private pushByte(byte: number, isEscaped: boolean): void {
    if (isEscaped && byte === SOH) {
      this.abandonRecord();
      this.recordLength = 0;
    } else if (this.recordLength === null) {
      this.stream.pushByte(byte, this.offset);
    } else if (isEscaped && byte === LF) {
      this.readRecord(this.recordLength);
      this.recordLength = null;
    } else if (this.recordLength === LONGEST_RECORD_BYTES) {
      this.abandonRecord();
    } else {
      this.record[this.recordLength++] = byte;
    }
  }

  private abandonRecord(): void {
    if (this.recordLength === null) return;
    this.sink.locate(this.offset - this.recordLength - 2);
    this.sink.skip('cut record');
    this.recordLength = null;
  }

  private readRecord(length: number): void {
    const [type] = this.record;
    if (type === TIME_RECORD && length === TIME_RECORD_BYTES) {
      this.stream.timeMs = Number((this.record.readBigUInt64LE(1) - FILE_TIME_AT_1970) / 10n) / 1000;
    } else if (type !== VERSION_RECORD) {
      this.sink.locate(this.offset - length - 3);
      this.sink.skip('unknown record');
    }
  }
}

export const ebl: StreamFormat = {
  kind: 'stream',
  positionUnit: 'byte',
  name: 'Actisense EBL',
  recognises(head) {
    const bytes = Buffer.from(head);
    const at = bytes.indexOf(Uint8Array.of(ESC, SOH, TIME_RECORD));
    const recordBytes = bytes.indexOf(Uint8Array.of(ESC, LF), at) - at - 2;
    return at >= 0 && recordBytes >= TIME_RECORD_BYTES && recordBytes < 2 * TIME_RECORD_BYTES;
  },
  createParser: (sink) => new EblParser(sink),
};

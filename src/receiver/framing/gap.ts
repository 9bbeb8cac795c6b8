import {
  asciiText,
  DELETE,
  DOT,
  ESC,
  hexDigit,
  isCapital,
  isDigit,
  SPACE,
  STAR,
  TAB,
} from '../../support/ascii.js';
import type { Discard, DiscardCause } from './discard.js';
import { LONGEST_BLOCK_BYTES } from './limits.js';

const END_OF_FILE_MARK = 0x1a;
/** Endless noise is reported in pieces, each with room for a whole damaged frame. */
const LONGEST_GAP_BYTES = 2 * LONGEST_BLOCK_BYTES;
/** Room for a logger's time and a tag block. */
const LONGEST_PREFIX_BYTES = 96;

/** Gathers the bytes between two messages into one discard, and tells text from damage. */
export class Gap {
  private offset = 0;
  private line = 0;
  private length = 0;
  private cause: DiscardCause | null = null;
  private detail: string | null = null;
  private binary = false;
  private blank = true;
  private onlyFields = true;
  /** Bytes above 127 that break the rules of UTF-8. */
  private strayBytes = 0;
  private continuationsDue = 0;
  private lastThreeBytes = 0;
  private readonly head = new Uint8Array(LONGEST_PREFIX_BYTES);

  constructor(private readonly report: (discard: Discard) => void) {}

  /** Starts a discard of a known cause. The rest of its line joins it, or all up to the next message if binary. */
  begin(discard: Discard, binary: boolean): void {
    this.close();
    this.offset = discard.offset;
    this.line = discard.line;
    this.length = discard.length;
    this.cause = discard.cause;
    this.detail = discard.detail;
    this.binary = binary;
  }

  add(byte: number, offset: number, line: number): void {
    if (this.length === 0) {
      this.offset = offset;
      this.line = line;
    }
    if (this.length < LONGEST_PREFIX_BYTES) this.head[this.length] = byte;
    this.onlyFields &&= isCapital(byte) || isDigit(byte) || (byte >= STAR && byte <= DOT);
    if (byte !== SPACE && byte !== TAB) this.inspect(byte);
    if (++this.length >= LONGEST_GAP_BYTES) this.close();
  }

  /** The text on this line so far, if it is short and no damage. */
  prefix(): string | null {
    const isPrefix =
      this.length > 0 && this.length <= LONGEST_PREFIX_BYTES && this.cause === null && !this.binary;
    return isPrefix ? asciiText(this.head, 0, this.length) : null;
  }

  isBinary(): boolean {
    return this.binary;
  }

  /** A line end closes text, but is only one more byte of binary data. */
  endLine(): void {
    if (this.length === 0) return;
    // Fields before the stream's first line end are the tail of a sentence, even with no checksum to show it.
    if (this.offset === 0 && this.onlyFields && !this.blank) this.cause ??= 'cut';
    if (!this.binary || ++this.length >= LONGEST_GAP_BYTES) this.close();
  }

  close(): void {
    if (this.length === 0) return;
    const { offset, line, length, detail } = this;
    const cause = this.cause ?? (this.blank ? null : this.guessCause());
    this.length = this.strayBytes = this.continuationsDue = this.lastThreeBytes = 0;
    this.cause = this.detail = null;
    this.binary = false;
    this.blank = this.onlyFields = true;
    if (cause !== null) this.report({ cause, offset, line, length, detail });
  }

  private inspect(byte: number): void {
    this.blank = false;
    this.lastThreeBytes = ((this.lastThreeBytes << 8) | byte) & 0xffffff;
    if (byte === DELETE || (byte < SPACE && byte !== ESC && byte !== END_OF_FILE_MARK)) this.binary = true;
    if ((byte & 0xc0) === 0x80) {
      if (this.continuationsDue > 0) this.continuationsDue--;
      else this.strayBytes++;
      return;
    }
    if (this.continuationsDue > 0) this.strayBytes++;
    this.continuationsDue = byte >= 0xf0 ? 3 : byte >= 0xe0 ? 2 : byte >= 0xc0 ? 1 : 0;
  }

  private guessCause(): DiscardCause {
    // A few stray bytes are accents in a Windows code page.
    const strayBytes = this.strayBytes + Math.min(1, this.continuationsDue);
    if (this.binary || strayBytes * 5 > this.length) return 'noise';
    const tail = this.lastThreeBytes;
    const endsInChecksum = tail >> 16 === STAR && (hexDigit((tail >> 8) & 0xff) | hexDigit(tail & 0xff)) >= 0;
    return endsInChecksum ? 'cut' : 'text';
  }
}

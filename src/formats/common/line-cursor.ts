import {
  asciiText,
  COLON,
  DOT,
  HASH,
  hexDigit,
  LOWER_CASE,
  MINUS,
  PLUS,
  SPACE,
  TAB,
  ZERO,
} from '../../support/ascii.js';
import { MAX_TRANSPORT_BYTES } from '../../n2k/transport.js';
import { MS_PER_DAY } from '../../support/units.js';

/** As seconds this would be the year 5138, so a larger plain number counts milliseconds. */
export const MOST_UNIX_SECONDS = 1e11;

const END = -1;
const HEX_VALUES = Int8Array.from({ length: 256 }, (_, code) => hexDigit(code));
const hexScratch = new Uint8Array(MAX_TRANSPORT_BYTES + 1);

let lastDateKey = NaN;
let lastDateMs = NaN;

function midnightMs(year: number, month: number, day: number): number {
  const key = year * 10_000 + month * 100 + day;
  if (key !== lastDateKey) {
    const date = new Date(Date.UTC(year, month - 1, day));
    const exists = year >= 1970 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
    lastDateKey = key;
    lastDateMs = exists ? date.getTime() : NaN;
  }
  return lastDateMs;
}

/** Reads the parts of one line in place. A number that is absent or impossible is NaN, which fails every range test. */
export class LineCursor {
  bytes: Uint8Array = hexScratch;
  at = 0;
  end = 0;

  static over(text: string): LineCursor {
    const bytes = Buffer.from(text.trim(), 'latin1');
    return new LineCursor().moveTo(bytes, 0, bytes.length);
  }

  moveTo(bytes: Uint8Array, start: number, end: number): this {
    this.bytes = bytes;
    this.at = start;
    this.end = end;
    return this;
  }

  peek(ahead: number = 0): number {
    return this.at + ahead < this.end ? this.bytes[this.at + ahead]! : END;
  }

  take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  /** Takes a letter in either case. */
  takeLetter(upperCase: number): boolean {
    return this.take(upperCase) || this.take(upperCase | LOWER_CASE);
  }

  takeText(text: string): boolean {
    for (let index = 0; index < text.length; index++) {
      if (this.peek(index) !== text.charCodeAt(index)) return false;
    }
    this.at += text.length;
    return true;
  }

  /** Takes a separator and any spaces around it. */
  takeSeparator(code: number): boolean {
    const found = this.take(code) || (this.skipSpaces() && this.take(code));
    this.skipSpaces();
    return found;
  }

  skipSpaces(): boolean {
    const start = this.at;
    for (let byte = this.peek(); byte === SPACE || byte === TAB; byte = this.peek()) this.at++;
    return this.at > start;
  }

  skipWord(): void {
    while (this.peek() > SPACE) this.at++;
    this.skipSpaces();
  }

  /** Takes a word and the spaces after it. No string is made when it is the `likely` one. */
  word(likely: string): string {
    const start = this.at;
    const isLikely = this.takeText(likely) && this.peek() <= SPACE;
    while (this.peek() > SPACE) this.at++;
    const word = isLikely ? likely : asciiText(this.bytes, start, this.at);
    this.skipSpaces();
    return word;
  }

  /** Whether only spaces and a comment are left. */
  finished(): boolean {
    this.skipSpaces();
    return this.at >= this.end || this.peek() === HASH;
  }

  /** The rest of the line, which stays unread. */
  text(encoding: 'latin1' | 'utf8' = 'latin1'): string {
    const { buffer, byteOffset } = this.bytes;
    return Buffer.from(buffer, byteOffset + this.at, this.end - this.at).toString(encoding);
  }

  integer(mostDigits: number = 20): number {
    const { bytes, at: start } = this;
    const end = Math.min(this.end, start + mostDigits);
    let value = 0;
    let at = start;
    for (; at < end; at++) {
      const digit = bytes[at]! - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    this.at = at;
    return at > start ? value : NaN;
  }

  /** Exactly this many decimal digits. */
  digits(count: number): number {
    const start = this.at;
    const value = this.integer(count);
    return this.at - start === count ? value : NaN;
  }

  /** Exactly this many hex digits. */
  hex(count: number): number {
    if (this.at + count > this.end) return NaN;
    let value = 0;
    for (let index = 0; index < count; index++) {
      const digit = HEX_VALUES[this.bytes[this.at + index]!]!;
      if (digit < 0) return NaN;
      value = value * 16 + digit;
    }
    this.at += count;
    return value;
  }

  /** Pairs of hex digits that touch each other. */
  hexBytes(): Uint8Array {
    let count = 0;
    while (this.takeHexPair(count)) count++;
    return scratchCopy(count);
  }

  /** Pairs of hex digits, each after a separator. */
  separatedHexBytes(separator: number): Uint8Array {
    const { bytes, end } = this;
    let count = 0;
    // Nearly every log has one separator and nothing else between its bytes.
    for (; this.at + 3 <= end && bytes[this.at] === separator && count < hexScratch.length; this.at += 3) {
      const value = hexPairAt(bytes, this.at + 1);
      if (value < 0) break;
      hexScratch[count++] = value;
    }
    for (; ; count++) {
      const start = this.at;
      const separated = separator === SPACE ? this.skipSpaces() : this.takeSeparator(separator);
      if (!separated || !this.takeHexPair(count)) {
        this.at = start;
        return scratchCopy(count);
      }
    }
  }

  /** Seconds with any decimals. */
  secondsAsMs(): number {
    return this.integer() * 1000 + this.fractionAsMs();
  }

  /** `hh:mm:ss` or `hhmmss`, with any decimals. */
  timeOfDayMs(): number {
    const hours = this.digits(2);
    this.take(COLON);
    const minutes = this.digits(2);
    this.take(COLON);
    const seconds = this.digits(2);
    const ms = ((hours * 60 + minutes) * 60 + seconds) * 1000 + this.fractionAsMs();
    return hours < 24 && minutes < 60 && seconds <= 60 && ms < MS_PER_DAY + 1000 ? ms : NaN;
  }

  startsWithDate(): boolean {
    return this.peek(4) === MINUS;
  }

  /** `yyyy-mm-dd`, any one character, a time of day, and perhaps a zone. No zone is taken as UTC. */
  dateTimeMs(): number {
    const year = this.digits(4);
    const month = this.take(MINUS) ? this.digits(2) : NaN;
    const day = this.take(MINUS) ? this.digits(2) : NaN;
    if (Number.isNaN(year + month + day)) return NaN;
    this.at++;
    return midnightMs(year, month, day) + this.timeOfDayMs() - this.zoneMs();
  }

  private zoneMs(): number {
    if (this.takeText('Z')) return 0;
    const sign = this.take(PLUS) ? 1 : this.take(MINUS) ? -1 : 0;
    if (sign === 0) return 0;
    const hours = this.digits(2);
    this.take(COLON);
    return sign * (hours * 60 + this.digits(2)) * 60_000;
  }

  private fractionAsMs(): number {
    if (!this.take(DOT)) return 0;
    const start = this.at;
    const value = this.integer();
    const places = this.at - start;
    return places === 3 ? value : places === 6 ? value / 1000 : (value * 1000) / 10 ** places;
  }

  private takeHexPair(index: number): boolean {
    const { bytes, at } = this;
    if (at + 2 > this.end || index === hexScratch.length) return false;
    const value = hexPairAt(bytes, at);
    if (value < 0) return false;
    hexScratch[index] = value;
    this.at = at + 2;
    return true;
  }
}

/** Negative when they are not two hex digits. */
function hexPairAt(bytes: Uint8Array, at: number): number {
  return (HEX_VALUES[bytes[at]!]! << 4) | HEX_VALUES[bytes[at + 1]!]!;
}

function scratchCopy(count: number): Uint8Array {
  // For the few bytes of a frame, a loop is several times faster than `slice`.
  const data = new Uint8Array(count);
  for (let index = 0; index < count; index++) data[index] = hexScratch[index]!;
  return data;
}

import {
  asciiText,
  COMMA,
  DOT,
  hasTextAt,
  hexDigit,
  isCapital,
  MINUS,
  NINE,
  PLUS,
  SPACE,
  ZERO,
} from '../../support/ascii.js';

export interface CalendarDate {
  readonly year: number;
  /** From 1. */
  readonly month: number;
  readonly day: number;
}

/** No quantity in a sentence comes near this. */
const HUGE = 1e12;
/** Further decimals are passed over. */
const MOST_PLACES = 13;
const POWERS_OF_TEN = Array.from({ length: MOST_PLACES + 1 }, (_, places) => Number(`1e${places}`));
/** Two-digit years are taken to lie from the start of GPS time to 2079. */
const FIRST_YEAR = 1980;
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

function fullYear(lastTwoDigits: number): number {
  return FIRST_YEAR + ((lastTwoDigits + 100 - (FIRST_YEAR % 100)) % 100);
}

/**
 * Reads a sentence's fields in order, straight from bytes. A field that is empty or missing reads as null.
 * An impossible one also sets `fault`, on which the caller drops the sentence.
 */
export class FieldReader {
  talker = '';
  fault: string | null = null;
  private bodyStart = 0;
  private end = 0;
  private at = 0;
  private fieldStart = 0;
  // The last number read, as written: `whole` + `fraction` / `scale`, and whether it had a sign.
  private whole = 0;
  private wholeDigits = 0;
  private fraction = 0;
  private scale = 1;
  private sign = 0;

  constructor(private readonly bytes: Uint8Array) {}

  open(talker: string, bodyStart: number, firstFieldStart: number, end: number): void {
    this.talker = talker;
    this.fault = null;
    this.bodyStart = bodyStart;
    this.at = firstFieldStart;
    this.end = end;
  }

  /** The whole sentence between `$` and the checksum. */
  wholeText(): string {
    return asciiText(this.bytes, this.bodyStart, this.end);
  }

  remaining(): number {
    let count = this.at > this.end ? 0 : 1;
    for (let at = this.at; at < this.end; at++) if (this.bytes[at] === COMMA) count++;
    return count;
  }

  /** The length of the next field, which stays unread. */
  nextLength(): number {
    let at = this.at;
    while (at < this.end && this.bytes[at] !== COMMA) at++;
    return at - this.at;
  }

  nextIsWord(): boolean {
    return this.at < this.end && isCapital(this.bytes[this.at]!);
  }

  /** How many fields precede the first `run` neighbours that all have a decimal point; null without such a run. */
  fieldsBeforeDecimals(run: number): number | null {
    let index = 0;
    let runStart = 0;
    let lastDecimal = -2;
    for (let at = this.at; at < this.end; at++) {
      if (this.bytes[at] === COMMA) index++;
      if (this.bytes[at] !== DOT) continue;
      if (lastDecimal < index - 1) runStart = index;
      lastDecimal = index;
      if (index - runStart + 1 === run) return runStart;
    }
    return null;
  }

  /** Reads the next field only if it is `word`. */
  take(word: string): boolean {
    const found = this.nextLength() === word.length && hasTextAt(this.bytes, this.at, word);
    if (found) this.skip();
    return found;
  }

  /** All the fields that are left, with their commas. */
  rest(): string {
    const text = asciiText(this.bytes, this.at, this.end);
    this.at = this.end + 1;
    return text;
  }

  /** Lists in the form `(,a,b,)(,1,2,)`, which together stand in the place of one field. */
  bracketedLists(): string[][] {
    const start = this.at;
    const rest = asciiText(this.bytes, start, this.end);
    const lists = /^(?:,? *\([^()]*\))*/.exec(rest)?.[0] ?? '';
    this.at += lists.length;
    const isWhole = this.text() === null;
    this.fieldStart = start;
    if (!isWhole) this.reject('not a list in brackets');
    return Array.from(lists.matchAll(/\(,?([^()]*?),?\)/g), ([, items]) =>
      items ? items.split(',').map((item) => item.trim()) : [],
    );
  }

  text(): string | null {
    const { bytes, at } = this;
    // Most texts are one letter: a unit, a direction or a flag.
    if (at + 1 < this.end && bytes[at + 1] === COMMA && bytes[at]! > COMMA) {
      this.fieldStart = at;
      this.at = at + 2;
      return String.fromCharCode(bytes[at]!);
    }
    return this.longerText();
  }

  private longerText(): string | null {
    this.skip();
    let start = this.fieldStart;
    let end = this.at - 1;
    while (start < end && this.bytes[start] === SPACE) start++;
    while (start < end && this.bytes[end - 1] === SPACE) end--;
    return start === end ? null : asciiText(this.bytes, start, end);
  }

  number(min = -HUGE, max = HUGE): number | null {
    if (!this.scanNumber()) return null;
    const size = (this.whole * this.scale + this.fraction) / this.scale;
    const value = this.sign < 0 ? 0 - size : size;
    return value >= min && value <= max ? value : this.reject('out of range');
  }

  /** A number that cannot be negative. */
  size(): number | null {
    return this.number(0, HUGE);
  }

  integer(min = 0, max = HUGE): number | null {
    const value = this.number(min, max);
    return value === null || this.fraction === 0 ? value : this.reject('not a whole number');
  }

  /** A whole number that is sent in tenths, or in another fraction of its unit. */
  scaled(perUnit: number, limit = HUGE): number | null {
    const value = this.integer(-limit * perUnit, limit * perUnit);
    return value === null ? null : value / perUnit;
  }

  /** A direction from north. */
  bearing(): number | null {
    return this.number(0, 360);
  }

  /** Pitch, roll or another angle to either side. */
  angle(): number | null {
    return this.number(-180, 180);
  }

  hex(): number | null {
    const length = this.nextLength();
    const value = this.identifier(16, 12);
    return value === null && length > 0 ? this.reject('not hexadecimal') : value;
  }

  /** A station, system or signal number. Makers put other things in these late fields, which read as null. */
  identifier(radix: 10 | 16, mostDigits: number): number | null {
    this.skip();
    const length = this.at - 1 - this.fieldStart;
    if (length === 0 || length > mostDigits) return null;
    let value = 0;
    for (let at = this.fieldStart; at < this.at - 1; at++) {
      const digit = hexDigit(this.bytes[at]!);
      if (digit < 0 || digit >= radix) return null;
      value = value * radix + digit;
    }
    return value;
  }

  /** Passes on a value that was just read, if the next field is empty or names the expected unit. */
  inUnit(value: number | null, unit: string): number | null {
    const sent = this.text();
    return value === null || sent === null || sent === unit ? value : this.reject(`not the unit ${unit}`);
  }

  /** hhmmss.ss as seconds since midnight. */
  time(): number | null {
    if (!this.scanNumber()) return null;
    if (this.wholeDigits !== 6 || this.sign !== 0) return this.reject('not a time');
    const hours = (this.whole / 10_000) | 0;
    const minutes = ((this.whole / 100) | 0) % 100;
    const seconds = this.whole % 100;
    const lastSecond = hours === 23 && minutes === 59 ? 60 : 59;
    if (hours > 23 || minutes > 59 || seconds > lastSecond) return this.reject('not a time');
    return ((hours * 3600 + minutes * 60 + seconds) * this.scale + this.fraction) / this.scale;
  }

  /** ddmmyy. With `mayBeLate`, an empty field before six digits is passed over. */
  date(mayBeLate: boolean = false): CalendarDate | null {
    if (mayBeLate && /^,\d{6}(,|$)/.test(asciiText(this.bytes, this.at, this.end))) this.skip();
    if (!this.scanNumber()) return null;
    if (this.wholeDigits !== 6 || this.sign !== 0 || this.scale !== 1) return this.reject('not a date');
    return this.calendarDate(
      fullYear(this.whole % 100),
      ((this.whole / 100) | 0) % 100,
      (this.whole / 10_000) | 0,
    );
  }

  /** Day, month and year in three fields. */
  dateInParts(): CalendarDate | null {
    const start = this.at;
    const day = this.integer();
    const month = this.integer();
    const year = this.integer();
    this.fieldStart = start;
    if (day === null || month === null || year === null) return null;
    return this.calendarDate(this.wholeDigits === 2 ? fullYear(year) : year, month, day);
  }

  /** ddmm.mm and N or S. */
  latitude(): number | null {
    return this.coordinate(90, 'N', 'S');
  }

  /** dddmm.mm and E or W. */
  longitude(): number | null {
    return this.coordinate(180, 'E', 'W');
  }

  /** A size and the letter of its direction. Without a clear direction there is no value. */
  directed(limit: number, positive: string, negative: string): number | null {
    const size = this.number(-limit, limit);
    const letterStart = this.at;
    const letter = this.text();
    if (letter === null) return size === 0 ? 0 : null;
    if (letter === positive || letter === negative) {
      if (size === null || size < 0) return null;
      return letter === positive ? size : 0 - size;
    }
    if (size !== null) return this.reject(`not ${positive} or ${negative}`);
    // Some devices leave out the letter's field along with the size: this one belongs to what follows.
    this.at = letterStart;
    return null;
  }

  /** Marks the last field read as impossible. */
  reject(reason: string): null {
    const text = asciiText(
      this.bytes,
      this.fieldStart,
      Math.min(this.at - 1, this.end, this.fieldStart + 40),
    );
    this.fault ??= `"${text}" is ${reason}`;
    return null;
  }

  private skip(): void {
    this.fieldStart = this.at;
    this.at += this.nextLength() + 1;
  }

  private coordinate(limitDeg: number, positive: string, negative: string): number | null {
    const start = this.at;
    const present = this.scanNumber();
    const letter = this.text();
    if (!present) return null;
    const degrees = Math.floor(this.whole / 100);
    const minutes = this.whole - degrees * 100;
    const size = degrees + (minutes * this.scale + this.fraction) / (60 * this.scale);
    if (size === 0 && letter === null) return null;
    // Fewer than three digits before the point are decimal degrees, not minutes.
    const isPossible =
      this.sign === 0 && minutes < 60 && size <= limitDeg && (this.wholeDigits > 2 || size === 0);
    if (isPossible && letter === positive) return size;
    if (isPossible && letter === negative) return 0 - size;
    this.fieldStart = start;
    return this.reject(limitDeg === 90 ? 'not a latitude' : 'not a longitude');
  }

  private calendarDate(year: number, month: number, day: number): CalendarDate | null {
    // Zeros are how a receiver says that it has no date yet.
    if (day === 0 && month === 0) return null;
    const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
    const lastDay = month === 2 && isLeapYear ? 29 : (DAYS_IN_MONTH[month - 1] ?? 0);
    const isPossible = day >= 1 && day <= lastDay && year >= 1900 && year <= 9999;
    return isPossible ? { year, month, day } : this.reject('not a date');
  }

  /** Reads the next field into the parts of a number. False if it is empty or no number. */
  private scanNumber(): boolean {
    const { bytes, end } = this;
    let at = (this.fieldStart = this.at);
    let byte = at < end ? bytes[at]! : COMMA;
    this.sign = 0;
    if (byte < ZERO) {
      while (byte === SPACE) byte = ++at < end ? bytes[at]! : COMMA;
      if (byte === COMMA) {
        this.at = at + 1;
        return false;
      }
      if (byte === MINUS || byte === PLUS) {
        this.sign = byte === MINUS ? -1 : 1;
        at++;
      }
    }
    const wholeStart = at;
    let whole = 0;
    for (; (byte = at < end ? bytes[at]! : COMMA) >= ZERO && byte <= NINE; at++)
      whole = whole * 10 + (byte - ZERO);
    this.whole = whole;
    this.wholeDigits = at - wholeStart;
    let fraction = 0;
    let places = 0;
    if (byte === DOT) {
      for (at++; (byte = at < end ? bytes[at]! : COMMA) >= ZERO && byte <= NINE; at++) {
        if (places === MOST_PLACES) continue;
        fraction = fraction * 10 + (byte - ZERO);
        places++;
      }
    }
    this.fraction = fraction;
    this.scale = POWERS_OF_TEN[places]!;
    while (byte === SPACE) byte = ++at < end ? bytes[at]! : COMMA;
    if (byte === COMMA && this.wholeDigits + places > 0) {
      this.at = at + 1;
      return true;
    }
    this.skip();
    this.reject('not a number');
    return false;
  }
}

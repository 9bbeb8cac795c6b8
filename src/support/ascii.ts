// Text as bytes, for the parsers that make no strings.

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const ESC = 0x1b;
export const SPACE = 0x20;
export const BANG = 0x21;
export const HASH = 0x23;
export const DOLLAR = 0x24;
export const STAR = 0x2a;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const ZERO = 0x30;
export const NINE = 0x39;
export const COLON = 0x3a;
export const GREATER = 0x3e;
export const DELETE = 0x7f;

/** Setting this bit makes a letter lower-case and leaves a digit as it is. */
export const LOWER_CASE = 0x20;

export const codeOf = (character: string): number => character.charCodeAt(0);
export const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;
export const isCapital = (byte: number): boolean => byte >= 0x41 && byte <= 0x5a;
export const isLineEnd = (byte: number): boolean => byte === CR || byte === LF;

/** The value of a hexadecimal digit in either case, or -1. */
export function hexDigit(byte: number): number {
  if (isDigit(byte)) return byte - ZERO;
  const lower = byte | LOWER_CASE;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x57 : -1;
}

/** The value of two hexadecimal digits; negative if either is something else. */
export function hexPair(bytes: Uint8Array, at: number): number {
  return (hexDigit(bytes[at]!) << 4) | hexDigit(bytes[at + 1]!);
}

export function asciiText(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  for (let at = start; at < end; at++) text += String.fromCharCode(bytes[at]!);
  return text;
}

export function hasTextAt(bytes: Uint8Array, at: number, text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    if (bytes[at + index] !== text.charCodeAt(index)) return false;
  }
  return true;
}

import type { TextField } from '../fields.js';

const PADDING = 0xff;
const UTF_16 = 0;
const ASCII = 1;
const HEADER_BYTES = 2;

function asciiBytes(text: string): number[] {
  return Array.from(text.replace(/[^\p{ASCII}]/gu, '?'), (character) => character.charCodeAt(0));
}

function utf16Bytes(text: string): number[] {
  const whole = text.replace(/\p{Surrogate}$/u, '');
  return whole.split('').flatMap((unit) => [unit.charCodeAt(0) & 0xff, unit.charCodeAt(0) >> 8]);
}

/** The value of a field that holds these bytes of a NAME. */
export function nameText(bytes: Uint8Array): string | null {
  if (bytes.every((byte) => byte === PADDING)) return null;
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0'))
    .join('')
    .toUpperCase();
}

function nameBytes(text: string): number[] {
  return /^[\da-f]{16}$/i.test(text) ? text.match(/../g)!.map((pair) => parseInt(pair, 16)) : [];
}

/** The whole field, cut or padded to fit. */
export function textBytes(field: TextField, value: string | null | undefined): Uint8Array {
  const text = value ?? '';
  if (field.kind === 'fixedText') {
    const bytes = new Uint8Array(field.bits / 8).fill(PADDING);
    bytes.set(field.isNodeName ? nameBytes(text) : asciiBytes(text).slice(0, bytes.length));
    return bytes;
  }
  const cut = text.slice(0, field.maxBytes);
  const isAscii = /^\p{ASCII}*$/u.test(cut);
  const characters = isAscii ? asciiBytes(cut) : utf16Bytes(cut);
  return Uint8Array.of(HEADER_BYTES + characters.length, isAscii ? ASCII : UTF_16, ...characters);
}

/** How many bytes the field at `start` claims, which may be more than the data holds. */
export function textWidth(field: TextField, data: Uint8Array, start: number): number {
  return field.kind === 'fixedText' ? field.bits / 8 : Math.max(HEADER_BYTES, data[start] ?? 0);
}

/** The characters in a whole field of variable length; in UTF-16 each takes two bytes. */
export function characterCount(bytes: Uint8Array): number {
  return (bytes.length - HEADER_BYTES) / (bytes[1] === UTF_16 ? 2 : 1);
}

function readAscii(bytes: Uint8Array): string {
  const end = bytes.findIndex((byte) => byte === 0 || byte === PADDING);
  return String.fromCharCode(...(end < 0 ? bytes : bytes.subarray(0, end)));
}

function readUtf16(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at + 1 < bytes.length; at += 2) {
    const unit = bytes[at]! | (bytes[at + 1]! << 8);
    if (unit === 0 || unit === 0xffff) break;
    text += String.fromCharCode(unit);
  }
  return text;
}

/** Null for text that is cut off, and for a fixed field that holds only padding. */
export function readText(field: TextField, data: Uint8Array, start: number): string | null {
  const end = start + textWidth(field, data, start);
  if (end > data.length) return null;
  if (field.kind === 'fixedText' && field.isNodeName) return nameText(data.subarray(start, end));
  if (field.kind === 'fixedText') return readAscii(data.subarray(start, end)).replace(/[@ ]+$/, '') || null;
  const characters = data.subarray(start + HEADER_BYTES, end);
  return data[start + 1] === UTF_16 ? readUtf16(characters) : readAscii(characters);
}

import type { DiscardCause } from './discard.js';

/** Another maker's binary frame. Skipping it whole keeps a `$` in its data from being read as a message. */
export interface ForeignFraming {
  readonly cause: DiscardCause;
  readonly firstByte: number;
  readonly headerBytes: number;
  beginsWith(secondByte: number): boolean;
  frameBytes(bytes: Uint8Array, start: number): number;
  isSound(frame: Uint8Array): boolean;
}

const CRC24Q = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 16;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x800000 ? 0x1864cfb : 0);
  return crc;
});

export const RTCM3: ForeignFraming = {
  cause: 'rtcm',
  firstByte: 0xd3,
  headerBytes: 3,
  beginsWith: (secondByte) => secondByte < 4,
  frameBytes: (bytes, start) => 6 + ((bytes[start + 1]! << 8) | bytes[start + 2]!),
  isSound(frame) {
    let crc = 0;
    for (let at = 0; at < frame.length; at++)
      crc = ((crc << 8) & 0xffffff) ^ CRC24Q[(crc >> 16) ^ frame[at]!]!;
    return crc === 0;
  },
};

export const UBX: ForeignFraming = {
  cause: 'ubx',
  firstByte: 0xb5,
  headerBytes: 6,
  beginsWith: (secondByte) => secondByte === 0x62,
  frameBytes: (bytes, start) => 8 + (bytes[start + 4]! | (bytes[start + 5]! << 8)),
  isSound(frame) {
    let sum = 0;
    let sumOfSums = 0;
    for (let at = 2; at < frame.length - 2; at++) {
      sum = (sum + frame[at]!) & 0xff;
      sumOfSums = (sumOfSums + sum) & 0xff;
    }
    return frame.at(-2) === sum && frame.at(-1) === sumOfSums;
  },
};

import { RTCM3 } from '../framing/foreign-frames.js';
import type { CorrectionFormat } from './format.js';

/** Cuts a stream of corrections into the pieces between which a command may stand. */
export interface Splitter {
  push(bytes: Uint8Array): Uint8Array[];
}

const PIECE_BYTES = 256;
/** Each false start costs a whole checksum. Past this many in one push, the frame that one claims is skipped. */
const MOST_FALSE_STARTS = 8;

/** Gives whole RTCM 3 frames whose checksum holds, and nothing else. */
export class Rtcm3Splitter implements Splitter {
  private rest = new Uint8Array();

  push(chunk: Uint8Array): Uint8Array[] {
    const bytes = new Uint8Array(this.rest.length + chunk.length);
    bytes.set(this.rest);
    bytes.set(chunk, this.rest.length);
    const frames: Uint8Array[] = [];
    let falseStarts = 0;
    let at = bytes.indexOf(RTCM3.firstByte);
    while (at >= 0 && at + RTCM3.headerBytes <= bytes.length) {
      let next = at + 1;
      if (RTCM3.beginsWith(bytes[at + 1]!)) {
        const end = at + RTCM3.frameBytes(bytes, at);
        if (end > bytes.length) break;
        const isSound = RTCM3.isSound(bytes.subarray(at, end));
        if (isSound) frames.push(bytes.subarray(at, end));
        if (isSound || ++falseStarts > MOST_FALSE_STARTS) next = end;
      }
      at = bytes.indexOf(RTCM3.firstByte, next);
    }
    this.rest = bytes.slice(at < 0 ? bytes.length : at);
    return frames;
  }
}

/** RTCM 2 puts six bits in a byte, under the mark 01. So it has no `$`, and no line end. */
export const isRtcm2Byte = (byte: number): boolean => byte >> 6 === 1;

function pieces(bytes: Uint8Array): Uint8Array[] {
  return Array.from({ length: Math.ceil(bytes.length / PIECE_BYTES) }, (_, index) =>
    bytes.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES),
  );
}

export function createSplitter(format: CorrectionFormat): Splitter {
  if (format === 'rtcm3') return new Rtcm3Splitter();
  // The pieces wait, and the caller may use its buffer again.
  return { push: (bytes) => pieces(format === 'rtcm2' ? bytes.filter(isRtcm2Byte) : new Uint8Array(bytes)) };
}

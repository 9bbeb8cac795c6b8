// Bus messages wrapped as NMEA 0183 sentences, which lie among ordinary ones:
//   $PCDIN,<PGN>,<milliseconds>,<source>,<whole payload>*hh
//   $MXPGN,<PGN>,<send bit, priority, length, address>,<one frame's bytes>*hh
import { BANG, COMMA, DOLLAR, STAR } from '../support/ascii.js';
import { BROADCAST_ADDRESS, canIdOf, FRAME_BYTES, NULL_ADDRESS } from '../n2k/frame.js';
import { sentenceChecksum } from '../receiver/framing/frames.js';
import { LineCursor } from './common/line-cursor.js';
import { atTime, isBusHeader, type RecordSink, type SkipCause, type TextFormat } from './common/record.js';
import { WrappingClock } from './common/wrapping-clock.js';

const SEND_BIT = 0x8000;
/** PCDIN carries no priority; this is the usual one for messages that are not urgent. */
const PCDIN_PRIORITY = 6;

/** Passes a logger's time or a tag block. */
function findSentence(line: LineCursor): boolean {
  while (line.at < line.end && line.peek() !== DOLLAR && line.peek() !== BANG) line.at++;
  return line.at < line.end;
}

function readField(line: LineCursor, digits: number): number {
  const value = line.hex(digits);
  return line.take(COMMA) ? value : NaN;
}

function readPayload(line: LineCursor, sentenceStart: number): Uint8Array | SkipCause {
  const data = line.hexBytes();
  const checksum = sentenceChecksum(line.bytes, sentenceStart + 1, line.at);
  if (line.take(STAR) && line.hex(2) !== checksum) return 'wrong checksum';
  return line.finished() ? data : 'unreadable line';
}

/**
 * Gateways disagree on the order of MXPGN's bytes, and the sentence does not say. Padding and unused fields
 * (FF) gather at the end of a payload, so a log that has clearly more of them at the start is reversed.
 */
function hasReversedMxpgn(sample: readonly string[]): boolean {
  let early = 0;
  let late = 0;
  for (const text of sample) {
    const data = LineCursor.over(/\$MXPGN,\w+,\w+,(\w{16})\b/.exec(text)?.[1] ?? '').hexBytes();
    // The outer bytes prove nothing: the first is a sequence number, which is often FF too.
    early += data.subarray(1, 4).filter((byte) => byte === 0xff).length;
    late += data.subarray(4, 7).filter((byte) => byte === 0xff).length;
  }
  return early > 2 * late;
}

function firstTimeMs(sample: readonly string[]): number | null {
  const digits = /\$PCDIN,\w{6},([\dA-F]{8}),/i.exec(sample.join('\n'))?.[1];
  return digits === undefined ? null : parseInt(digits, 16);
}

export const pcdinMxpgn: TextFormat = {
  kind: 'text',
  name: 'PCDIN/MXPGN',
  createParser(sink, sample) {
    const reversed = hasReversedMxpgn(sample);
    const clock = new WrappingClock(2 ** 32);
    // MXPGN has no time, and takes that of the nearest PCDIN before it, or else of the first.
    let timeMs = firstTimeMs(sample);
    return (line) => {
      if (!findSentence(line)) return 'unreadable line';
      const start = line.at;
      const isPcdin = line.takeText('$PCDIN,');
      if (!isPcdin && !line.takeText('$MXPGN,')) return 'NMEA 0183 sentence';
      const pgn = readField(line, 6);
      const timerMs = isPcdin ? readField(line, 8) : 0;
      const attributes = isPcdin ? (PCDIN_PRIORITY << 12) + readField(line, 2) : readField(line, 4);
      if (Number.isNaN(pgn + timerMs + attributes)) return 'unreadable line';
      const data = readPayload(line, start);
      if (typeof data === 'string') return data;
      const address = attributes & 0xff;
      const [src, dst] = attributes & SEND_BIT ? [NULL_ADDRESS, address] : [address, BROADCAST_ADDRESS];
      const message = { pgn, priority: (attributes >> 12) & 7, src, dst, data };
      if (isPcdin) {
        timeMs = clock.unwrap(timerMs);
        sink.message(message, timeMs);
        return null;
      }
      if (data.length > FRAME_BYTES || data.length !== ((attributes >> 8) & 0xf)) return 'wrong length';
      if (!isBusHeader(message)) return 'impossible value';
      sink.frame({ id: canIdOf(message), data: reversed ? data.reverse() : data }, timeMs);
      return null;
    };
  },
};

/** Reads what another format has logged as NMEA 0183, where bus messages may lie among the sentences. */
export function createSentenceReader(
  sink: RecordSink,
  sample: readonly string[],
): (line: LineCursor, timeMs: number | null) => SkipCause | null {
  let loggedMs: number | null = null;
  const parse = pcdinMxpgn.createParser(
    atTime(sink, () => loggedMs),
    sample,
  );
  return (line, timeMs) => {
    const text = line.text();
    loggedMs = timeMs;
    if (/\$(PCDIN|MXPGN),/.test(text)) return parse(line);
    if (!/[$!]|^:/.test(text)) return 'unreadable line';
    sink.sentence?.(text, timeMs);
    return null;
  };
}

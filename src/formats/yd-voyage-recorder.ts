// The `.DAT` files of a Yacht Devices Voyage Recorder. A record is the milliseconds of the minute (2 bytes), the
// identifier (4), and a body whose form depends on the PGN. Records have no mark and no checksum.
import { isoRequestPgn } from '../../pgn/index.js';
import { FRAME_BYTES, headerOf } from '../n2k/frame.js';
import { hasTextAt } from '../support/ascii.js';
import { bytesAt, NEEDS_MORE, type RecordResult, RecordStream } from './common/record-stream.js';
import { HIGHEST_CAN_ID, type StreamFormat } from './common/record.js';
import { WrappingClock } from './common/wrapping-clock.js';

const HEADER_BYTES = 6;
/** Before a whole message stand its sequence number and its length. */
const MESSAGE_AT = HEADER_BYTES + 2;
const SERVICE_ID = 0xffffffff;
const REQUEST_BYTES = 3;
const MINUTE_MS = 60_000;
/** Records of a live bus are no further apart than this. */
const NEAR_MS = 2000;
/** The recorder gives one time to a burst, but no bus carries this many frames in one of its ticks. */
const MOST_RECORDS_AT_ONE_TIME = 64;

/** The PGNs that the recorder joins. Other fast packets stay frames, so a general table of them would not do. */
// prettier-ignore
const JOINED: readonly (number | readonly [number, number])[] = [
  65240, 126208, 126464, 126720, [126983, 126988], 126996, 126998, 127233, 127237, 127489, [127496, 127498],
  127503, 127504, 127506, 127507, [127509, 127514], 128275, 128520, 129029, [129038, 129041], 129044, 129045,
  129284, 129285, 129301, 129302, 129538, [129540, 129542], 129545, 129547, 129549, 129551, 129556,
  [129792, 129810], [130052, 130054], 130060, 130061, [130064, 130074], [130320, 130324], 130567, 130577,
  130578, 130816,
];
const JOINED_PGNS = new Set(
  JOINED.flatMap((entry) =>
    typeof entry === 'number'
      ? entry
      : Array.from({ length: entry[1] - entry[0] + 1 }, (_, at) => entry[0] + at),
  ),
);

function isNear(oneMs: number, otherMs: number): boolean {
  const stepMs = Math.abs(oneMs - otherMs);
  return stepMs <= NEAR_MS || stepMs >= MINUTE_MS - NEAR_MS;
}

function isHeader(bytes: Buffer, at: number): boolean {
  const id = bytes.readUInt32LE(at + 2);
  return bytes.readUInt16LE(at) < MINUTE_MS && (id === SERVICE_ID || id <= HIGHEST_CAN_ID);
}

/** Whether the PGN lies where NMEA 2000 has any, which few random bytes do. */
function hasUsualPgn(id: number): boolean {
  const { pgn } = headerOf(id);
  return (pgn >= 0xe800 && pgn <= 0xffff) || (pgn >= 0x1ed00 && pgn <= 0x1ffff);
}

class VoyageParser extends RecordStream {
  private readonly clock = new WrappingClock(MINUTE_MS);
  private lastMs: number | null = null;
  private recordsAtLastMs = 0;

  protected readRecord(bytes: Buffer, at: number, isEnd: boolean): RecordResult {
    if (bytes.length - at < MESSAGE_AT) return NEEDS_MORE;
    if (!isHeader(bytes, at)) return 'stray bytes';
    const ms = bytes.readUInt16LE(at);
    const id = bytes.readUInt32LE(at + 2);
    // A power cut leaves zeros.
    if (id === 0) return 'stray bytes';
    const header = headerOf(id);
    const isJoined = JOINED_PGNS.has(header.pgn);
    const dataAt = at + (isJoined ? MESSAGE_AT : HEADER_BYTES);
    const frameBytes = header.pgn === isoRequestPgn.pgn ? REQUEST_BYTES : FRAME_BYTES;
    const end = dataAt + (isJoined ? bytes[dataAt - 1]! : frameBytes);
    if (bytes.length < end) return NEEDS_MORE;

    // A record that does not follow on from the last is believed only if another follows on from it.
    if (this.isLost || !isNear(ms, this.lastMs ?? ms)) {
      if (id === SERVICE_ID ? this.isLost : !hasUsualPgn(id)) return 'stray bytes';
      const hasNext = bytes.length >= end + HEADER_BYTES;
      if (!hasNext && !isEnd) return NEEDS_MORE;
      const nextMs = hasNext ? bytes.readUInt16LE(end) : (this.lastMs ?? ms);
      if ((hasNext && !isHeader(bytes, end)) || (this.isLost && !isNear(ms, nextMs))) return 'stray bytes';
    }
    // Out of step after damage, bytes that repeat in each record can pass for a header whose time stands still.
    this.recordsAtLastMs = ms === this.lastMs ? this.recordsAtLastMs + 1 : 1;
    if (this.recordsAtLastMs > MOST_RECORDS_AT_ONE_TIME) return 'stray bytes';
    this.lastMs = ms;
    const timeMs = this.clock.unwrap(ms);
    const data = bytesAt(bytes, dataAt, end - dataAt);
    // The first record is only the file's mark.
    if (this.offset === 0) return end - at;
    if (id === SERVICE_ID) this.sink.skip('gateway status');
    else if (isJoined) this.sink.message({ ...header, data }, timeMs);
    else this.sink.frame({ id, data }, timeMs);
    return end - at;
  }
}

export const ydVoyageRecorder: StreamFormat = {
  kind: 'stream',
  positionUnit: 'byte',
  name: 'Yacht Devices Voyage Recorder',
  recognises: (head) => hasTextAt(head, 2, '\xff\xff\xff\xffYDVR'),
  createParser: (sink) => new VoyageParser(sink),
};

import { FRAME_BYTES, type N2kMessage } from '../../n2k/frame.js';
import { framingOf } from '../../n2k/framing.js';
import { isTransportPgn } from '../../n2k/transport.js';

const BITS_PER_MS = 250;
/** The header, checksum and pause of an extended frame. */
const BITS_AROUND_DATA = 67;

/** How long a message keeps the bus busy, leaving out stuff bits. Transport counts as what it carries. */
export function wireTimeMs({ pgn, data }: N2kMessage): number {
  if (isTransportPgn(pgn)) return 0;
  const isOneFrame = framingOf(pgn) === 'single' && data.length <= FRAME_BYTES;
  const frames = isOneFrame ? 1 : 1 + Math.floor(data.length / 7);
  return (frames * (BITS_AROUND_DATA + 8 * (isOneFrame ? data.length : FRAME_BYTES))) / BITS_PER_MS;
}

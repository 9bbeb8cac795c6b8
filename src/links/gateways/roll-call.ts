import { addressClaimPgn, decode, encode, isoRequestPgn } from '../../../pgn/index.js';
import { BROADCAST_ADDRESS, type CanFrame, canIdOf, headerOf, NULL_ADDRESS } from '../../n2k/frame.js';

/** The one frame that needs no address, changes nothing, and that every device must answer: with its claim. */
export function rollCall(
  priority: number = isoRequestPgn.priority,
  dst: number = BROADCAST_ADDRESS,
): CanFrame {
  return {
    id: canIdOf({ pgn: isoRequestPgn.pgn, priority, src: NULL_ADDRESS, dst }),
    data: encode(isoRequestPgn, { pgn: addressClaimPgn.pgn }),
  };
}

export function isRollCall({ id, data }: CanFrame): boolean {
  return headerOf(id).pgn === isoRequestPgn.pgn && decode(isoRequestPgn, data).pgn === addressClaimPgn.pgn;
}

export function isClaim({ id }: CanFrame): boolean {
  return headerOf(id).pgn === addressClaimPgn.pgn;
}

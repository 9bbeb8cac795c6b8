import { type CanFrame, headerOf } from '../../n2k/frame.js';
import { FRAME_NUMBER_MASK, framingOf } from '../../n2k/framing.js';

/** A replay has any number of senders. */
const MOST_PACKETS = 256;

export const isFastPacket = ({ id }: CanFrame): boolean => framingOf(headerOf(id).pgn) === 'fast';
export const frameNumberOf = ({ data }: CanFrame): number => (data[0] ?? 0) & FRAME_NUMBER_MASK;

/** Keeps the frames that have been sent of each identifier's last fast packet, so that it can be sent anew. */
export class BegunPackets {
  private readonly byId = new Map<number, CanFrame[]>();

  noteSent(frame: CanFrame): void {
    if (!isFastPacket(frame)) return;
    if (this.byId.size >= MOST_PACKETS) this.byId.clear();
    this.byId.set(frame.id, [...this.framesBefore(frame), frame]);
  }

  /** Those of its packet that precede it. */
  framesBefore(frame: CanFrame): CanFrame[] {
    return this.byId.get(frame.id)?.slice(0, frameNumberOf(frame)) ?? [];
  }
}

import type { ReassemblyEvents } from '../../n2k/broken-message.js';
import { type CanFrame, headerOf } from '../../n2k/frame.js';
import { framingOf } from '../../n2k/framing.js';
import { Reassembler } from '../../n2k/reassembler.js';
import { isTransportPgn } from '../../n2k/transport.js';

/** Reassembly for logs: the frames of ISO transport are messages in their own right, before the one they carry. */
export class FrameJoiner extends Reassembler {
  constructor(private readonly events: ReassemblyEvents) {
    super({ ...events, framingOf });
  }

  override receive(frame: CanFrame, timeMs: number): void {
    const { pgn, priority, src, dst } = headerOf(frame.id);
    if (isTransportPgn(pgn)) this.events.onMessage({ pgn, priority, src, dst, data: frame.data }, timeMs);
    super.receive(frame, timeMs);
  }
}

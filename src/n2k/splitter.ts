import { fastPacketPayloads, MAX_FAST_PACKET_BYTES } from './fast-packet.js';
import { type CanFrame, canIdOf, FRAME_BYTES, type N2kMessage } from './frame.js';
import type { Framing } from './framing.js';
import {
  dataPayloads,
  MAX_TRANSPORT_BYTES,
  openingPayload,
  TRANSPORT_CONTROL_PGN,
  TRANSPORT_DATA_PGN,
} from './transport.js';

const MAX_COUNTERS = 4096;

/** Whether a message is too long for its PGN's own framing. */
export function needsTransport(framing: Framing, bytes: number): boolean {
  return bytes > (framing === 'fast' ? MAX_FAST_PACKET_BYTES : FRAME_BYTES);
}

/** Turns the whole messages of any sender into the frames that it would have sent, as for a log. */
export class MessageSplitter {
  private readonly sequences = new Map<number, number>();

  constructor(private readonly framingOf: (pgn: number) => Framing) {}

  split(message: N2kMessage): CanFrame[] {
    const framing = this.framingOf(message.pgn);
    if (needsTransport(framing, message.data.length)) return transportFrames(message);
    const id = canIdOf(message);
    if (framing === 'single') return [{ id, data: message.data }];
    const key = (message.pgn << 8) | message.src;
    const sequence = this.sequences.get(key) ?? 0;
    if (this.sequences.size >= MAX_COUNTERS) this.sequences.clear();
    this.sequences.set(key, (sequence + 1) & 7);
    return fastPacketPayloads(message.data, sequence).map((data) => ({ id, data }));
  }
}

function transportFrames(message: N2kMessage): CanFrame[] {
  const { pgn, dst, data } = message;
  if (data.length > MAX_TRANSPORT_BYTES) {
    throw new RangeError(`PGN ${pgn} has ${data.length} bytes; a bus carries at most ${MAX_TRANSPORT_BYTES}`);
  }
  const dataId = canIdOf({ ...message, pgn: TRANSPORT_DATA_PGN });
  return [
    { id: canIdOf({ ...message, pgn: TRANSPORT_CONTROL_PGN }), data: openingPayload(pgn, dst, data.length) },
    ...dataPayloads(data, 1, Infinity).map((payload) => ({ id: dataId, data: payload })),
  ];
}

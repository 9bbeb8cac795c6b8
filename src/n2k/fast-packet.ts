import type { BreakCause, ReassemblyEvents } from './broken-message.js';
import { type CanFrame, copyPayload, headerOf, paddedPayload } from './frame.js';

export const MAX_FAST_PACKET_BYTES = 223;

const BYTES_IN_FIRST_FRAME = 6;
const BYTES_IN_LATER_FRAMES = 7;
const FRAME_TIMEOUT_MS = 750;
const MAX_PARTIAL_PACKETS = 256;
const ID_WITHOUT_PRIORITY = 0x3ffffff;

function offsetOfFrame(index: number): number {
  return BYTES_IN_FIRST_FRAME + (index - 1) * BYTES_IN_LATER_FRAMES;
}

/** The bytes of each frame of a fast packet. Only the low three bits of `sequence` count. */
export function fastPacketPayloads(data: Uint8Array, sequence: number): Uint8Array[] {
  const counter = (sequence & 7) << 5;
  const first = paddedPayload(2, data, 0);
  first[0] = counter;
  first[1] = data.length;
  const payloads = [first];
  for (let index = 1; offsetOfFrame(index) < data.length; index++) {
    const payload = paddedPayload(1, data, offsetOfFrame(index));
    payload[0] = counter | index;
    payloads.push(payload);
  }
  return payloads;
}

interface PartialPacket {
  readonly id: number;
  /** Null once the packet is reported as broken; the entry then swallows its remaining frames. */
  data: Uint8Array | null;
  frames: number;
  lastFrameMs: number;
}

/** Joins fast packets, apart for each source, destination, PGN and sequence counter. */
export class FastPacketReceiver {
  private readonly partials = new Map<number, PartialPacket>();

  constructor(private readonly events: ReassemblyEvents) {}

  get size(): number {
    return this.partials.size;
  }

  receive({ id, data: payload }: CanFrame, nowMs: number): void {
    const counters = payload[0] ?? 0;
    const index = counters & 31;
    const key = (id & ID_WITHOUT_PRIORITY) | ((counters >> 5) << 26);
    let partial = this.partials.get(key);
    if (partial !== undefined && (index === 0 || nowMs - partial.lastFrameMs > FRAME_TIMEOUT_MS)) {
      this.drop(key, partial, index === 0 ? 'restarted' : 'timed-out', nowMs);
      partial = undefined;
    }
    partial ??= this.start(key, id, index === 0 ? payload : null, nowMs);
    partial.lastFrameMs = nowMs;
    const { data } = partial;
    // CAN may deliver a frame twice, when its sender saw an error that the receivers did not.
    if (data === null || index === partial.frames - 1) return;
    if (index !== partial.frames) return this.report(partial, 'missing-frame', nowMs);
    const complete =
      index === 0 ? copyPayload(payload, 2, data, 0) : copyPayload(payload, 1, data, offsetOfFrame(index));
    if (!complete) return this.report(partial, 'bad-length', nowMs);
    partial.frames++;
    if (offsetOfFrame(partial.frames) < data.length) return;
    this.partials.delete(key);
    const { pgn, priority, src, dst } = headerOf(id);
    this.events.onMessage({ pgn, priority, src, dst, data }, nowMs);
  }

  expire(nowMs: number): void {
    for (const [key, partial] of this.partials) {
      if (nowMs - partial.lastFrameMs > FRAME_TIMEOUT_MS) this.drop(key, partial, 'timed-out', nowMs);
    }
  }

  flush(nowMs: number): void {
    for (const [key, partial] of this.partials) this.drop(key, partial, 'input-ended', nowMs);
  }

  private start(key: number, id: number, firstFrame: Uint8Array | null, nowMs: number): PartialPacket {
    if (this.partials.size >= MAX_PARTIAL_PACKETS) {
      const [oldestKey, oldest] = this.partials.entries().next().value!;
      this.drop(oldestKey, oldest, 'table-full', nowMs);
    }
    const length = firstFrame?.[1] ?? Infinity;
    const data = length <= MAX_FAST_PACKET_BYTES ? new Uint8Array(length) : null;
    const partial = { id, data, frames: 0, lastFrameMs: nowMs };
    this.partials.set(key, partial);
    if (data === null) this.announce(id, firstFrame === null ? 'missing-start' : 'bad-length', 1, nowMs);
    return partial;
  }

  private drop(key: number, partial: PartialPacket, cause: BreakCause, nowMs: number): void {
    this.partials.delete(key);
    this.report(partial, cause, nowMs);
  }

  private report(partial: PartialPacket, cause: BreakCause, nowMs: number): void {
    if (partial.data === null) return;
    partial.data = null;
    this.announce(partial.id, cause, Math.max(1, partial.frames), nowMs);
  }

  private announce(id: number, cause: BreakCause, frames: number, nowMs: number): void {
    this.events.onBroken?.({ ...headerOf(id), carrier: 'fast-packet', cause, frames }, nowMs);
  }
}

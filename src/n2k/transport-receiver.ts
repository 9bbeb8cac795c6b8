import { Allowance } from './allowance.js';
import type { BreakCause, ReassemblyEvents } from './broken-message.js';
import { BROADCAST_ADDRESS, copyPayload, FRAME_BYTES, type N2kHeader } from './frame.js';
import {
  AbortReason,
  BYTES_PER_PACKET,
  carriedPgn,
  Control,
  controlPayload,
  packetCount,
  sizePayload,
  TRANSPORT_DATA_PGN,
  TRANSPORT_TIMEOUT_MS,
} from './transport.js';

const MAX_SESSIONS = 64;
/** The burst covers the longest transfer, cleared one packet at a time. */
const RESPONSES_PER_SECOND = 50;
const RESPONSE_BURST = 300;

/** Lets a node take part in the transfers that are addressed to it. */
export interface TransportResponder {
  isOwnAddress(address: number): boolean;
  sendControl(dst: number, payload: Uint8Array, nowMs: number): void;
}

interface Session {
  readonly header: N2kHeader;
  /** Null once the transfer is reported as broken; the entry then swallows its remaining frames. */
  data: Uint8Array | null;
  readonly packetsPerWindow: number;
  packets: number;
  lastPacketOfWindow: number;
  lastFrameMs: number;
}

function keyOf(src: number, dst: number): number {
  return (src << 8) | dst;
}

/** Joins ISO transport transfers, one at a time for each pair of nodes. Without a responder it only listens. */
export class TransportReceiver {
  private readonly sessions = new Map<number, Session>();
  private readonly responses = new Allowance(RESPONSES_PER_SECOND, RESPONSE_BURST);

  constructor(
    private readonly events: ReassemblyEvents,
    private readonly responder?: TransportResponder,
  ) {}

  get size(): number {
    return this.sessions.size;
  }

  receive(header: N2kHeader, payload: Uint8Array, nowMs: number): void {
    if (header.pgn === TRANSPORT_DATA_PGN) return this.receivePacket(header, payload, nowMs);
    if (payload.length < FRAME_BYTES) return;
    const control = payload[0];
    if (control === Control.broadcast || control === Control.requestToSend) {
      return this.open(header, payload, nowMs);
    }
    const reverse = this.sessions.get(keyOf(header.dst, header.src));
    if (control === Control.clearToSend && reverse !== undefined) reverse.lastFrameMs = nowMs;
    if (control !== Control.abort) return;
    for (const session of [reverse, this.sessions.get(keyOf(header.src, header.dst))]) {
      if (session?.header.pgn === carriedPgn(payload)) this.report(session, 'aborted', nowMs);
    }
  }

  expire(nowMs: number): void {
    for (const [key, session] of this.sessions) {
      if (nowMs - session.lastFrameMs <= TRANSPORT_TIMEOUT_MS) continue;
      this.sessions.delete(key);
      this.abort(session, 'timed-out', AbortReason.timeout, nowMs);
    }
  }

  flush(nowMs: number): void {
    for (const session of this.sessions.values()) this.report(session, 'input-ended', nowMs);
    this.sessions.clear();
  }

  private open({ priority, src, dst }: N2kHeader, payload: Uint8Array, nowMs: number): void {
    const bytes = payload[1]! | (payload[2]! << 8);
    // Some senders write 0 where they mean no limit.
    const session = this.add({ pgn: carriedPgn(payload), priority, src, dst }, payload[4] || 0xff, nowMs);
    if (bytes === 0 || packetCount(bytes) !== payload[3]) {
      return this.abort(session, 'bad-length', AbortReason.other, nowMs);
    }
    session.data = new Uint8Array(bytes);
    this.clearToSend(session, payload[3], nowMs);
  }

  private add(header: N2kHeader, packetsPerWindow: number, nowMs: number): Session {
    const key = keyOf(header.src, header.dst);
    const previous = this.sessions.get(key);
    if (previous !== undefined) this.report(previous, 'restarted', nowMs);
    this.sessions.delete(key);
    if (this.sessions.size >= MAX_SESSIONS) {
      const [oldestKey, oldest] = this.sessions.entries().next().value!;
      this.sessions.delete(oldestKey);
      this.abort(oldest, 'table-full', AbortReason.busy, nowMs);
    }
    const data = new Uint8Array(0);
    const session = { header, data, packetsPerWindow, packets: 0, lastPacketOfWindow: 0, lastFrameMs: nowMs };
    this.sessions.set(key, session);
    return session;
  }

  private receivePacket(carrier: N2kHeader, payload: Uint8Array, nowMs: number): void {
    const key = keyOf(carrier.src, carrier.dst);
    const session = this.sessions.get(key);
    if (session === undefined) return this.report(this.add(carrier, 0, nowMs), 'missing-start', nowMs);
    session.lastFrameMs = nowMs;
    const { data, header } = session;
    const packet = payload[0] ?? 0;
    // A packet comes again when the node that we overhear asks for it.
    if (data === null || (packet >= 1 && packet <= session.packets)) return;
    if (packet !== session.packets + 1) {
      return this.abort(session, 'missing-frame', AbortReason.badPacketNumber, nowMs);
    }
    if (!copyPayload(payload, 1, data, session.packets * BYTES_PER_PACKET)) {
      return this.abort(session, 'bad-length', AbortReason.other, nowMs);
    }
    session.packets = packet;
    const remaining = packetCount(data.length) - packet;
    if (remaining === 0) {
      this.sessions.delete(key);
      this.respond(header, sizePayload(Control.end, header.pgn, data.length), nowMs);
      this.events.onMessage({ ...header, data }, nowMs, 'transport');
    } else if (packet === session.lastPacketOfWindow) {
      this.clearToSend(session, remaining, nowMs);
    }
  }

  private clearToSend(session: Session, remaining: number, nowMs: number): void {
    const { header, packets } = session;
    const count = Math.min(remaining, session.packetsPerWindow);
    session.lastPacketOfWindow = packets + count;
    this.respond(header, controlPayload(header.pgn, Control.clearToSend, count, packets + 1), nowMs);
  }

  private abort(session: Session, cause: BreakCause, reason: number, nowMs: number): void {
    if (session.data === null) return;
    this.respond(session.header, controlPayload(session.header.pgn, Control.abort, reason), nowMs);
    this.report(session, cause, nowMs);
  }

  private respond({ src, dst }: N2kHeader, payload: Uint8Array, nowMs: number): void {
    if (dst !== BROADCAST_ADDRESS && this.responder?.isOwnAddress(dst) && this.responses.admits(nowMs)) {
      this.responder.sendControl(src, payload, nowMs);
    }
  }

  private report(session: Session, cause: BreakCause, nowMs: number): void {
    if (session.data === null) return;
    session.data = null;
    const { pgn, priority, src, dst } = session.header;
    const frames = session.packets + 1;
    this.events.onBroken?.({ pgn, priority, src, dst, carrier: 'transport', cause, frames }, nowMs);
  }
}

import type { Timed } from '../support/timed.js';
import type { ReassemblyEvents } from './broken-message.js';
import { FastPacketReceiver } from './fast-packet.js';
import { type CanFrame, headerOf } from './frame.js';
import type { Framing } from './framing.js';
import { TransportReceiver, type TransportResponder } from './transport-receiver.js';
import { isTransportPgn } from './transport.js';

const SWEEP_INTERVAL_MS = 250;

export interface ReassemblerOptions extends ReassemblyEvents {
  framingOf(pgn: number): Framing;
  readonly responder?: TransportResponder;
}

/** Turns frames into whole messages. `receive` also does any due work, so reading a log needs no timer. */
export class Reassembler implements Timed {
  private readonly fastPackets: FastPacketReceiver;
  private readonly transport: TransportReceiver;
  private sweepDueMs = Infinity;

  constructor(private readonly options: ReassemblerOptions) {
    this.fastPackets = new FastPacketReceiver(options);
    this.transport = new TransportReceiver(options, options.responder);
  }

  /** How many unfinished messages are held. */
  get size(): number {
    return this.fastPackets.size + this.transport.size;
  }

  receive(frame: CanFrame, nowMs: number): void {
    this.advance(nowMs);
    const header = headerOf(frame.id);
    const { pgn, priority, src, dst } = header;
    if (isTransportPgn(pgn)) this.transport.receive(header, frame.data, nowMs);
    else if (this.options.framingOf(pgn) === 'fast') this.fastPackets.receive(frame, nowMs);
    else return this.options.onMessage({ pgn, priority, src, dst, data: frame.data }, nowMs);
    this.sweepDueMs = Math.min(this.sweepDueMs, nowMs + SWEEP_INTERVAL_MS);
  }

  /** Reports whatever is unfinished, at the end of the input. */
  flush(nowMs: number): void {
    this.fastPackets.flush(nowMs);
    this.transport.flush(nowMs);
  }

  nextDueMs(): number {
    return this.sweepDueMs;
  }

  advance(nowMs: number): void {
    if (nowMs < this.sweepDueMs) return;
    this.fastPackets.expire(nowMs);
    this.transport.expire(nowMs);
    this.sweepDueMs = this.size > 0 ? nowMs + SWEEP_INTERVAL_MS : Infinity;
  }
}

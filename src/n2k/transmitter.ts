import { addressClaimPgn } from '../../pgn/index.js';
import type { Timed } from '../support/timed.js';
import type { Notify } from '../support/notice.js';
import type { ClaimState } from './address-claim.js';
import { BROADCAST_ADDRESS, type CanFrame, FRAME_BYTES, type N2kMessage } from './frame.js';
import { framingOf } from './framing.js';
import { needsTransport } from './splitter.js';
import { type Outgoing, TransmitQueue } from './transmit-queue.js';
import { TransportSender } from './transport-sender.js';
import { isTransportPgn, packetCount, TRANSPORT_PRIORITY, TRANSPORT_TIMEOUT_MS } from './transport.js';

const MEASUREMENT_LIFE_MS = 500;
const MESSAGE_LIFE_MS = 2000;

export interface TransmitterOptions {
  readonly send: (frame: CanFrame) => boolean;
  readonly notify: Notify;
  readonly onSent?: (pgn: number, nowMs: number) => void;
  onClaimSent(frame: CanFrame, nowMs: number): void;
  /** Everything unsent has been dropped, and the address must be claimed again. */
  onStalled(nowMs: number): void;
}

/** A node's way out: decides how each message travels and how long it may wait. */
export class Transmitter implements Timed {
  readonly queue: TransmitQueue;
  readonly transport: TransportSender;
  stalled = false;
  private onBus = false;

  constructor(private readonly options: TransmitterOptions) {
    const onSent = options.onSent ?? ((): void => undefined);
    this.queue = new TransmitQueue({
      send: options.send,
      onSent: (pgn, nowMs): void => (isTransportPgn(pgn) ? undefined : onSent(pgn, nowMs)),
      onClaimSent: (frame, nowMs): void => this.noteClaimSent(frame, nowMs),
      onStalled: (nowMs): void => this.stall(nowMs),
    });
    this.transport = new TransportSender({ sendFrames: this.sendFrames.bind(this), onDelivered: onSent });
  }

  /** Messages wait out a running claim, and are dropped when no address is in sight. */
  followClaim(state: ClaimState, address: number, nowMs: number): void {
    this.onBus = state === 'claiming' || state === 'claimed';
    if (!this.onBus) this.clear();
    this.queue.setSource(state === 'claimed' ? address : null, nowMs);
  }

  clear(): void {
    this.queue.clear();
    this.transport.clear();
  }

  publish(pgn: number, priority: number, data: Uint8Array, nowMs: number): void {
    const isOneFrame = data.length <= FRAME_BYTES && framingOf(pgn) === 'single';
    if (isOneFrame && this.queue.sendAtOnce(pgn, priority, BROADCAST_ADDRESS, data, nowMs)) return;
    this.offer(
      {
        pgn,
        priority,
        dst: BROADCAST_ADDRESS,
        content: data,
        expiresMs: nowMs + MEASUREMENT_LIFE_MS,
        latestOnly: true,
      },
      nowMs,
    );
  }

  announce(pgn: number, priority: number, data: Uint8Array, nowMs: number): void {
    this.offer(
      {
        pgn,
        priority,
        dst: BROADCAST_ADDRESS,
        content: data,
        expiresMs: nowMs + MESSAGE_LIFE_MS,
        latestOnly: true,
      },
      nowMs,
    );
  }

  send({ pgn, priority, dst, data }: Omit<N2kMessage, 'src'>, nowMs: number): boolean {
    return this.offer(
      { pgn, priority, dst, content: data, expiresMs: nowMs + MESSAGE_LIFE_MS, latestOnly: false },
      nowMs,
    );
  }

  /** Sends by ISO transport a message that its PGN's own framing could hold. */
  transfer(pgn: number, dst: number, data: Uint8Array, nowMs: number): void {
    // The packets leave later, but the request that asked for them is metered now.
    if (this.transport.send(pgn, dst, data, nowMs)) this.queue.framesOffered += packetCount(data.length);
  }

  /** Queues ready frames of the transport protocol. */
  sendFrames(
    pgn: number,
    dst: number,
    content: Uint8Array[],
    nowMs: number,
    onSent?: (nowMs: number) => void,
  ): void {
    const expiresMs = nowMs + TRANSPORT_TIMEOUT_MS;
    this.offer(
      { pgn, priority: TRANSPORT_PRIORITY, dst, content, expiresMs, latestOnly: false, onSent },
      nowMs,
    );
  }

  nextDueMs(): number {
    return Math.min(this.queue.nextDueMs(), this.transport.nextDueMs());
  }

  advance(nowMs: number): void {
    this.queue.advance(nowMs);
    this.transport.advance(nowMs);
  }

  private offer(message: Outgoing, nowMs: number): boolean {
    if (!this.onBus || this.stalled) {
      this.queue.counters.dropped++;
      return false;
    }
    const { pgn, dst, content } = message;
    return content instanceof Uint8Array && needsTransport(framingOf(pgn), content.length)
      ? this.transport.send(pgn, dst, content, nowMs)
      : this.queue.add(message, nowMs);
  }

  /** From here on the claim is the only frame offered, so it is the first to leave when the bus returns. */
  private stall(nowMs: number): void {
    if (this.stalled) return;
    this.stalled = true;
    const text = 'the bus takes no frames; check its power and termination, and that another device is on';
    this.options.notify({ level: 'warning', topic: 'bus queue', text });
    this.clear();
    this.options.onStalled(nowMs);
  }

  private noteClaimSent(frame: CanFrame, nowMs: number): void {
    if (this.stalled)
      this.options.notify({ level: 'info', topic: 'bus queue', text: 'the bus takes frames again' });
    this.stalled = false;
    this.options.onClaimSent(frame, nowMs);
    this.options.onSent?.(addressClaimPgn.pgn, nowMs);
  }
}

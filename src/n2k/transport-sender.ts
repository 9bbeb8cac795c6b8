import type { Timed } from '../support/timed.js';
import { BROADCAST_ADDRESS, FRAME_BYTES, type N2kMessage } from './frame.js';
import {
  AbortReason,
  carriedPgn,
  Control,
  controlPayload,
  dataPayloads,
  MAX_TRANSPORT_BYTES,
  openingPayload,
  packetCount,
  TRANSPORT_CONTROL_PGN,
  TRANSPORT_DATA_PGN,
  TRANSPORT_TIMEOUT_MS,
} from './transport.js';

const BROADCAST_GAP_MS = 50;
const MAX_TRANSFERS = 8;
/** A node that keeps asking for a pause or for the same packets is given up after this long. */
const LONGEST_TRANSFER_MS = 20_000;
const MOST_TIMES_SENT = 3;

interface TransportSenderEvents {
  /** Queues frames of one of the two transport PGNs. */
  sendFrames(
    pgn: number,
    dst: number,
    payloads: Uint8Array[],
    nowMs: number,
    onSent?: (nowMs: number) => void,
  ): void;
  onDelivered(pgn: number, nowMs: number): void;
}

interface Transfer {
  readonly pgn: number;
  readonly dst: number;
  readonly data: Uint8Array;
  /** `queued` is behind another transfer to the same node; `pausing` is between the packets of a broadcast. */
  state: 'queued' | 'waiting' | 'pausing';
  dueMs: number;
  giveUpMs: number;
  packetsSent: number;
}

/** Sends long messages by ISO transport: BAM to everyone, RTS/CTS to one node. */
export class TransportSender implements Timed {
  failures = 0;
  private transfers: Transfer[] = [];

  constructor(private readonly events: TransportSenderEvents) {}

  get size(): number {
    return this.transfers.length;
  }

  send(pgn: number, dst: number, data: Uint8Array, nowMs: number): boolean {
    if (data.length > MAX_TRANSPORT_BYTES || this.transfers.length >= MAX_TRANSFERS) return false;
    this.transfers.push({
      pgn,
      dst,
      data,
      state: 'queued',
      dueMs: Infinity,
      giveUpMs: Infinity,
      packetsSent: 0,
    });
    this.startNext(dst, nowMs);
    return true;
  }

  clear(): void {
    this.failures += this.transfers.length;
    this.transfers = [];
  }

  /** Takes a control frame that is addressed to us. */
  receiveControl({ src, data: control }: N2kMessage, nowMs: number): void {
    const transfer = this.transfers.find(({ dst }) => dst === src && dst !== BROADCAST_ADDRESS);
    if (transfer === undefined || control.length < FRAME_BYTES || carriedPgn(control) !== transfer.pgn)
      return;
    if (control[0] === Control.end) this.finish(transfer, true, nowMs);
    else if (control[0] === Control.abort) this.finish(transfer, false, nowMs);
    else if (control[0] === Control.clearToSend) this.sendWindow(transfer, control[2]!, control[1]!, nowMs);
  }

  nextDueMs(): number {
    let dueMs = Infinity;
    for (const transfer of this.transfers) dueMs = Math.min(dueMs, transfer.dueMs);
    return dueMs;
  }

  advance(nowMs: number): void {
    for (const transfer of this.transfers) {
      if (nowMs < transfer.dueMs) continue;
      if (transfer.state === 'waiting') this.abort(transfer, AbortReason.timeout, nowMs);
      else this.sendWindow(transfer, transfer.packetsSent + 1, 1, nowMs);
    }
  }

  private startNext(dst: number, nowMs: number): void {
    const transfer = this.transfers.find((other) => other.dst === dst);
    if (transfer?.state !== 'queued') return;
    transfer.giveUpMs = nowMs + LONGEST_TRANSFER_MS;
    this.emit(
      transfer,
      TRANSPORT_CONTROL_PGN,
      [openingPayload(transfer.pgn, dst, transfer.data.length)],
      nowMs,
    );
  }

  private sendWindow(transfer: Transfer, first: number, count: number, nowMs: number): void {
    if (count === 0) return this.wait(transfer, nowMs);
    const payloads = first >= 1 ? dataPayloads(transfer.data, first, count) : [];
    transfer.packetsSent += payloads.length;
    if (payloads.length === 0 || transfer.packetsSent > MOST_TIMES_SENT * packetCount(transfer.data.length)) {
      return this.abort(transfer, AbortReason.badPacketNumber, nowMs);
    }
    this.emit(transfer, TRANSPORT_DATA_PGN, payloads, nowMs);
  }

  private emit(transfer: Transfer, carrier: number, payloads: Uint8Array[], nowMs: number): void {
    this.wait(transfer, nowMs);
    this.events.sendFrames(carrier, transfer.dst, payloads, nowMs, (sentMs) => {
      if (transfer.dst !== BROADCAST_ADDRESS) this.wait(transfer, sentMs);
      else if (transfer.packetsSent === packetCount(transfer.data.length))
        this.finish(transfer, true, sentMs);
      else [transfer.state, transfer.dueMs] = ['pausing', sentMs + BROADCAST_GAP_MS];
    });
  }

  private wait(transfer: Transfer, nowMs: number): void {
    transfer.state = 'waiting';
    transfer.dueMs = Math.min(transfer.giveUpMs, nowMs + TRANSPORT_TIMEOUT_MS);
  }

  private abort(transfer: Transfer, reason: number, nowMs: number): void {
    const { pgn, dst } = transfer;
    if (dst !== BROADCAST_ADDRESS) {
      this.events.sendFrames(TRANSPORT_CONTROL_PGN, dst, [controlPayload(pgn, Control.abort, reason)], nowMs);
    }
    this.finish(transfer, false, nowMs);
  }

  private finish(transfer: Transfer, delivered: boolean, nowMs: number): void {
    if (!this.transfers.includes(transfer)) return;
    this.transfers = this.transfers.filter((other) => other !== transfer);
    if (delivered) this.events.onDelivered(transfer.pgn, nowMs);
    else this.failures++;
    this.startNext(transfer.dst, nowMs);
  }
}

import { BROADCAST_ADDRESS, paddedPayload } from './frame.js';

// The frames of the ISO 11783 transport protocol, which carries what a PGN's own framing cannot hold.

export const TRANSPORT_CONTROL_PGN = 60416;
export const TRANSPORT_DATA_PGN = 60160;
export const TRANSPORT_PRIORITY = 6;
export const BYTES_PER_PACKET = 7;
export const MAX_TRANSPORT_BYTES = 255 * BYTES_PER_PACKET;
/** How long either end waits for the other. */
export const TRANSPORT_TIMEOUT_MS = 1250;

export const Control = { requestToSend: 16, clearToSend: 17, end: 19, broadcast: 32, abort: 255 } as const;
export const AbortReason = { busy: 1, timeout: 3, badPacketNumber: 7, other: 250 } as const;

export function isTransportPgn(pgn: number): boolean {
  return pgn === TRANSPORT_CONTROL_PGN || pgn === TRANSPORT_DATA_PGN;
}

export function packetCount(bytes: number): number {
  return Math.ceil(bytes / BYTES_PER_PACKET);
}

/** A control frame: its function and up to four arguments, then the PGN being carried. */
export function controlPayload(pgn: number, ...head: number[]): Uint8Array {
  const payload = Uint8Array.of(0xff, 0xff, 0xff, 0xff, 0xff, pgn, pgn >> 8, pgn >> 16);
  payload.set(head);
  return payload;
}

export function carriedPgn(control: Uint8Array): number {
  return control[5]! | (control[6]! << 8) | (control[7]! << 16);
}

export function sizePayload(control: number, pgn: number, bytes: number): Uint8Array {
  return controlPayload(pgn, control, bytes, bytes >> 8, packetCount(bytes));
}

/** The frame that opens a transfer: BAM to everyone, RTS to one node. */
export function openingPayload(pgn: number, dst: number, bytes: number): Uint8Array {
  return sizePayload(dst === BROADCAST_ADDRESS ? Control.broadcast : Control.requestToSend, pgn, bytes);
}

/** Up to `count` data frames, from packet number `first`, which counts from 1. */
export function dataPayloads(data: Uint8Array, first: number, count: number): Uint8Array[] {
  const payloads = [];
  const end = Math.min(first + count, packetCount(data.length) + 1);
  for (let packet = first; packet < end; packet++) {
    const payload = paddedPayload(1, data, (packet - 1) * BYTES_PER_PACKET);
    payload[0] = packet;
    payloads.push(payload);
  }
  return payloads;
}

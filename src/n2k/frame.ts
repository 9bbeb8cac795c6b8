export const BROADCAST_ADDRESS = 255;
/** The source of a node that has no address. */
export const NULL_ADDRESS = 254;
export const HIGHEST_ADDRESS = 251;

/** One CAN frame with a 29-bit identifier and up to 8 bytes. */
export interface CanFrame {
  readonly id: number;
  readonly data: Uint8Array;
}

export interface N2kHeader {
  readonly pgn: number;
  readonly priority: number;
  readonly src: number;
  readonly dst: number;
}

/** One whole message, however many frames carry it. */
export interface N2kMessage extends N2kHeader {
  readonly data: Uint8Array;
}

export type WantedPgns = readonly number[] | 'all';

export type ControllerState = 'error-active' | 'error-passive' | 'bus-off';

/** Whether the identifier of this PGN has room for a destination. */
export function isAddressable(pgn: number): boolean {
  return ((pgn >> 8) & 0xff) < 240;
}

/** Whether the layout of this PGN is up to the maker that its first two bytes name. */
export function isProprietary(pgn: number): boolean {
  return (
    pgn === 61184 || pgn === 126720 || (pgn >= 65280 && pgn <= 65535) || (pgn >= 130816 && pgn <= 131071)
  );
}

export function canIdOf({ pgn, priority, src, dst }: N2kHeader): number {
  return (priority << 26) | ((isAddressable(pgn) ? pgn | dst : pgn) << 8) | src;
}

export function headerOf(id: number): N2kHeader {
  const field = (id >> 8) & 0x3ffff;
  const addressable = isAddressable(field);
  return {
    pgn: addressable ? field & 0x3ff00 : field,
    priority: (id >> 26) & 7,
    src: id & 0xff,
    dst: addressable ? field & 0xff : BROADCAST_ADDRESS,
  };
}

export const FRAME_BYTES = 8;

/** The bytes of a full frame: `headerBytes` left for the caller, then `data` from `offset`, padded with 0xFF. */
export function paddedPayload(headerBytes: number, data: Uint8Array, offset: number): Uint8Array {
  const payload = new Uint8Array(FRAME_BYTES);
  for (let to = headerBytes, from = offset; to < FRAME_BYTES; to++, from++) {
    payload[to] = from < data.length ? data[from]! : 0xff;
  }
  return payload;
}

/** The reverse of `paddedPayload`. False when the frame is too short for its share of `data`. */
export function copyPayload(
  payload: Uint8Array,
  headerBytes: number,
  data: Uint8Array,
  offset: number,
): boolean {
  const count = Math.min(FRAME_BYTES - headerBytes, data.length - offset);
  if (payload.length < headerBytes + count) return false;
  for (let index = 0; index < count; index++) data[offset + index] = payload[headerBytes + index]!;
  return true;
}

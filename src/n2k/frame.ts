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

export type ControllerState = 'error-active' | 'error-passive' | 'bus-off';

/** Whether the identifier of this PGN has room for a destination. */
export function isAddressable(pgn: number): boolean {
  return ((pgn >> 8) & 0xff) < 240;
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

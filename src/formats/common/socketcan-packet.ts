// A CAN frame as pcap and pcapng files hold it.
import { FRAME_BYTES } from '../../n2k/frame.js';
import { UserError } from '../../support/errors.js';
import { bytesAt } from './record-stream.js';
import { HIGHEST_CAN_ID, type LocatedSink } from './record.js';

export const LINK_TYPE_SOCKETCAN = 227;
/** Identifier (big-endian in every file), length, and three bytes of flags. */
export const CAN_HEADER_BYTES = 8;
/** Of the identifier's extended, remote and error flags, only the first is set. */
const EXTENDED_DATA_FRAME = 0b100;

export function wrongLinkType(format: string, linkType: number): UserError {
  return new UserError(
    `This ${format} file has link type ${linkType}, not SocketCAN (${LINK_TYPE_SOCKETCAN}). ` +
      'Capture on the CAN interface itself: tcpdump -i can0 -w FILE',
  );
}

export function readCanPacket(sink: LocatedSink, packet: Buffer, timeMs: number | null): void {
  if (packet.length < CAN_HEADER_BYTES) return sink.skip('wrong length');
  const word = packet.readUInt32BE(0);
  const length = packet[4]!;
  if (word >>> 29 !== EXTENDED_DATA_FRAME || packet.length > CAN_HEADER_BYTES + FRAME_BYTES) {
    return sink.skip('not an NMEA 2000 frame');
  }
  if (CAN_HEADER_BYTES + length > packet.length) return sink.skip('wrong length');
  sink.frame({ id: word & HIGHEST_CAN_ID, data: bytesAt(packet, CAN_HEADER_BYTES, length) }, timeMs);
}

import { type FarEnd, splitLines } from './far-end.js';

export interface IKonvertUnit {
  /** Which PGNs it passes; null while it is off the bus, as after each start. */
  receives: 'ALL' | 'NORMAL' | null;
  /** Tests play a real unit's messages to the host from here. */
  onJoined?(): void;
}

export function iKonvertGateway(unit: IKonvertUnit): FarEnd {
  return (_bus, toHost) =>
    splitLines('\r\n', (line) => {
      if (line === '$PDGY,N2NET_OFFLINE') {
        unit.receives = null;
        toHost('$PDGY,TEXT,Digital_Yacht_iKonvert\r\n');
      } else if (line !== '$PDGY,N2NET_INIT,ALL') {
        toHost('$PDGY,NAK,UNKNOWN_COMMAND\r\n');
      } else if (unit.receives !== null) {
        toHost('$PDGY,NAK,ALREADY_INITIALISED\r\n');
      } else {
        unit.receives = 'ALL';
        toHost('$PDGY,ACK,N2NET_INIT,ALL\r\n');
        unit.onJoined?.();
      }
    });
}

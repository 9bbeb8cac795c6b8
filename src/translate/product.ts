import type { ProductInformation } from '../n2k/identity.js';
import type { ReceiverIdentity } from '../receiver/session/identity.js';
import { VERSION } from '../support/version.js';

/** The manufacturer text of 126998. Tools find a bridge on the bus by its first word. */
export const MANUFACTURER_TEXT = `gnss2n2k ${VERSION}, not NMEA-certified`;

/** What a plotter lists: the receiver once it has said what it is, and until then the bridge. */
export function productInformation(
  uniqueNumber: number,
  receiver: ReceiverIdentity | null,
): ProductInformation {
  return {
    productCode: 1,
    modelId: receiver?.model ?? 'gnss2n2k',
    softwareVersion: receiver?.firmware ?? VERSION,
    modelVersion: `gnss2n2k ${VERSION}`,
    serialCode: receiver?.serialNumber ?? String(uniqueNumber),
    // A CAN transceiver draws less than one unit.
    loadEquivalency: 1,
  };
}

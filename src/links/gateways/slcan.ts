import type { CanFrame } from '../../n2k/frame.js';
import type { BusLinkEvents } from '../link.js';
import { loadSerialBinding } from '../native.js';
import type { BusConnection, BusRoute } from '../reconnector.js';
import { SerialStream } from '../serial/serial-stream.js';
import type { SerialAddress } from '../spec.js';
import { BUS_MS_PER_FRAME, LineGateway } from './line-gateway.js';

/** Adapters that are USB devices themselves ignore the rate. */
const USUAL_BAUD = 115_200;
const BITS_PER_LINE = 27 * 10;
/** The transmit buffer of Lawicel's adapters, which the others copy. */
const ADAPTER_FRAMES = 8;
/** End any half line, close the channel, set 250 kbit/s, open. */
const SET_UP = '\rC\rS5\rO\r';
const SHUT_DOWN = 'C\r';
const EXTENDED_FRAME = /^T([01][0-9A-F]{7})([0-8])((?:[0-9A-F]{2})*)$/i;
const TIMESTAMP_DIGITS = 4;

export function formatSlcanLine({ id, data }: CanFrame): string {
  const digits = `${id.toString(16).padStart(8, '0')}${data.length}${Buffer.from(data).toString('hex')}`;
  return `T${digits.toUpperCase()}\r`;
}

/** Null for all but a data frame with a 29-bit identifier. */
export function parseSlcanLine(line: string): CanFrame | null {
  const [, id, length, digits] = EXTENDED_FRAME.exec(line) ?? [];
  if (line[0] !== 'T' || id === undefined || digits === undefined) return null;
  const dataDigits = 2 * Number(length);
  if (digits.length !== dataDigits && digits.length !== dataDigits + TIMESTAMP_DIGITS) return null;
  return { id: parseInt(id, 16), data: Buffer.from(digits.slice(0, dataDigits), 'hex') };
}

class SlcanGateway extends LineGateway {
  override close(pending: 'flush' | 'discard'): Promise<void> {
    if (pending === 'flush') this.writeText(SHUT_DOWN);
    return super.close(pending);
  }
}

export function slcanRoute({ path, baud }: SerialAddress, events: BusLinkEvents): BusRoute {
  const binding = loadSerialBinding();
  return {
    topic: 'bus link',
    name: `slcan:${path}`,
    async connect(): Promise<BusConnection> {
      const gateway = new SlcanGateway(await SerialStream.open(binding, path, baud ?? USUAL_BAUD), {
        msPerFrame: Math.max(BUS_MS_PER_FRAME, baud === null ? 0 : (1000 * BITS_PER_LINE) / baud),
        burstFrames: ADAPTER_FRAMES,
        format: formatSlcanLine,
        onLine(line: string): void {
          const frame = parseSlcanLine(line);
          if (frame !== null) events.onFrame(frame);
        },
      });
      gateway.writeText(SET_UP);
      return gateway;
    },
  };
}

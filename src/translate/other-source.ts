import { decode, gnssPositionPgn, headingPgn, positionRapidPgn } from '../../pgn/index.js';
import type { Device } from '../n2k/device-table.js';
import type { N2kMessage } from '../n2k/frame.js';
import type { NodeName } from '../n2k/identity.js';

/** Several periods of the slowest source of position. */
const LIVE_MS = 10_000;

const SOURCE_PGNS: readonly number[] = [positionRapidPgn.pgn, gnssPositionPgn.pgn, headingPgn.pgn];

/** Whether a device sends position or heading under our own instance. */
export function isRival({ name, pgns }: Device, ours: NodeName): boolean {
  return (
    name?.deviceInstance === ours.deviceInstance &&
    pgns.some(({ pgn, rateHz }) => SOURCE_PGNS.includes(pgn) && rateHz !== 0)
  );
}

function holdsPosition({ pgn, data }: N2kMessage): boolean {
  if (pgn === positionRapidPgn.pgn) return typeof decode(positionRapidPgn, data)?.latitudeDeg === 'number';
  return pgn === gnssPositionPgn.pgn && typeof decode(gnssPositionPgn, data)?.latitudeDeg === 'number';
}

/** Listens for another device that sends positions, which shows that the bus is that of a real boat. */
export class OtherPositionSource {
  private address: number | null = null;
  private untilMs = -Infinity;

  observe(message: N2kMessage, nowMs: number): void {
    // Staying with one of several keeps the log quiet.
    if ((nowMs < this.untilMs && message.src !== this.address) || !holdsPosition(message)) return;
    this.address = message.src;
    this.untilMs = nowMs + LIVE_MS;
  }

  /** Null while there is none. */
  addressAt(nowMs: number): number | null {
    return nowMs < this.untilMs ? this.address : null;
  }
}

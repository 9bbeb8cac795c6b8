import { decode, gnssPositionPgn, positionRapidPgn } from '../../pgn/index.js';
import type { N2kMessage } from '../n2k/frame.js';

/** Several periods of the slowest source of position. */
const LIVE_MS = 10_000;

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

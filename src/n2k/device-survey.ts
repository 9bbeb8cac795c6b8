import { addressClaimPgn } from '../../pgn/index.js';
import type { Timed } from '../support/timed.js';
import type { DeviceTable } from './device-table.js';
import { BROADCAST_ADDRESS } from './frame.js';
import type { N2kNode } from './node.js';

const ROLL_CALL_INTERVAL_MS = 120_000;
const QUESTION_GAP_MS = 100;
const IDLE_GAP_MS = 1000;

/**
 * Fills a device table gently: a roll call now and then, and after it one question at a time to each device
 * that has not described itself. Asking everyone for product information would swamp a small bus.
 */
export class DeviceSurvey implements Timed {
  private dueMs = 0;
  private rollCallDueMs = -Infinity;
  private readonly asked = new Set<number>();

  constructor(
    private readonly node: N2kNode,
    private readonly table: DeviceTable,
  ) {}

  nextDueMs(): number {
    return this.dueMs;
  }

  advance(nowMs: number): void {
    if (nowMs < this.dueMs) return;
    if (this.node.address === null) {
      this.rollCallDueMs = -Infinity;
      this.dueMs = nowMs + 3 * QUESTION_GAP_MS;
    } else {
      this.dueMs = nowMs + (this.askNext(nowMs) ? QUESTION_GAP_MS : IDLE_GAP_MS);
    }
  }

  private askNext(nowMs: number): boolean {
    if (nowMs >= this.rollCallDueMs) {
      this.rollCallDueMs = nowMs + ROLL_CALL_INTERVAL_MS;
      this.asked.clear();
      return this.node.request(addressClaimPgn.pgn, BROADCAST_ADDRESS, nowMs);
    }
    for (const [address, missing] of this.table.gaps()) {
      const pgn = missing.find((wanted) => !this.asked.has((wanted << 8) | address));
      if (pgn === undefined || address === this.node.address) continue;
      this.asked.add((pgn << 8) | address);
      return this.node.request(pgn, address, nowMs);
    }
    return false;
  }
}

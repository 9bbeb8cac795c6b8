import { bytesPerSecond } from './baud.js';

const WINDOW_MS = 5000;
/** More than this range shows that the baud rate is no limit, as on USB. */
const FULL_SHARE = { least: 0.97, most: 1.05 };

/** Measures what really arrives, to tell a port that never falls idle. */
export class PortMeter {
  private startMs = -Infinity;
  private bytes = 0;
  private measuredBytesPerSecond = 0;

  /** True when this completes a new measurement. */
  add(count: number, nowMs: number): boolean {
    this.bytes += count;
    if (nowMs - this.startMs < WINDOW_MS) return false;
    this.measuredBytesPerSecond = (this.bytes * 1000) / (nowMs - this.startMs);
    this.startMs = nowMs;
    this.bytes = 0;
    return true;
  }

  /** Leaves out bytes that have been added, but that no output caused. */
  discount(count: number): void {
    this.bytes -= count;
  }

  /** What was measured no longer holds. */
  reset(): void {
    this.startMs = -Infinity;
    this.measuredBytesPerSecond = 0;
  }

  isFull(baud: number | null): boolean {
    const share = this.measuredBytesPerSecond / bytesPerSecond(baud);
    return share >= FULL_SHARE.least && share <= FULL_SHARE.most;
  }
}

import type { Timed } from './timed.js';

/** Runs timed parts as fast as they can go, each at exactly the time it asks for. */
export class VirtualClock {
  private readonly parts: Timed[] = [];

  constructor(public nowMs: number = 0) {}

  add(...parts: Timed[]): void {
    this.parts.push(...parts);
  }

  runUntil(endMs: number): void {
    for (;;) {
      let dueMs = Infinity;
      let duePart: Timed | undefined;
      for (const part of this.parts) {
        const partDueMs = part.nextDueMs();
        if (partDueMs < dueMs) {
          dueMs = partDueMs;
          duePart = part;
        }
      }
      if (duePart === undefined || dueMs > endMs) break;
      this.nowMs = Math.max(this.nowMs, dueMs);
      duePart.advance(this.nowMs);
    }
    this.nowMs = Math.max(this.nowMs, endMs);
  }

  runFor(durationMs: number): void {
    this.runUntil(this.nowMs + durationMs);
  }
}

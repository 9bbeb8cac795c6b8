import type { Timed } from '../../src/support/timed.js';

/** Bytes on their way, which never overtake each other. */
export class DelayQueue implements Timed {
  private readonly waiting: { readonly bytes: Uint8Array; readonly dueMs: number }[] = [];

  constructor(private readonly deliver: (bytes: Uint8Array) => void) {}

  /** When the last of what waits is delivered. */
  get emptyAtMs(): number {
    return this.waiting.at(-1)?.dueMs ?? -Infinity;
  }

  push(bytes: Uint8Array, dueMs: number, nowMs: number): void {
    if (dueMs <= nowMs && this.waiting.length === 0) this.deliver(bytes);
    else this.waiting.push({ bytes, dueMs: Math.max(dueMs, this.emptyAtMs) });
  }

  nextDueMs(): number {
    return this.waiting[0]?.dueMs ?? Infinity;
  }

  advance(nowMs: number): void {
    while (this.nextDueMs() <= nowMs) this.deliver(this.waiting.shift()!.bytes);
  }
}

/** A full frame takes about 140 bits of the bus's 250 kbit/s. */
export const BUS_MS_PER_FRAME = 0.56;

export function serialLineMs(bytes: number, baud: number): number {
  return (1000 * 10 * bytes) / baud;
}

/**
 * Guesses how full the buffer of a gateway is, since it drops what it cannot hold. Frames that must wait then
 * stay in the sender's queue, where priority and age still count.
 */
export class Pace {
  private emptyAtMs = -Infinity;

  constructor(
    private readonly msPerFrame: number,
    private readonly bufferFrames: number,
  ) {}

  /** From when there is room for another frame. */
  get roomAtMs(): number {
    return this.emptyAtMs - (this.bufferFrames - 1) * this.msPerFrame;
  }

  noteSent(nowMs: number): void {
    this.emptyAtMs = Math.max(this.emptyAtMs, nowMs) + this.msPerFrame;
  }

  /** Another node's frame went ahead of ours. */
  noteOvertaken(nowMs: number): void {
    if (this.emptyAtMs > nowMs) this.emptyAtMs += BUS_MS_PER_FRAME;
  }
}

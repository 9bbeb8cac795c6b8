const BITS_PER_BYTE = 10;
/** How much a receiver's transmit buffer holds, as time on the wire. */
const LONGEST_BACKLOG_MS = 1000;

/** Roughly what a port at the wrong rate makes of the bytes: more or fewer of them, and none that is text. */
export function garbled(bytes: Uint8Array, sentBaud: number, heardBaud: number): Uint8Array {
  const ratio = Math.min(3, heardBaud / sentBaud);
  return Uint8Array.from({ length: Math.ceil(bytes.length * ratio) }, (_, index) => {
    const mixed = ((bytes[Math.floor(index / ratio)] ?? 0) * 37 + index * 11) & 0xff;
    return mixed % 5 === 0 ? 0 : mixed | 0x80;
  });
}

/** Keeps count of how far behind a serial port is. */
export class LineLoad {
  private freeAtMs = -Infinity;

  /** Takes on the bytes unless the transmit buffer is full. */
  admits(length: number, baud: number, nowMs: number): boolean {
    const freeAtMs = Math.max(this.freeAtMs, nowMs) + (length * BITS_PER_BYTE * 1000) / baud;
    if (freeAtMs - nowMs > LONGEST_BACKLOG_MS) return false;
    this.freeAtMs = freeAtMs;
    return true;
  }
}

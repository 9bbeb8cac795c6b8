import { transferMs } from '../../receiver/baud.js';

/** How much a receiver's transmit buffer holds, as time on the wire. */
const LONGEST_BACKLOG_MS = 1000;
/** The same where timing is real. No manual gives it; this much holds 8.5 s at 9600 baud. */
const TRANSMIT_BUFFER_BYTES = 8192;
const INPUT_BUFFER_BYTES = 4096;
const BYTES_PER_DAMAGE = 37;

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
    const freeAtMs = Math.max(this.freeAtMs, nowMs) + transferMs(length, baud);
    if (freeAtMs - nowMs > LONGEST_BACKLOG_MS) return false;
    this.freeAtMs = freeAtMs;
    return true;
  }
}

/** The way into the port. What comes faster than the baud rate waits in a driver or converter, which loses the excess. */
export class InputLine {
  lostBytes = 0;
  private freeAtMs = -Infinity;

  backlogMs(nowMs: number): number {
    return Math.max(0, this.freeAtMs - nowMs);
  }

  /** The bytes that find room. */
  carry(bytes: Uint8Array, baud: number, nowMs: number): Uint8Array {
    const backlogMs = this.backlogMs(nowMs);
    const carried = bytes.subarray(0, Math.max(0, INPUT_BUFFER_BYTES - backlogMs / transferMs(1, baud)));
    this.lostBytes += bytes.length - carried.length;
    this.freeAtMs = nowMs + backlogMs + transferMs(carried.length, baud);
    return carried;
  }
}

/** One direction of a line that is driven faster than it can carry. Only short messages get through, and not all. */
export class PoorLine {
  private count = 0;

  carry(bytes: Uint8Array): Uint8Array {
    return Uint8Array.from(bytes, (byte) => (++this.count % BYTES_PER_DAMAGE === 0 ? byte | 0x80 : byte));
  }
}

interface Transmission {
  readonly bytes: Uint8Array;
  readonly baud: number;
  readonly endMs: number;
}

/** Sends messages and replies in order, each in its time on the wire. */
export class TransmitBuffer {
  private readonly waiting: Transmission[] = [];
  private length = 0;

  backlogMs(nowMs: number): number {
    return Math.max(0, (this.waiting.at(-1)?.endMs ?? nowMs) - nowMs);
  }

  hasRoomFor(length: number): boolean {
    return this.length + length <= TRANSMIT_BUFFER_BYTES;
  }

  push(bytes: Uint8Array, baud: number, nowMs: number): void {
    const startMs = nowMs + this.backlogMs(nowMs);
    this.waiting.push({ bytes, baud, endMs: startMs + transferMs(bytes.length, baud) });
    this.length += bytes.length;
  }

  nextDueMs(): number {
    return this.waiting[0]?.endMs ?? Infinity;
  }

  take(): Transmission {
    const first = this.waiting.shift()!;
    this.length -= first.bytes.length;
    return first;
  }

  clear(): void {
    this.waiting.length = this.length = 0;
  }
}

import { monotonicMs } from '../clock/real-time.js';
import type { Connection } from './reconnector.js';

/** An open serial port or TCP socket. */
export interface ByteStream extends Pick<Connection, 'check' | 'close'> {
  start(onData: (bytes: Uint8Array) => void, onLost: (reason: string) => void): void;
  /** Never blocks. Takes all the bytes, or none while the far end is behind. */
  write(bytes: Uint8Array): boolean;
}

/** What a stream may hold beyond the kernel's own buffer. */
export const MOST_UNSENT_BYTES = 1024;
/** How long closing waits for the last bytes to leave. */
export const FLUSH_LIMIT_MS = 1000;

const REPLY_GRACE_MS = 500;

/** Tells when a stream has been silent for so long that it may be dead. */
export class SilenceWatchdog {
  private heardMs = monotonicMs();
  private askedMs = -Infinity;

  constructor(private readonly limitMs: number) {}

  heard(): void {
    this.heardMs = monotonicMs();
  }

  /** Something was sent, and reopening at once would lose its answer. */
  asked(): void {
    this.askedMs = monotonicMs();
  }

  hasExpired(nowMs: number): boolean {
    const silentMs = nowMs - this.heardMs;
    return silentMs >= this.limitMs + (nowMs - this.askedMs < REPLY_GRACE_MS ? REPLY_GRACE_MS : 0);
  }
}

import type { Connection } from './reconnector.js';

/** An open serial port or TCP socket. */
export interface ByteStream extends Pick<Connection, 'check' | 'close'> {
  start(onData: (bytes: Uint8Array) => void, onLost: (reason: string) => void): void;
  /** Never blocks. Takes all the bytes, or none while the far end is behind. */
  write(bytes: Uint8Array): boolean;
  /** While paused, what arrives waits in the kernel and does not wake the process. */
  setPaused(isPaused: boolean): void;
  setBaud?(baud: number): void;
}

/** What a stream may hold beyond the kernel's own buffer. */
export const MOST_UNSENT_BYTES = 1024;
/** How long closing waits for the last bytes to leave. */
export const FLUSH_LIMIT_MS = 1000;

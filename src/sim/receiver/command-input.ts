import { MAX_COMMAND_LENGTH } from '../../receiver/commands/parse.js';

const REPLY_DELAY_MS = 15;
const MOST_WAITING = 64;

/** Gathers bytes into the lines that wait to be obeyed. What is not a line starting with `$` is ignored. */
export class CommandInput {
  private partial = '';
  private waiting: { line: string; dueMs: number }[] = [];

  push(bytes: Uint8Array, nowMs: number): void {
    for (const byte of bytes) {
      if (byte === 0x0d || byte === 0x0a) {
        if (this.partial !== '' && this.waiting.length < MOST_WAITING)
          this.waiting.push({ line: this.partial, dueMs: nowMs + REPLY_DELAY_MS });
        this.partial = '';
      } else if (this.partial === '' ? byte === 0x24 : this.partial.length <= MAX_COMMAND_LENGTH) {
        this.partial += String.fromCharCode(byte);
      }
    }
  }

  nextDueMs(): number {
    return this.waiting[0]?.dueMs ?? Infinity;
  }

  take(): string {
    return this.waiting.shift()?.line ?? '';
  }

  clear(): void {
    this.partial = '';
    this.waiting = [];
  }
}

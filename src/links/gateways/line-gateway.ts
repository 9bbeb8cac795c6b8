import { monotonicMs } from '../host-clock.js';
import type { CanFrame } from '../../n2k/frame.js';
import type { ByteStream } from '../byte-stream.js';
import type { BusConnection } from '../reconnector.js';

/** A full frame takes about 140 bits of the bus's 250 kbit/s. */
export const BUS_MS_PER_FRAME = 0.56;
const LONGEST_LINE = 80;
// An SLCAN adapter refuses a command with a bell and no line end.
// eslint-disable-next-line no-control-regex
const LINE_END = /[\r\n\x07]/;

interface Dialect {
  /** The pace at which the gateway can pass frames on. */
  readonly msPerFrame: number;
  /** How many frames it can hold meanwhile. */
  readonly burstFrames: number;
  format(frame: CanFrame): string;
  onLine(line: string): void;
}

/**
 * A gateway that carries one frame on each line of text. Gateways drop what they cannot hold, so frames are
 * paced; that also leaves them waiting in the sender's queue, where priority and age still count.
 */
export class LineGateway implements BusConnection {
  private partialLine = '';
  private idleAtMs = 0;

  constructor(
    protected readonly stream: ByteStream,
    private readonly dialect: Dialect,
  ) {}

  start(onLost: (reason: string) => void): void {
    this.stream.start((bytes) => this.receive(bytes), onLost);
  }

  send(frame: CanFrame): boolean {
    const { msPerFrame, burstFrames } = this.dialect;
    const nowMs = monotonicMs();
    if (this.idleAtMs - nowMs > (burstFrames - 1) * msPerFrame) return false;
    if (!this.writeText(this.dialect.format(frame))) return false;
    this.idleAtMs = Math.max(this.idleAtMs, nowMs) + msPerFrame;
    return true;
  }

  check(nowMs: number): void {
    this.stream.check?.(nowMs);
  }

  close(pending: 'flush' | 'discard'): Promise<void> {
    return this.stream.close(pending);
  }

  writeText(text: string): boolean {
    return this.stream.write(Buffer.from(text, 'latin1'));
  }

  protected receive(bytes: Uint8Array): void {
    const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
    const lines = (this.partialLine + text).split(LINE_END);
    // Keeping one character too many marks the line as overlong.
    this.partialLine = (lines.pop() ?? '').slice(0, LONGEST_LINE + 1);
    for (const line of lines) if (line !== '' && line.length <= LONGEST_LINE) this.dialect.onLine(line);
  }
}

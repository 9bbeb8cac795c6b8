import { LineCursor } from '../../formats/common/line-cursor.js';
import { parseSlcanLine } from '../../formats/slcan.js';
import type { CanFrame } from '../../n2k/frame.js';
import { codeOf, CR, LF, LOWER_CASE } from '../../support/ascii.js';
import { BusPulse } from './bus-pulse.js';
import type { GatewayPort, GatewayProtocol } from './protocol.js';
import { SlcanOutbox, type SlcanOptions } from './slcan-outbox.js';

/** End any half line, close the channel, set 250 kbit/s, open. */
const SET_UP = '\rC\rS5\rO\r';
const SHUT_DOWN = 'C\r';
/** The set-up gets from no answers to four, which must have come before a frame's can be told from them. */
const SET_UP_MS = 100;
/** A refusal, which has no line end. */
const BELL = 0x07;
const TAKEN = codeOf('z');
const LONGEST_LINE = 40;
/** Once an adapter has taken more frames than any can hold, some have left it. */
const MOST_BUFFERS = 64;

/** A serial CAN adapter: Lawicel's CANUSB and its copies, such as USBtin and CANable. */
export class SlcanProtocol implements GatewayProtocol {
  private readonly outbox: SlcanOutbox;
  private readonly pulse: BusPulse;
  private readonly cursor = new LineCursor();
  private readonly line = new Uint8Array(LONGEST_LINE);
  /** Goes on counting past what `line` can take. */
  private lineBytes = 0;
  private readyDueMs = Infinity;
  private takenFrames = 0;

  constructor(
    private readonly port: GatewayPort,
    private readonly options: SlcanOptions,
  ) {
    this.outbox = new SlcanOutbox(options, {
      write: (text) => port.write(text),
      onTaken: (wasStuck, nowMs): void => {
        if (++this.takenFrames > MOST_BUFFERS || wasStuck) this.pulse.noteLife(nowMs);
      },
      onStuck: () => port.onSending({ state: 'refused' }),
    });
    this.pulse = new BusPulse(port, (frame, nowMs) => this.outbox.add(frame, nowMs));
  }

  start(nowMs: number): void {
    this.port.write(SET_UP);
    this.readyDueMs = nowMs + SET_UP_MS;
  }

  receive(bytes: Uint8Array, nowMs: number): void {
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (byte === CR || byte === LF || byte === BELL) this.endLine(byte, nowMs);
      else if (this.lineBytes++ < LONGEST_LINE) this.line[this.lineBytes - 1] = byte;
    }
  }

  send(frame: CanFrame, nowMs: number): boolean {
    if (!this.outbox.add(frame, nowMs)) return false;
    if (this.options.isNode) this.pulse.noteSent(frame, nowMs);
    return true;
  }

  hasUnsent(): boolean {
    return !this.outbox.isEmpty && !this.outbox.isStuck;
  }

  stop(): void {
    this.port.write(SHUT_DOWN);
  }

  nextDueMs(): number {
    const pulseDueMs = this.outbox.isStuck ? Infinity : this.pulse.nextDueMs();
    return Math.min(this.readyDueMs, this.outbox.nextDueMs(), pulseDueMs);
  }

  advance(nowMs: number): void {
    this.outbox.advance(nowMs);
    if (!this.outbox.isStuck) this.pulse.advance(nowMs);
    if (nowMs < this.readyDueMs) return;
    this.readyDueMs = Infinity;
    this.port.onReady();
  }

  private endLine(end: number, nowMs: number): void {
    const length = this.lineBytes;
    this.lineBytes = 0;
    if (end === BELL) return this.outbox.noteAnswer(false, nowMs);
    if (length === 0 ? end === CR : length === 1 && (this.line[0]! | LOWER_CASE) === TAKEN)
      return this.outbox.noteAnswer(true, nowMs);
    const frame = length > LONGEST_LINE ? null : parseSlcanLine(this.cursor.moveTo(this.line, 0, length));
    if (frame === null) return;
    this.outbox.noteHeard(frame, nowMs);
    if (!this.outbox.isStuck) this.pulse.noteLife(nowMs);
    this.port.onFrame(frame);
  }
}

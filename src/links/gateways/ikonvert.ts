import type { LineCursor } from '../../formats/common/line-cursor.js';
import { LineSplitter } from '../../formats/common/line-splitter.js';
import type { LineParser } from '../../formats/common/record.js';
import { iKonvert } from '../../formats/ikonvert.js';
import { adviceOf } from '../../health/condition.js';
import { GATEWAY } from '../../health/subjects/gateway.js';
import { frameSink } from './listener.js';
import type { GatewayPort, GatewayProtocol } from './protocol.js';

export const IKONVERT_BAUD = 230_400;

const JOIN_BUS = '$PDGY,N2NET_INIT,ALL\r\n';
/** It restarts, and then waits to be told to join. */
const LEAVE_BUS = '$PDGY,N2NET_OFFLINE\r\n';
const REPEAT_MS = 5000;

/** An iKonvert, which is only listened to. Its lists of PGNs, which it keeps in flash, are left alone. */
export class IKonvertProtocol implements GatewayProtocol {
  private readonly lines = new LineSplitter({ onLine: (line) => this.readLine(line), onTooLong: () => {} });
  private readonly parseLine: LineParser;
  /** Whether it was on the bus when we came; null until it has answered. */
  private wasOnBus: boolean | null = null;
  private isUnderstood = false;
  private repeatDueMs = Infinity;
  private nowMs = 0;

  constructor(private readonly port: GatewayPort) {
    this.parseLine = iKonvert.createParser(frameSink(port), []);
  }

  start(nowMs: number): void {
    this.join(nowMs);
    this.port.onSending({ state: 'listener' });
    this.port.onReady();
  }

  receive(bytes: Uint8Array, nowMs: number): void {
    this.nowMs = nowMs;
    this.lines.push(bytes);
  }

  send(): boolean {
    return false;
  }

  stop(): void {
    if (this.wasOnBus === false) this.port.write(LEAVE_BUS);
  }

  nextDueMs(): number {
    return this.repeatDueMs;
  }

  advance(nowMs: number): void {
    if (nowMs < this.repeatDueMs) return;
    if (!this.isUnderstood) {
      const text = adviceOf(GATEWAY.listenerSilent());
      this.port.notify({ level: 'warning', topic: 'gateway mode', text });
    }
    this.join(nowMs);
  }

  private join(nowMs: number): void {
    this.port.write(JOIN_BUS);
    this.repeatDueMs = nowMs + REPEAT_MS;
  }

  private readLine(line: LineCursor): void {
    const skipped = this.parseLine(line);
    if (skipped === null) this.repeatDueMs = Infinity;
    else if (skipped === 'gateway status') this.readStatus(line.text());
    else return;
    this.isUnderstood = true;
  }

  /** What follows `$PDGY,`. */
  private readStatus(status: string): void {
    if (status.startsWith('TEXT,')) {
      this.join(this.nowMs);
    } else if (status.startsWith('ACK,N2NET_INIT')) {
      this.wasOnBus ??= false;
      this.repeatDueMs = Infinity;
    } else if (/^NAK,.*ALREADY_INITIALISED/.test(status)) {
      // Whoever started it may have asked for some PGNs only, and only a restart undoes that.
      if (this.wasOnBus === null) this.port.write(LEAVE_BUS);
      this.repeatDueMs = this.wasOnBus === null ? this.nowMs + REPEAT_MS : Infinity;
      this.wasOnBus ??= true;
    }
  }
}

import type { CanFrame } from '../../n2k/frame.js';
import type { Sending } from '../../n2k/sending.js';
import type { Notify } from '../../support/notice.js';
import type { Timed } from '../../support/timed.js';
import type { FaultError } from '../fault.js';

/** How to talk to one kind of gateway over one connection. It does no I/O and reads no clock. */
export interface GatewayProtocol extends Timed {
  start(nowMs: number): void;
  receive(bytes: Uint8Array, nowMs: number): void;
  /** False when the frame was not taken. It raises no event, because its caller expects none. */
  send(frame: CanFrame, nowMs: number): boolean;
  /** Writes what leaves the gateway as it was found. */
  stop?(): void;
  /** Whether frames that were taken have yet to reach the gateway. Meanwhile its words are read at once. */
  hasUnsent?(): boolean;
  /** True while the gateway has accepted the connection but not shown that it works again. */
  isUnproven?(): boolean;
}

/** All that a protocol can do to the world. */
export interface GatewayPort {
  /** The gateway, as the log names it. */
  readonly name: string;
  /** Takes all or nothing. Text is Latin-1. */
  write(data: Uint8Array | string): boolean;
  setBaud(baud: number): void;
  /** The gateway is set up. */
  onReady(): void;
  /** The connection is of no more use. */
  onFault(error: FaultError): void;
  onFrame(frame: CanFrame): void;
  /** May repeat itself. Until the first call, the state is 'checking'. */
  onSending(sending: Sending): void;
  readonly notify: Notify;
}

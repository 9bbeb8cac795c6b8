import type { Condition } from '../health/condition.js';
import type { CanFrame, ControllerState, WantedPgns } from '../n2k/frame.js';
import type { Sending } from '../n2k/sending.js';
import type { Notify } from '../support/notice.js';
import type { ReceiverPort } from '../receiver/port.js';

/** Gives the judge of health all that one source, such as `bus link`, finds wrong now. An empty list ends it. */
export type Report = (source: string, conditions: readonly Condition[]) => void;

/** A connection to a receiver, which reopens itself until it is closed. */
export interface ReceiverLink {
  /** Never blocks. Bytes are dropped while the link is down. */
  write(bytes: Uint8Array): void;
  /** Changes the host's side of a serial port; other links ignore it. */
  setBaud(baud: number): void;
  close(): Promise<void>;
}

export interface ReceiverLinkEvents {
  onUp(port: ReceiverPort): void;
  onDown(reason: string): void;
  onData(bytes: Uint8Array): void;
  /** A file or standard input has no more data. */
  onEnd(): void;
  readonly report?: Report;
  readonly notify: Notify;
}

/** A connection to a bus, which reopens itself until it is closed. */
export interface BusLink {
  /** Never blocks. False when the frame was not taken, because the queue is full or the link is down. */
  send(frame: CanFrame): boolean;
  close(): Promise<void>;
}

export interface BusLinkEvents {
  /** The bus is usable, for the first time or again. */
  onUp(): void;
  onDown(reason: string): void;
  /** A frame from another node; never an echo of our own. */
  onFrame(frame: CanFrame): void;
  /** What `onFrame` needs; all if absent. A link may drop the rest, except frames from the address it sends from. */
  readonly wantedPgns?: WantedPgns;
  onControllerState(state: ControllerState): void;
  readonly report?: Report;
  /** Only gateways and adapters tell this, anew after each `onUp`. */
  onSending?(sending: Sending): void;
  readonly notify: Notify;
}

export interface LinkOptions {
  /** Fail with a UserError when the first attempt does, instead of waiting for the device to appear. */
  readonly failFast?: boolean;
}

export interface BusOptions extends LinkOptions {
  /**
   * A node's link keeps checking that its frames reach the bus, and rather sends slowly than loses one.
   * A survey's does the same, but also takes a gateway that can only listen.
   * With neither, frames pass as fast as the bus could carry them, as a replay needs.
   */
  readonly purpose?: 'node' | 'survey';
}

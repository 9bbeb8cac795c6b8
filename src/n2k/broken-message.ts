import type { N2kHeader, N2kMessage } from './frame.js';

export type BreakCause =
  | 'missing-start'
  | 'missing-frame'
  | 'bad-length'
  | 'restarted'
  | 'timed-out'
  | 'aborted'
  | 'table-full'
  | 'input-ended';

/** A message of several frames that did not arrive whole. */
export interface BrokenMessage extends N2kHeader {
  readonly carrier: 'fast-packet' | 'transport';
  readonly cause: BreakCause;
  /** How many of its frames had been seen when it broke. */
  readonly frames: number;
}

export interface ReassemblyEvents {
  /** `carrier` is given only for a message that came by ISO transport. */
  onMessage(message: N2kMessage, nowMs: number, carrier?: 'transport'): void;
  /** Called once for each broken message. */
  onBroken?(broken: BrokenMessage, nowMs: number): void;
}

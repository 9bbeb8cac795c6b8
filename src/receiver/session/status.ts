import type { ReceiverIdentity, Subscription } from './identity.js';
import type { ProfileReport } from './output-profile.js';

export type SessionPhase =
  | 'link-down'
  /** Nothing intelligible arrives: the receiver is silent, or at another baud rate. */
  | 'searching'
  /** Data arrives, and nothing may be written. */
  | 'listening'
  | 'identifying'
  | 'configuring'
  | 'ready'
  /** Data arrives, but commands get no answer. */
  | 'unanswered';

/** Plain data, fit for JSON. All but the phase and the baud rate is as it was last known. */
export interface SessionStatus extends ProfileReport {
  readonly phase: SessionPhase;
  /** The rate of a serial port, also one that is only being tried; null on other links. */
  readonly baud: number | null;
  readonly identity: ReceiverIdentity | null;
  readonly subscription: Subscription | null;
  /** The commands that are sent again after a restart, with passwords hidden. */
  readonly remembered: readonly string[];
}

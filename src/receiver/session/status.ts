import type { Subscription } from '../plan/plan.js';
import type { ProfileReport } from '../plan/report.js';
import type { BaudRaise } from './baud-raiser.js';
import type { ReceiverIdentity } from './identity.js';
import type { Mounting } from './mounting.js';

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

/** Why heading and attitude do not go out although the receiver may send them. */
export interface HeadingHold {
  /**
   * `checking` is a silent pause. After the stale limit it becomes `confirming`, which like the others is sent as
   * "not available". `unconfirmed`: the receiver answers, but does not show the settings. `conflict`: it shows
   * somebody else's.
   */
  readonly cause: 'checking' | 'confirming' | 'unanswered' | 'unconfirmed' | 'conflict';
  /** The commands that are waited for. */
  readonly settings: readonly string[];
}

/** One setting that was made through the bridge. */
export interface RememberedSetting {
  /** As in `ReceiverSettings`. */
  readonly serialNumber: string | null;
  /** Names the setting whatever its value, such as `JATT,HBIAS`. */
  readonly key: string;
  /** With passwords hidden. */
  readonly command: string;
  readonly isSaved: boolean;
  /**
   * `confirmed`: the receiver shows this value. `checking`: it has not shown it yet. `unconfirmed`: it cannot
   * read this setting back. `conflict`: somebody has given it a value so different that a person must choose.
   * `absent`: it belongs to a receiver that is not known to be connected.
   */
  readonly state: 'confirmed' | 'checking' | 'unconfirmed' | 'conflict' | 'absent';
  /** In a conflict, the command that gives the receiver's present value. */
  readonly receiverCommand: string | null;
}

/** Whose value ends a conflict. */
export type ConflictChoice = 'bridge' | 'receiver';

/** Plain data, fit for JSON. What the receiver has told is as it was last known. */
export interface SessionStatus extends ProfileReport {
  readonly phase: SessionPhase;
  /** The rate of a serial port, also one that is only being tried; null on other links. */
  readonly baud: number | null;
  /** The rate that was given, while the receiver was found at another. */
  readonly missedBaud: number | null;
  /** What has come in place of messages, once the search has lasted a while. */
  readonly unheard: 'silence' | 'noise' | null;
  /** Nothing may be written to the receiver. */
  readonly isPassive: boolean;
  readonly identity: ReceiverIdentity | null;
  readonly subscription: Subscription | null;
  /** The commands that are sent again after a restart of this receiver, with passwords hidden. */
  readonly remembered: readonly string[];
  /** The same for every receiver, with how each setting stands. */
  readonly rememberedSettings: readonly RememberedSetting[];
  /** Null while heading and attitude may go out. */
  readonly headingHold: HeadingHold | null;
  /** Settings that shape heading, and that a passive bridge can neither put back nor confirm. */
  readonly unverifiedSettings: readonly string[];
  readonly mounting: Mounting;
  /** Whether `$JMODE,NULLNMEA` is known to be on; null before the first set-up. */
  readonly blanksLostFix: boolean | null;
  /** The port has not fallen idle for seconds, so data falls behind or is dropped. */
  readonly isPortOverloaded: boolean;
  /** What we last did to outputs of others to relieve the port, such as `GPGSV from 10 to 1 Hz`. */
  readonly relief: readonly string[];
  /** Null unless a higher baud rate is asked for. */
  readonly baudRaise: BaudRaise | null;
}

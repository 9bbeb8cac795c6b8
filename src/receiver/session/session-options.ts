import type { Notify } from '../../support/notice.js';
import type { CorrectionFormat } from '../corrections/format.js';
import type { LinkTiming } from '../link-timing.js';
import type { DataNeeds } from '../needs.js';
import type { ReceiverIdentity } from './identity.js';
import type { RememberedState } from './remembered.js';
import type { ReceiverSettings } from './settings-list.js';

export interface SessionEvents {
  write(bytes: Uint8Array): void;
  setBaud(baud: number): void;
  readonly notify: Notify;
  /** The receiver is identified for the first time, or is another one. */
  onIdentity?(identity: ReceiverIdentity): void;
  /** The remembered settings have changed. Give their `receivers` to the next session as `remembered`. */
  onRemembered?(state: RememberedState): void;
}

export interface SessionOptions {
  /** Writes nothing at all. */
  readonly passive?: boolean;
  /** Finds the receiver and carries commands, but neither identifies it nor sets it up. */
  readonly contactOnly?: boolean;
  readonly needs?: DataNeeds;
  readonly remembered?: readonly ReceiverSettings[];
  /** Turns `$JMODE,NULLNMEA` on. */
  readonly setNullNmea?: boolean;
  /** The rate to which a slower serial port is raised. */
  readonly raiseToBaud?: number | null;
  /** Makes the session ready to pass on corrections of this format. */
  readonly correctionFormat?: CorrectionFormat;
  /** Shared with whoever reads the times in the messages. Without them, every gap counts as a dropout. */
  readonly timing?: LinkTiming;
  /** Logs each command and reply, and what was concluded. */
  readonly trace?: boolean;
}

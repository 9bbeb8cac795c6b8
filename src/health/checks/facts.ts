import type { Fault } from '../fault.js';
import type { CanSettings, QueueUse, UnusableInterface } from '../subjects/can-interface.js';
import type { Holder } from '../subjects/serial-port.js';

export interface ModuleFacts {
  readonly name: 'serialport' | 'socketcan';
  /** Why it did not load. */
  readonly fault: Fault | null;
  /** Whether something that is named or present cannot work without it. */
  readonly isNeeded: boolean;
}

export interface PortFacts {
  readonly path: string;
  readonly exists: boolean;
  readonly isPermitted: boolean;
  readonly group: string | null;
  /** The other processes that have it open, as far as this user may see them. */
  readonly holders: readonly Holder[];
  /** The kernel writes its messages to it. */
  readonly isConsole: boolean;
  /** Its name under /dev/serial/by-id. */
  readonly stablePath: string | null;
}

export interface Unreachable {
  readonly kind: 'unreachable';
  readonly fault: Fault;
}

/** What came from a receiver while nothing was sent to it. */
export interface Reception {
  readonly kind: 'listened';
  readonly isWritable: boolean;
  readonly givenBaud: number | null;
  /** The rate at which messages came. */
  readonly foundBaud: number | null;
  readonly hadBytes: boolean;
  /** Null for a log. */
  readonly seconds: number | null;
  readonly countsByType: ReadonlyMap<string, number>;
  readonly damagedCount: number;
}

/** What came from a bus while nothing was sent to it. */
export interface Traffic {
  readonly kind: 'listened';
  readonly frameCount: number;
  readonly sources: readonly number[];
}

export interface InterfaceFacts {
  readonly name: string;
  readonly state: { readonly kind: UnusableInterface | 'up' };
  readonly settings: CanSettings | null;
  readonly queueUse: QueueUse;
  /** Null when it could not be opened at all. */
  readonly traffic: Traffic | Unreachable | null;
  /** Frames that waited in the kernel's queue throughout, while none left. */
  readonly stuckFrames: number;
}

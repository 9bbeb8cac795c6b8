import type { ControllerState } from '../../n2k/frame.js';
import type { Notice } from '../../support/notice.js';
import type { BusLinkEvents } from '../link.js';

// From linux/can/error.h.
const CONTROLLER_PROBLEM = 0x04;
const BUS_OFF = 0x40;
const RESTARTED = 0x100;
const PASSIVE_BITS = 0x30;
const WARNING_OR_ACTIVE_BITS = 0x4c;

/** A wiring fault sends a controller round all its states many times a second. */
const SETTLE_MS = 2000;
const SEVERITY: Record<ControllerState, number> = { 'error-active': 0, 'error-passive': 1, 'bus-off': 2 };

export const NO_ACKNOWLEDGE_CURE =
  'Check that the backbone has power and two terminators, that another device is on, and that CAN-H and CAN-L are not swapped.';
export const BUS_OFF_CURE =
  'Look for a short, a missing terminator or a device at another bit rate; with power off, CAN-H to CAN-L measures 60 ohms.';

/** The state that an error frame announces, if any. */
export function stateInErrorFrame(id: number, data: Uint8Array): ControllerState | null {
  if (id & BUS_OFF) return 'bus-off';
  const status = id & CONTROLLER_PROBLEM ? (data[1] ?? 0) : 0;
  if (status & PASSIVE_BITS) return 'error-passive';
  return id & RESTARTED || status & WARNING_OR_ACTIVE_BITS ? 'error-active' : null;
}

/** Passes each state of a controller on, and logs the worst of a bad spell and its end. */
export class ControllerWatch {
  state: ControllerState = 'error-active';
  private logged: ControllerState = 'error-active';
  private changedMs = 0;

  constructor(
    private readonly name: string,
    private readonly events: Pick<BusLinkEvents, 'onControllerState' | 'notify'>,
  ) {}

  enter(state: ControllerState, nowMs: number): void {
    if (state === this.state) return;
    this.state = state;
    this.changedMs = nowMs;
    if (SEVERITY[state] > SEVERITY[this.logged]) this.log();
    this.events.onControllerState(state);
  }

  check(nowMs: number): void {
    if (this.state !== this.logged && nowMs - this.changedMs >= SETTLE_MS) this.log();
  }

  private log(): void {
    this.logged = this.state;
    const notices: Record<ControllerState, [Notice['level'], string]> = {
      'error-active': ['info', 'works again.'],
      'error-passive': [
        'warning',
        `is error-passive: frames are not getting through. ${NO_ACKNOWLEDGE_CURE}`,
      ],
      'bus-off': ['error', `is bus-off. ${BUS_OFF_CURE}`],
    };
    const [level, text] = notices[this.state];
    this.events.notify({ level, topic: 'CAN controller', text: `${this.name} ${text}` });
  }
}

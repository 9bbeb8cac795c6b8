import { BUS_OFF_CURE, NO_ACKNOWLEDGE_CURE } from '../../health/subjects/bus.js';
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
const RETRY_MS = 1000;

/** While `retrying`, frames are offered to a controller that may still be bus-off. */
type State = ControllerState | 'retrying';

const passedOn = (state: State): ControllerState => (state === 'retrying' ? 'error-active' : state);

const SEVERITY: Record<State, number> = { 'error-active': 0, retrying: 0, 'error-passive': 1, 'bus-off': 2 };

/** The state that an error frame announces, if any. */
export function stateInErrorFrame(id: number, data: Uint8Array): ControllerState | null {
  if (id & BUS_OFF) return 'bus-off';
  const status = id & CONTROLLER_PROBLEM ? (data[1] ?? 0) : 0;
  if (status & PASSIVE_BITS) return 'error-passive';
  return id & RESTARTED || status & WARNING_OR_ACTIVE_BITS ? 'error-active' : null;
}

/** Passes each state of a controller on, ends a bus-off that nothing else ends, and logs the worst of a bad spell. */
export class ControllerWatch {
  state: State = 'error-active';
  private logged: State = 'error-active';
  private changedMs = 0;
  private hadCarrier = true;

  constructor(
    private readonly name: string,
    private readonly events: Pick<BusLinkEvents, 'onControllerState' | 'notify'>,
  ) {}

  /** Whether it went bus-off, and nothing has shown since that it is back. */
  get awaitsEvidence(): boolean {
    return this.state === 'bus-off' || this.state === 'retrying';
  }

  enter(state: State, nowMs: number): void {
    if (state === 'bus-off') this.changedMs = nowMs;
    if (state === this.state) return;
    const before = passedOn(this.state);
    this.state = state;
    this.changedMs = nowMs;
    if (SEVERITY[state] > SEVERITY[this.logged]) this.log();
    if (passedOn(state) !== before) this.events.onControllerState(passedOn(state));
  }

  /** Hearing a frame proves a restart, even if no error frame told of it. */
  noteFrame(nowMs: number): void {
    if (this.awaitsEvidence && this.hadCarrier) this.enter('error-active', nowMs);
  }

  check(hasCarrier: boolean, nowMs: number): void {
    if (hasCarrier !== this.hadCarrier) this.enter(hasCarrier ? 'error-active' : 'bus-off', nowMs);
    this.hadCarrier = hasCarrier;
    // The mcp251x driver keeps its carrier and restarts without a word, so on a quiet bus only trying tells.
    if (this.state === 'bus-off' && hasCarrier && nowMs - this.changedMs >= RETRY_MS)
      this.enter('retrying', nowMs);
    if (this.state !== this.logged && nowMs - this.changedMs >= SETTLE_MS) this.log();
  }

  private log(): void {
    this.logged = this.state;
    const notices: Record<State, [Notice['level'], string]> = {
      'error-active': ['info', 'works again.'],
      retrying: ['info', 'is being tried again; no other device has been heard since the bus-off.'],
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

import { CanControllerState, encode, EquipmentStatus, heartbeatPgn } from '../../pgn/index.js';
import type { Timed } from '../support/timed.js';
import type { ControllerState } from './frame.js';
import { PgnError, TransmissionError } from './group-function.js';
import type { Done, PgnService, Reading, Timing } from './pgn-service.js';

export const SHORTEST_HEARTBEAT_MS = 1000;
const COUNTER_VALUES = 253;

const STATE_CODES: Record<ControllerState, number> = {
  'error-active': CanControllerState.errorActive,
  'error-passive': CanControllerState.errorPassive,
  'bus-off': CanControllerState.busOff,
};

export interface HeartbeatOptions {
  readonly heartbeatIntervalMs?: number;
  /** Another node has set the interval. */
  readonly onHeartbeatInterval?: (intervalMs: number) => void;
}

/** Tells the bus that the node is alive. Others may speed it up, but not stop it or ask for a beat. */
export class Heartbeat implements Timed, PgnService {
  readonly definition = heartbeatPgn;
  controllerState: ControllerState = 'error-active';
  private intervalMs: number;
  private counter = 0;
  private dueMs = Infinity;

  constructor(
    private readonly options: HeartbeatOptions,
    private readonly send: (data: Uint8Array, nowMs: number) => void,
  ) {
    this.intervalMs = options.heartbeatIntervalMs ?? heartbeatPgn.intervalMs;
  }

  start(nowMs: number): void {
    this.dueMs = nowMs;
    this.advance(nowMs);
  }

  stop(): void {
    this.dueMs = Infinity;
  }

  read(nowMs: number, done: Done<Reading>): void {
    done(PgnError.requestUnsupported, nowMs);
  }

  /** One beat leaves at once, and the next after the offset. */
  setTiming(wanted: Timing, nowMs: number, done: Done<number>): void {
    const intervalMs =
      wanted.intervalMs === 'keep'
        ? this.intervalMs
        : wanted.intervalMs === 'default'
          ? heartbeatPgn.intervalMs
          : wanted.intervalMs;
    const offsetMs = wanted.offsetMs === 'keep' ? 0 : wanted.offsetMs;
    if (intervalMs === 0 || Math.max(intervalMs, offsetMs) > heartbeatPgn.intervalMs)
      return done(TransmissionError.unsupported, nowMs);
    if (intervalMs < SHORTEST_HEARTBEAT_MS) return done(TransmissionError.tooShort, nowMs);
    this.intervalMs = intervalMs;
    this.options.onHeartbeatInterval?.(intervalMs);
    done(TransmissionError.none, nowMs);
    this.start(nowMs);
    // No gap may be longer than the interval that the beat announces.
    this.dueMs = nowMs + (offsetMs % intervalMs || intervalMs);
  }

  nextDueMs(): number {
    return this.dueMs;
  }

  advance(nowMs: number): void {
    if (nowMs < this.dueMs) return;
    const { intervalMs, counter } = this;
    this.dueMs += intervalMs * (Math.floor((nowMs - this.dueMs) / intervalMs) + 1);
    this.counter = (counter + 1) % COUNTER_VALUES;
    const controller1State = STATE_CODES[this.controllerState];
    const equipmentStatus = EquipmentStatus.working;
    this.send(
      encode(heartbeatPgn, {
        intervalMs,
        counter,
        controller1State,
        controller2State: null,
        equipmentStatus,
      }),
      nowMs,
    );
  }
}

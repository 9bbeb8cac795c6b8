import { Bridge } from '../../bridge/bridge.js';
import { VirtualClock } from '../../support/virtual-clock.js';
import type { Config } from '../../bridge/config/config.js';
import type { CanFrame } from '../../n2k/frame.js';
import type { Discard } from '../../receiver/framing/discard.js';
import type { ReceiverMessage } from '../../receiver/message.js';
import { FRESH_STATE } from '../../bridge/state/saved-state.js';
import { Arrivals } from './arrivals.js';
import { LogCalendar } from './log-calendar.js';
import type { Moment } from './moment.js';

/** The address is claimed this long before the first message, so that no epoch is lost to the claim. */
const CLAIM_LEAD_MS = 300;
/** A fixed NAME makes every conversion of a log the same. */
const UNIQUE_NUMBER = 1;

/** `unixMs` is the log's own time. `elapsedMs` never goes back or leaps, which suits a replay. */
export type FrameHandler = (frame: CanFrame, unixMs: number, elapsedMs: number) => void;

const ignore = (): void => undefined;

/** Runs a bridge on the messages of a receiver log, on the log's own time, and hands out the frames that it sends. */
export class ReceiverLogConverter {
  private readonly arrivals: Arrivals;
  private readonly calendar: LogCalendar;
  private readonly clock = new VirtualClock(-Infinity);
  private bridge: Bridge | null = null;
  private offsetMs = 0;

  constructor(
    private readonly config: Config,
    private readonly onFrame: FrameHandler,
    /** Takes the same data as lines of NMEA 0183, at the rates under `[sentences]`. */
    private readonly onSentence?: (line: string) => void,
  ) {
    this.calendar = new LogCalendar(config.navigation, (moment, offsetMs) => this.play(moment, offsetMs));
    this.arrivals = new Arrivals((moment) => this.calendar.accept(moment));
  }

  /** Whether any message so far has told of navigation. */
  get hasStarted(): boolean {
    return this.bridge !== null;
  }

  /** With `onPrefix` and `onDiscard`, this makes the converter a listener for `ReceiverParser`. */
  onMessage(message: ReceiverMessage): void {
    this.arrivals.onMessage(message, 0, 0);
  }

  onPrefix(text: string): void {
    this.arrivals.onPrefix(text);
  }

  onDiscard(discard: Discard): void {
    this.arrivals.onDiscard(discard);
  }

  end(): void {
    this.arrivals.end();
    this.calendar.end();
    this.bridge?.endRecording();
  }

  private play({ elapsedMs, startsRecording, messages, logger }: Moment, offsetMs: number): void {
    if (startsRecording) this.bridge?.endRecording();
    const bridge = (this.bridge ??= this.startBridge(elapsedMs - CLAIM_LEAD_MS, offsetMs));
    // A message that arrives at the very moment of a time-out comes first.
    this.clock.runUntil(elapsedMs - 1);
    this.clock.nowMs = elapsedMs;
    this.offsetMs = offsetMs;
    bridge.takeLogged(messages, logger === null ? 'estimated' : 'measured', elapsedMs);
  }

  private startBridge(startMs: number, offsetMs: number): Bridge {
    this.offsetMs = offsetMs;
    this.clock.nowMs = startMs;
    const { onSentence } = this;
    const sendSentence = (_destination: number, line: string): void => onSentence?.(line);
    const config = { ...this.config, nmea0183: onSentence ? ['-'] : [], passive: true, web: null };
    const sendFrame = (frame: CanFrame): boolean => {
      const { nowMs } = this.clock;
      this.onFrame(frame, Math.max(0, Math.round(nowMs + this.offsetMs)), nowMs);
      return true;
    };
    const bridge = new Bridge(
      { config, state: FRESH_STATE, hostNumber: UNIQUE_NUMBER, seed: 0, isFedByLog: true },
      { sendFrame, sendSentence, writeReceiver: ignore, setBaud: ignore, saveState: ignore, notify: ignore },
      startMs,
    );
    this.clock.add(bridge);
    bridge.take({ kind: 'bus-up' }, startMs);
    return bridge;
  }
}

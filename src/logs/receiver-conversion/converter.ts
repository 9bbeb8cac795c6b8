import { VirtualClock } from '../../clock/virtual-clock.js';
import type { Config } from '../../config/config.js';
import type { CanFrame } from '../../n2k/frame.js';
import { N2kNode } from '../../n2k/node.js';
import { Navigator } from '../../nav/navigator.js';
import type { Discard } from '../../receiver/framing/discard.js';
import type { ReceiverMessage } from '../../receiver/message.js';
import { startingIdentity } from '../../state/saved-state.js';
import { OUTPUTS } from '../../translate/output/outputs.js';
import { Publisher } from '../../translate/output/publisher.js';
import { NO_OVERRIDES } from '../../translate/output/settings.js';
import { MANUFACTURER_TEXT, productInformation } from '../../translate/product.js';
import { Arrivals } from './arrivals.js';
import { LogCalendar } from './log-calendar.js';
import type { Moment } from './moment.js';

/** The address is claimed this long before the first message, so that no epoch is lost to the claim. */
const CLAIM_LEAD_MS = 300;
/** A fixed NAME makes every conversion of a log the same. */
const UNIQUE_NUMBER = 1;

/** `unixMs` is the log's own time. `elapsedMs` never goes back or leaps, which suits a replay. */
export type FrameHandler = (frame: CanFrame, unixMs: number, elapsedMs: number) => void;

interface Translation {
  readonly navigator: Navigator;
  readonly publisher: Publisher;
}

/** Turns the messages of a receiver log into the frames that a bridge would have sent, on the log's own time. */
export class ReceiverLogConverter {
  private readonly arrivals: Arrivals;
  private readonly calendar: LogCalendar;
  private readonly clock = new VirtualClock(-Infinity);
  private readonly node: N2kNode;
  private translation: Translation | null = null;
  private offsetMs = 0;
  /** A logger's times part the messages of an epoch, as a live line does. */
  private comesWhole = true;

  constructor(
    private readonly config: Config,
    onFrame: FrameHandler,
  ) {
    this.calendar = new LogCalendar(config.navigation, (moment, offsetMs) => this.play(moment, offsetMs));
    this.arrivals = new Arrivals((moment) => this.calendar.accept(moment));
    const identity = startingIdentity(config.device, null, UNIQUE_NUMBER);
    this.node = new N2kNode({
      ...identity,
      seed: 0,
      product: productInformation(identity.name.uniqueNumber, null),
      configuration: { installation1: '', installation2: '', manufacturer: MANUFACTURER_TEXT },
      transmitPgns: OUTPUTS.map(({ definition }) => definition.pgn),
      notify: () => undefined,
      send: (frame): boolean => {
        const { nowMs } = this.clock;
        onFrame(frame, Math.max(0, Math.round(nowMs + this.offsetMs)), nowMs);
        return true;
      },
    });
    this.clock.add(this.node, {
      nextDueMs: () => this.translation?.publisher.nextDueMs() ?? Infinity,
      advance: (nowMs) => this.publish(nowMs),
    });
  }

  /** Whether any message so far has told of navigation. */
  get hasStarted(): boolean {
    return this.translation !== null;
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
    if (!this.comesWhole) this.translation?.publisher.finishEpoch(this.clock.nowMs);
  }

  private play({ elapsedMs, startsRecording, messages, logger }: Moment, offsetMs: number): void {
    if (this.translation === null) {
      this.offsetMs = offsetMs;
      this.clock.nowMs = elapsedMs - CLAIM_LEAD_MS;
      this.node.busUp(this.clock.nowMs);
    }
    // Nothing that one recording said, least of all its date, holds for the next.
    if (this.translation === null || startsRecording) this.translation = this.startTranslation();
    // A message that arrives at the very moment of a time-out comes first.
    this.clock.runUntil(elapsedMs - 1);
    this.clock.nowMs = elapsedMs;
    this.offsetMs = offsetMs;
    this.comesWhole = logger === null;
    const { navigator } = this.translation;
    if (this.comesWhole) navigator.acceptTogether(messages, elapsedMs);
    else for (const { message } of messages) navigator.accept(message, elapsedMs);
    this.publish(elapsedMs);
  }

  private publish(nowMs: number): void {
    if (this.comesWhole) this.translation?.publisher.advanceWithoutWaiting(nowMs);
    else this.translation?.publisher.advance(nowMs);
  }

  private startTranslation(): Translation {
    const navigator = new Navigator(this.config.navigation, (nowMs) => publisher.finishEpoch(nowMs));
    const publisher = new Publisher({
      nav: navigator.state,
      settings: this.config.output,
      overrides: NO_OVERRIDES,
      transmit: (pgn, priority, data, nowMs) => this.node.publish(pgn, priority, data, nowMs),
      canTransmit: () => true,
      onOverrides: () => undefined,
    });
    return { navigator, publisher };
  }
}

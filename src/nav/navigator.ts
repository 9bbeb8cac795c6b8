import type { ReceiverMessage } from '../receiver/message.js';
import type { Delay } from '../receiver/delay.js';
import type { LinkTiming } from '../receiver/link-timing.js';
import { Calendar, type DateSettings } from './calendar.js';
import type { Epoch } from './epoch.js';
import { Epochs } from './epochs.js';
import { FreezeWatch, type StuckHeading } from './freeze.js';
import { GpsTime } from './gps-time.js';
import type { Hold, Quantity } from './quantity.js';
import { isOfCompass, type MessageTime, type Reader } from './readers/reader.js';
import { Source } from './source.js';
import { SourceTable } from './source-table.js';
import { readerOf } from './sources.js';
import { NavigationState } from './state.js';
import { stepSecondsBetween } from './time-of-day.js';

export interface NavigationSettings extends DateSettings {
  /** The least time for which a value stays good; a slow message gets 2.5 of its own periods. */
  readonly staleAfterMs: number;
  /** Lets a position through that the receiver flags as simulated or typed in. */
  readonly acceptSimulated?: boolean;
}

export interface Arrival {
  readonly message: ReceiverMessage;
}

interface KnownSource {
  readonly reader: Reader<ReceiverMessage>;
  readonly source: Source;
  readonly rank: number;
  readonly delay: Delay;
  /** Null for a message with neither a position nor anything of a compass. */
  readonly freeze: FreezeWatch | null;
  /** NaN until it has given a time. */
  lastSeconds: number;
}

/** Where a receiver sends one sentence under several talkers, the combined solution wins. */
function talkerRank(talker: string): number {
  if (talker === 'GN') return 2;
  return talker === 'GP' ? 1 : 0;
}

/** Builds the navigation state from a receiver's messages. */
export class Navigator {
  readonly state: NavigationState;
  private readonly epochs: Epochs;
  private readonly gpsTime = new GpsTime();
  private readonly sources: SourceTable<KnownSource | null>;
  // Room for `acceptTogether`.
  private readonly untimed: ReceiverMessage[] = [];
  private readonly untimedSources: KnownSource[] = [];
  private motionHold: Hold = 'none';

  /** `onEpochEnd` is called while the state still shows the epoch that ends. */
  constructor(
    settings: NavigationSettings,
    private readonly timing: LinkTiming,
    onEpochEnd: (nowMs: number) => void,
  ) {
    this.state = new NavigationState(new Calendar(settings), settings.acceptSimulated ?? false);
    const stuckHeading: StuckHeading = { degrees: null, sinceMs: NaN, untilMs: -Infinity };
    this.epochs = new Epochs(onEpochEnd);
    this.sources = new SourceTable((message, talker) => {
      const reader = readerOf(message);
      if (reader === undefined) return null;
      const source = new Source(
        talker,
        reader.part !== undefined,
        isOfCompass(reader),
        settings.staleAfterMs,
        timing.isLive && (reader.place !== undefined || isOfCompass(reader)),
      );
      const mayFreeze =
        reader.place !== undefined || reader.attitude !== undefined || reader.byProduct !== undefined;
      return {
        reader,
        source,
        rank: reader.rank + talkerRank(talker),
        delay: timing.watch(reader.place !== undefined),
        freeze: mayFreeze ? new FreezeWatch(reader, source, this.state, stuckHeading) : null,
        lastSeconds: NaN,
      };
    });
  }

  /** New values of heading and attitude are dropped during a hold. They return with the first epoch after it. */
  holdHeading(hold: Hold): void {
    const { state } = this;
    if (hold === state.headingHold) return;
    state.headingHold = hold;
    this.applyHold(hold, [state.headingRad, state.magneticHeading, state.pitchRad, state.rollRad]);
  }

  /** The same for rate of turn and heave, which come from sensors on the receiver's board. */
  holdMotion(hold: Hold): void {
    if (hold === this.motionHold) return;
    this.motionHold = hold;
    this.applyHold(hold, [this.state.rateOfTurnRadPerSecond, this.state.heaveM]);
  }

  accept(message: ReceiverMessage, nowMs: number): void {
    const known = this.sources.get(message);
    if (known !== null) this.read(message, known, this.timeOf(message, known), nowMs);
  }

  /** Takes messages whose order is of no account. Those without a time go last, to join the epoch of the others. */
  acceptTogether(arrivals: readonly Arrival[], nowMs: number): void {
    const { untimed, untimedSources } = this;
    let count = 0;
    for (let index = 0; index < arrivals.length; index++) {
      const { message } = arrivals[index] as Arrival;
      const known = this.sources.get(message);
      if (known === null) continue;
      const time = this.timeOf(message, known);
      if (time !== null) {
        this.read(message, known, time, nowMs);
      } else {
        untimed[count] = message;
        untimedSources[count++] = known;
      }
    }
    for (let index = 0; index < count; index++)
      this.read(untimed[index] as ReceiverMessage, untimedSources[index] as KnownSource, null, nowMs);
  }

  private applyHold(hold: Hold, quantities: readonly Quantity<unknown>[]): void {
    for (const quantity of quantities) quantity.hold(hold, this.epochs.sequence);
    this.state.revision++;
  }

  private timeOf(message: ReceiverMessage, { reader }: KnownSource): MessageTime | null {
    return reader.time?.(message, this.gpsTime) ?? null;
  }

  private read(message: ReceiverMessage, known: KnownSource, time: MessageTime | null, nowMs: number): void {
    const { reader, source, rank } = known;
    if (reader.read === undefined) return;

    const utcSeconds = time === null ? null : time.utcSeconds;
    const stepSeconds = utcSeconds === null ? null : stepSecondsBetween(known.lastSeconds, utcSeconds);
    if (utcSeconds !== null) known.lastSeconds = utcSeconds;
    const isRepeat = known.freeze?.isRepeat(message, utcSeconds, stepSeconds, nowMs) === true;
    if (this.isLate(known, stepSeconds, nowMs) || isRepeat) return;

    const epoch = this.epochOf(known, utcSeconds, stepSeconds === 0, nowMs);
    source.arrive(epoch, nowMs);
    source.spentMs = this.timing.spentMs(source.periodMs);
    if (time !== null && time.dateDays !== null && stepSeconds !== 0)
      this.state.calendar.setDate(time.dateDays, time.utcSeconds, nowMs);
    reader.read(message, this.state, { source, epoch, nowMs, rank });
    this.state.revision++;
    this.state.sky.isIncomplete = reader.part !== undefined;
  }

  private epochOf(
    { source, freeze }: KnownSource,
    utcSeconds: number | null,
    isOldTime: boolean,
    nowMs: number,
  ): Epoch {
    if (utcSeconds === null) return this.epochs.ofUntimedMessage(source, nowMs);
    if (!isOldTime || source.epoch === null) return this.epochs.ofTimedMessage(utcSeconds, source, nowMs);
    // A position or heading that is no repeat is new whatever its time says; anything else is as old as its time.
    return freeze === null
      ? this.epochs.ofFurtherPart(source.epoch, nowMs)
      : this.epochs.ofMessageWithOldTime(utcSeconds, source, nowMs);
  }

  private isLate(
    { source, delay, freeze, lastSeconds }: KnownSource,
    stepSeconds: number | null,
    nowMs: number,
  ): boolean {
    const { timing, state } = this;
    const isClockFine = freeze === null || freeze.tickSeconds <= 1;
    if (stepSeconds !== null && stepSeconds !== 0 && isClockFine)
      timing.follow(delay, lastSeconds, stepSeconds, source.lifetimeMs(), nowMs);
    const late = timing.lateness(nowMs);
    const isInDoubt = late?.isInDoubt === true && state.lateness === null;
    // The burst after a stall is over at once, and what came before it ages as usual.
    if (late !== null && state.lateness === null && !(isInDoubt && timing.isLive)) state.withdrawAll();
    state.lateness = late === null || isInDoubt ? null : late;
    return late !== null || timing.mayBeLate;
  }
}

import type { ReceiverMessage } from '../receiver/message.js';
import { Calendar, type DateSettings } from './calendar.js';
import { Epochs } from './epochs.js';
import { GpsTime } from './gps-time.js';
import type { Reader } from './readers/reader.js';
import { Source } from './source.js';
import { SourceTable } from './source-table.js';
import { readerOf } from './sources.js';
import { NavigationState } from './state.js';

export interface NavigationSettings extends DateSettings {
  /** The least time for which a value stays good; a slow message gets 2.5 of its own periods. */
  readonly staleAfterMs: number;
}

interface KnownSource {
  readonly reader: Reader<ReceiverMessage>;
  readonly source: Source;
  readonly rank: number;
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

  /** `onEpochEnd` is called while the state still shows the epoch that ends. */
  constructor(settings: NavigationSettings, onEpochEnd: (nowMs: number) => void) {
    this.state = new NavigationState(new Calendar(settings));
    this.epochs = new Epochs(onEpochEnd);
    this.sources = new SourceTable((message, talker) => {
      const reader = readerOf(message);
      if (reader === undefined) return null;
      const source = new Source(talker, reader.part !== undefined, settings.staleAfterMs);
      return { reader, source, rank: reader.rank + talkerRank(talker) };
    });
  }

  /** While withheld, heading and attitude have no value. They return with the first epoch that begins afterwards. */
  withholdHeading(isWithheld: boolean): void {
    const { state } = this;
    if (isWithheld === state.isHeadingWithheld) return;
    state.isHeadingWithheld = isWithheld;
    for (const quantity of [state.headingRad, state.magneticHeading, state.pitchRad, state.rollRad])
      quantity.refuseUpTo(isWithheld ? Infinity : this.epochs.sequence);
    state.revision++;
  }

  accept(message: ReceiverMessage, nowMs: number): void {
    const known = this.sources.get(message);
    if (known === null) return;
    const { reader, source, rank } = known;
    const time = reader.time?.(message, this.gpsTime) ?? null;
    if (reader.read === undefined) return;

    const epoch =
      time === null
        ? this.epochs.ofUntimedMessage(source, nowMs)
        : this.epochs.ofTimedMessage(time.utcSeconds, source, nowMs);
    source.arrive(epoch, nowMs);
    if (time !== null && time.dateDays !== null)
      this.state.calendar.setDate(time.dateDays, time.utcSeconds, nowMs);
    reader.read(message, this.state, { source, epoch, nowMs, rank });
    this.state.revision++;
    this.state.sky.isIncomplete = reader.part !== undefined;
  }
}

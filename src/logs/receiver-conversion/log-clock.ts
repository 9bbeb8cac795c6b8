import { GpsTime } from '../../nav/gps-time.js';
import { isOfCompass, type Reader } from '../../nav/readers/reader.js';
import { SourceTable } from '../../nav/source-table.js';
import { readerOf } from '../../nav/sources.js';
import { isSameTime, secondsBetween, stepSecondsBetween } from '../../nav/time-of-day.js';
import type { ReceiverMessage } from '../../receiver/message.js';
import { type LoggedMessage, LONGEST_GAP_MS, LONGEST_SKEW_MS, type Moment } from './moment.js';
import { Repeats } from './repeats.js';
import { NOMINAL_PERIOD_MS, Rhythm } from './rhythm.js';

interface Entry extends LoggedMessage {
  /** Null once it has been given a place, or when it has a time of its own. */
  rhythm: Rhythm | null;
  /** Set until it has been given a place, where it only repeats a time. */
  repeats: Repeats | null;
  readonly isUntimed: boolean;
  /** From the start of the current tick. */
  offsetMs: number;
}

interface Talker {
  /** Undefined for a message that says nothing about navigation. */
  readonly reader: Reader<ReceiverMessage> | undefined;
  readonly rhythm: Rhythm;
  /** NaN until it has given a time. */
  lastSeconds: number;
  readonly repeats: Repeats;
}

/** When no time comes for this many messages, they are given one from their count. */
const MOST_PENDING = 20_000;
const MOST_TO_INSERT = 32;

/**
 * Works out when the messages of a receiver log arrived, from the times in them. A tick is one step of the log's
 * time; which messages form an epoch is left to the navigator, as on a live link.
 */
export class LogClock {
  private readonly gpsTime = new GpsTime();
  private talkers = newTalkers();
  /** The messages since the current tick began. */
  private pending: Entry[] = [];
  private enclosedCount = 0;
  private tickSeconds: number | null = null;
  private lastStepMs = 0;
  private gap = 0;
  /** Positions set the pace while they come; some receivers' other times run ahead of them or behind. */
  private isPacedByFix = false;
  private firstStraySeconds: number | null = null;
  private startsRecording = true;
  private mayLead = true;
  private hasSeenFix = false;

  constructor(
    private tickMs: number,
    private readonly onMoment: (moment: Moment) => void,
  ) {}

  /** Damage before the first time shows that the log starts in the middle of a tick. */
  noteDamage(): void {
    if (this.tickSeconds === null && this.pending.length === 0) this.mayLead = false;
  }

  accept(message: ReceiverMessage, endOffset: number): void {
    const talker = this.talkers.get(message);
    const { reader } = talker;
    if (reader === undefined) return;
    const time = reader.time?.(message, this.gpsTime) ?? null;
    const isFix = reader.place !== undefined;
    let rhythm: Rhythm | null = null;
    let repeats: Repeats | null = null;
    if (time === null) {
      rhythm = this.rhythmOf(message, talker, this.pending.length);
    } else if (this.isStuck(talker, time.utcSeconds, isFix)) {
      talker.lastSeconds = time.utcSeconds;
      repeats = talker.repeats;
      if (repeats.count++ === 0)
        repeats.followOriginal = this.tickSeconds !== null && isSameTime(this.tickSeconds, time.utcSeconds);
    } else {
      this.followTime(talker, time.utcSeconds, isFix);
      // A new recording has new talkers.
      if (this.gap === 0) this.talkers.get(message).lastSeconds = time.utcSeconds;
      this.hasSeenFix ||= isFix;
    }
    this.pending.push({
      message,
      endOffset,
      time: repeats === null ? time : null,
      skewMs: 0,
      rhythm,
      repeats,
      isUntimed: time === null,
      offsetMs: 0,
    });
    if (this.pending.length >= MOST_PENDING) this.end();
  }

  /** Gives out all that is pending. */
  end(): void {
    if (this.pending.length === 0) return;
    this.closeTick(this.usualSpanMs(), null);
    this.emitBefore(Infinity);
    this.tickSeconds = null;
    this.lastStepMs = 0;
  }

  /** `index` is the message's place among those pending. */
  private rhythmOf(message: ReceiverMessage, { reader, rhythm }: Talker, index: number): Rhythm {
    if (reader?.part === undefined) return rhythm;
    const part = reader.part(message);
    const ofPart = this.talkers.get(message, part).rhythm;
    const previous = this.pending[index - 1];
    const continues = ofPart === previous?.rhythm && reader.isFull?.(previous.message) === true;
    return continues ? this.talkers.get(message, ~part).rhythm : ofPart;
  }

  /** Whether a message's time is one that stands still, and so says nothing of when it arrived. */
  private isStuck({ reader, lastSeconds }: Talker, utcSeconds: number, isFix: boolean): boolean {
    const isRepeated = isSameTime(lastSeconds, utcSeconds);
    // The parts of a list rightly share a time.
    if (isRepeated && reader?.part === undefined) return true;
    // A log may begin when the positions have long been frozen.
    const mayBeOld = isRepeated || (isFix && !this.hasSeenFix && Number.isNaN(lastSeconds));
    return (
      mayBeOld && this.tickSeconds !== null && msBetween(this.tickSeconds, utcSeconds) < -LONGEST_SKEW_MS
    );
  }

  /** Where a log begins within a tick, its order proves nothing, and a compass is known to send heading first. */
  private letCompassLead(): void {
    for (let index = this.pending.length - 1; index >= 0; index--) {
      const { message, rhythm } = this.pending[index] as Entry;
      const { reader } = this.talkers.get(message);
      if (rhythm === null || reader === undefined || !isOfCompass(reader)) return;
      rhythm.assumeLead();
    }
  }

  private followTime(talker: Talker, utcSeconds: number, isFix: boolean): void {
    const wentBack = isFix && secondsBetween(talker.lastSeconds, utcSeconds) < 0;
    const isNewcomer = Number.isNaN(talker.lastSeconds);
    talker.lastSeconds = utcSeconds;
    if (this.tickSeconds === null) return this.startRecording(utcSeconds, isFix);
    if (isSameTime(this.tickSeconds, utcSeconds)) {
      this.enclosedCount = this.pending.length;
      this.isPacedByFix ||= isFix;
      return;
    }
    if (!isFix && this.isPacedByFix && !this.haveFixesStopped(utcSeconds)) return;

    const stepMs = msBetween(this.tickSeconds, utcSeconds);
    if (stepMs > LONGEST_GAP_MS || stepMs < -LONGEST_SKEW_MS || wentBack) {
      this.closeTick(this.usualSpanMs(), utcSeconds);
      this.restartRhythms();
      this.startRecording(utcSeconds, isFix);
    } else if (stepMs > 0) {
      if (this.gap === 0 && isFix && isNewcomer) this.letCompassLead();
      this.closeTick(stepMs, utcSeconds);
      this.isPacedByFix = isFix;
    } else if (isFix && !this.isPacedByFix) {
      // The time that began this tick ran ahead of the positions, which set the pace from here.
      this.tickSeconds = utcSeconds;
      this.isPacedByFix = true;
    }
  }

  private haveFixesStopped(utcSeconds: number): boolean {
    this.firstStraySeconds ??= utcSeconds;
    const aloneMs = msBetween(this.firstStraySeconds, utcSeconds);
    return aloneMs > Math.max(LONGEST_SKEW_MS, 1.5 * this.lastStepMs) && aloneMs < LONGEST_GAP_MS;
  }

  /** What leads the first tick of the next recording is placed anew, like the start of any log. */
  private restartRhythms(): void {
    this.talkers = newTalkers();
    this.pending.forEach((entry, index) => {
      const { message, isUntimed } = entry;
      if (isUntimed) entry.rhythm = this.rhythmOf(message, this.talkers.get(message), index);
    });
    this.mayLead = true;
  }

  private startRecording(utcSeconds: number, isFix: boolean): void {
    this.countRhythms(0);
    let earliestMs = 0;
    for (const entry of this.pending) {
      entry.repeats?.place(0, false, 0);
      entry.offsetMs = entry.rhythm?.placeBeforeStart(this.mayLead) ?? 0;
      earliestMs = Math.min(earliestMs, entry.offsetMs);
    }
    this.tickMs += NOMINAL_PERIOD_MS - earliestMs;
    this.startsRecording = true;
    this.hasSeenFix = false;
    this.emitBefore(0);
    this.tickSeconds = utcSeconds;
    this.isPacedByFix = isFix;
    this.lastStepMs = this.gap = 0;
  }

  private closeTick(stepMs: number, nextSeconds: number | null): void {
    const isUsualStep = this.lastStepMs === 0 || stepMs <= 1.5 * this.lastStepMs;
    this.countRhythms(this.enclosedCount);
    this.gap++;
    for (const entry of this.pending) {
      if (entry.rhythm !== null)
        entry.offsetMs = Math.round(entry.rhythm.place(this.gap, stepMs, isUsualStep));
      else if (entry.repeats !== null)
        entry.offsetMs = Math.floor(entry.repeats.place(stepMs, isUsualStep, this.lastStepMs));
      else if (entry.time !== null) this.placeTimed(entry, entry.time.utcSeconds, stepMs, nextSeconds);
    }
    this.emitBefore(stepMs);
    this.tickMs += stepMs;
    this.tickSeconds = nextSeconds;
    this.lastStepMs = stepMs;
    this.firstStraySeconds = null;
  }

  /** A message goes at its own time if that lies between the two ticks, and else with the nearer. */
  private placeTimed(entry: Entry, utcSeconds: number, stepMs: number, nextSeconds: number | null): void {
    const afterMs = this.tickSeconds === null ? 0 : msBetween(this.tickSeconds, utcSeconds);
    const afterNextMs = nextSeconds === null ? Infinity : msBetween(nextSeconds, utcSeconds);
    const isBetween = afterMs > 0 && afterMs < stepMs && afterNextMs !== 0;
    const isNext = !isBetween && Math.abs(afterNextMs) < Math.abs(afterMs);
    entry.offsetMs = isBetween ? afterMs : isNext ? stepMs : 0;
    entry.skewMs = isBetween ? 0 : isNext ? afterNextMs : afterMs;
  }

  /** The length of a tick whose end no time marks. */
  private usualSpanMs(): number {
    this.countRhythms(0);
    let spanMs = this.lastStepMs || NOMINAL_PERIOD_MS;
    for (const { rhythm, repeats, time } of this.pending) {
      spanMs = Math.max(spanMs, repeats?.usualSpanMs(this.lastStepMs || NOMINAL_PERIOD_MS) ?? 0);
      const ownMs =
        time === null || this.tickSeconds === null ? 0 : msBetween(this.tickSeconds, time.utcSeconds);
      spanMs = Math.max(spanMs, rhythm?.usualSpanMs() ?? 0, ownMs <= LONGEST_SKEW_MS ? ownMs + 1 : 0);
    }
    for (const { rhythm } of this.pending) if (rhythm !== null) rhythm.count = 0;
    return Math.round(spanMs);
  }

  private countRhythms(enclosedCount: number): void {
    for (let index = 0; index < this.pending.length; index++) {
      const { rhythm } = this.pending[index] as Entry;
      if (rhythm === null) continue;
      rhythm.count++;
      if (index < enclosedCount) rhythm.enclosed++;
    }
  }

  /** The rest stays pending, as the start of the next tick. */
  private emitBefore(endMs: number): void {
    const due = this.pending;
    const later: Entry[] = [];
    for (const entry of due) {
      entry.rhythm = entry.repeats = null;
      if (entry.offsetMs >= endMs) later.push(entry);
    }
    sortByArrival(due);
    if (later.length > 0) due.length -= later.length;
    for (const entry of later) entry.offsetMs = 0;
    this.pending = later;
    this.enclosedCount = 0;
    this.emit(due);
  }

  private emit(entries: Entry[]): void {
    for (let start = 0, end = 1; start < entries.length; end++) {
      const { offsetMs } = entries[start] as Entry;
      if (end < entries.length && (entries[end] as Entry).offsetMs === offsetMs) continue;
      const messages = end - start === entries.length ? entries : entries.slice(start, end);
      this.onMoment({
        elapsedMs: this.tickMs + offsetMs,
        startsRecording: this.startsRecording,
        messages,
        logger: null,
      });
      this.startsRecording = false;
      start = end;
    }
  }
}

function newTalkers(): SourceTable<Talker> {
  return new SourceTable((message) => ({
    reader: readerOf(message),
    rhythm: new Rhythm(),
    lastSeconds: NaN,
    repeats: new Repeats(),
  }));
}

function msBetween(fromSeconds: number, toSeconds: number): number {
  return Math.round(stepSecondsBetween(fromSeconds, toSeconds) * 1000);
}

function byArrival(a: Entry, b: Entry): number {
  return a.offsetMs - b.offsetMs;
}

/** A tick's few messages are nearly in order, which makes insertion much quicker than `sort`. */
function sortByArrival(entries: Entry[]): void {
  if (entries.length > MOST_TO_INSERT) return void entries.sort(byArrival);
  for (let index = 1; index < entries.length; index++) {
    const entry = entries[index] as Entry;
    let at = index;
    for (; at > 0 && byArrival(entries[at - 1] as Entry, entry) > 0; at--)
      entries[at] = entries[at - 1] as Entry;
    entries[at] = entry;
  }
}

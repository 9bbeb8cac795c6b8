import { GpsTime } from '../../nav/gps-time.js';
import type { MessageTime, Reader } from '../../nav/readers/reader.js';
import { SourceTable } from '../../nav/source-table.js';
import { readerOf } from '../../nav/sources.js';
import { isSameTime, secondsBetween } from '../../nav/time-of-day.js';
import type { ReceiverMessage } from '../../receiver/message.js';
import { NOMINAL_PERIOD_MS, Rhythm } from './rhythm.js';

export interface LoggedMessage {
  readonly message: ReceiverMessage;
  /** Bytes of the log up to its end. */
  readonly endOffset: number;
  readonly time: MessageTime | null;
  /** How far its own time lies after the moment at which it arrived. */
  skewMs: number;
}

/** The messages that arrived at one time. */
export interface Moment {
  /** Never goes back, and skips no more than a step where the log's own time jumps. */
  readonly elapsedMs: number;
  /** Whether the log's time has jumped, as it does where two logs were joined. */
  readonly startsRecording: boolean;
  /** Those with a time come first. */
  readonly messages: readonly LoggedMessage[];
}

interface Entry extends LoggedMessage {
  /** Null once it has been given a place, or when it has a time of its own. */
  rhythm: Rhythm | null;
  /** From the start of the current epoch. */
  offsetMs: number;
}

interface Talker {
  /** Undefined for a message that says nothing about navigation. */
  readonly reader: Reader<ReceiverMessage> | undefined;
  readonly rhythm: Rhythm;
  /** NaN until it has given a time. */
  lastSeconds: number;
}

/** A longer silence is taken for the start of another recording. */
const LONGEST_GAP_MS = 600_000;
/** How far the time in one kind of message may lie from that in the positions around it. */
const LONGEST_SKEW_MS = 2500;
/** When no time comes for this many messages, they are given one from their count. */
const MOST_PENDING = 20_000;
const MOST_TO_INSERT = 32;

/** Works out when the messages of a receiver log arrived, from the times in them. */
export class LogClock {
  private readonly gpsTime = new GpsTime();
  private talkers = newTalkers();
  /** The messages since the current epoch began. */
  private pending: Entry[] = [];
  private enclosedCount = 0;
  private epochSeconds: number | null = null;
  private epochMs = 0;
  private lastStepMs = 0;
  private gap = 0;
  /** Positions set the pace while they come; some receivers' other times run ahead of them or behind. */
  private isPacedByFix = false;
  private firstStraySeconds: number | null = null;
  private startsRecording = true;
  private mayLead = true;

  constructor(private readonly onMoment: (moment: Moment) => void) {}

  /** Damage before the first time shows that the log starts in the middle of an epoch. */
  noteDamage(): void {
    if (this.epochSeconds === null && this.pending.length === 0) this.mayLead = false;
  }

  accept(message: ReceiverMessage, endOffset: number): void {
    const talker = this.talkers.get(message);
    const { reader } = talker;
    if (reader === undefined) return;
    const time = reader.time?.(message, this.gpsTime) ?? null;
    let rhythm: Rhythm | null = null;
    if (time === null) rhythm = this.rhythmOf(message, talker, this.pending.length);
    else this.followTime(talker, time.utcSeconds, reader.kinds[0] === 'position');
    this.pending.push({ message, endOffset, time, skewMs: 0, rhythm, offsetMs: 0 });
    if (this.pending.length >= MOST_PENDING) this.end();
  }

  /** Gives out all that is pending. */
  end(): void {
    if (this.pending.length === 0) return;
    this.closeEpoch(this.usualSpanMs(), null);
    this.emitBefore(Infinity);
    this.epochSeconds = null;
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

  private followTime(talker: Talker, utcSeconds: number, isFix: boolean): void {
    const wentBack = isFix && secondsBetween(talker.lastSeconds, utcSeconds) < 0;
    talker.lastSeconds = utcSeconds;
    if (this.epochSeconds === null) return this.startRecording(utcSeconds, isFix);
    if (isSameTime(this.epochSeconds, utcSeconds)) {
      this.enclosedCount = this.pending.length;
      this.isPacedByFix ||= isFix;
      return;
    }
    if (!isFix && this.isPacedByFix && !this.haveFixesStopped(utcSeconds)) return;

    const stepMs = msBetween(this.epochSeconds, utcSeconds);
    if (stepMs > LONGEST_GAP_MS || stepMs < -LONGEST_SKEW_MS || wentBack) {
      this.closeEpoch(this.usualSpanMs(), utcSeconds);
      this.restartRhythms();
      this.startRecording(utcSeconds, isFix);
    } else if (stepMs > 0) {
      this.closeEpoch(stepMs, utcSeconds);
      this.isPacedByFix = isFix;
    } else if (isFix && !this.isPacedByFix) {
      // The time that began this epoch ran ahead of the positions, which set the pace from here.
      this.epochSeconds = utcSeconds;
      this.isPacedByFix = true;
    }
  }

  private haveFixesStopped(utcSeconds: number): boolean {
    this.firstStraySeconds ??= utcSeconds;
    const aloneMs = msBetween(this.firstStraySeconds, utcSeconds);
    return aloneMs > Math.max(LONGEST_SKEW_MS, 1.5 * this.lastStepMs) && aloneMs < LONGEST_GAP_MS;
  }

  /** What leads the first epoch of the next recording is placed anew, like the start of any log. */
  private restartRhythms(): void {
    this.talkers = newTalkers();
    this.pending.forEach((entry, index) => {
      const { message, time } = entry;
      if (time === null) entry.rhythm = this.rhythmOf(message, this.talkers.get(message), index);
    });
    this.mayLead = true;
  }

  private startRecording(utcSeconds: number, isFix: boolean): void {
    this.countRhythms(0);
    let earliestMs = 0;
    for (const entry of this.pending) {
      entry.offsetMs = entry.rhythm?.placeBeforeStart(this.mayLead) ?? 0;
      earliestMs = Math.min(earliestMs, entry.offsetMs);
    }
    this.epochMs += NOMINAL_PERIOD_MS - earliestMs;
    this.startsRecording = true;
    this.emitBefore(0);
    this.epochSeconds = utcSeconds;
    this.isPacedByFix = isFix;
    this.lastStepMs = this.gap = 0;
  }

  private closeEpoch(stepMs: number, nextSeconds: number | null): void {
    const isUsualStep = this.lastStepMs === 0 || stepMs <= 1.5 * this.lastStepMs;
    this.countRhythms(this.enclosedCount);
    this.gap++;
    for (const entry of this.pending) {
      if (entry.rhythm !== null)
        entry.offsetMs = Math.round(entry.rhythm.place(this.gap, stepMs, isUsualStep));
      else if (entry.time !== null) this.placeTimed(entry, entry.time.utcSeconds, stepMs, nextSeconds);
    }
    this.emitBefore(stepMs);
    this.epochMs += stepMs;
    this.epochSeconds = nextSeconds;
    this.lastStepMs = stepMs;
    this.firstStraySeconds = null;
  }

  /** A message goes at its own time if that lies between the two epochs, and else with the nearer. */
  private placeTimed(entry: Entry, utcSeconds: number, stepMs: number, nextSeconds: number | null): void {
    const afterMs = this.epochSeconds === null ? 0 : msBetween(this.epochSeconds, utcSeconds);
    const afterNextMs = nextSeconds === null ? Infinity : msBetween(nextSeconds, utcSeconds);
    const isBetween = afterMs > 0 && afterMs < stepMs && afterNextMs !== 0;
    const isNext = !isBetween && Math.abs(afterNextMs) < Math.abs(afterMs);
    entry.offsetMs = isBetween ? afterMs : isNext ? stepMs : 0;
    entry.skewMs = isBetween ? 0 : isNext ? afterNextMs : afterMs;
  }

  /** The length of an epoch whose end no time marks. */
  private usualSpanMs(): number {
    this.countRhythms(0);
    let spanMs = this.lastStepMs || NOMINAL_PERIOD_MS;
    for (const { rhythm, time } of this.pending) {
      const ownMs =
        time === null || this.epochSeconds === null ? 0 : msBetween(this.epochSeconds, time.utcSeconds);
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

  /** The rest stays pending, as the start of the next epoch. */
  private emitBefore(endMs: number): void {
    const due = this.pending;
    const later: Entry[] = [];
    for (const entry of due) {
      entry.rhythm = null;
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
      this.onMoment({ elapsedMs: this.epochMs + offsetMs, startsRecording: this.startsRecording, messages });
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
  }));
}

function msBetween(fromSeconds: number, toSeconds: number): number {
  return isSameTime(fromSeconds, toSeconds) ? 0 : Math.round(secondsBetween(fromSeconds, toSeconds) * 1000);
}

/** Untimed messages go last, to join the epoch that the timed ones open. */
function byArrival(a: Entry, b: Entry): number {
  return a.offsetMs - b.offsetMs || Number(a.time === null) - Number(b.time === null);
}

/** An epoch's few messages are nearly in order, which makes insertion much quicker than `sort`. */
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

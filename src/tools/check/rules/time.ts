import { gnssPositionPgn, isValue, localTimePgn, systemTimePgn } from '../../../../pgn/index.js';
import { utcText } from '../../../support/figures.js';
import { MS_PER_DAY } from '../../../support/units.js';
import { error, warning } from '../finding.js';
import { isTimed, Rule, secondsText, type Sighting, streamKey } from '../rule.js';
import { valuesOf } from '../values-of.js';

const JUMP = error('time', 'The date or time jumps');
const FROZEN = error('time', 'The time stands still');
const ROLLED_OVER = warning('time', 'The date is a GPS week rollover away from that of the log');

const DATED_PGNS = [systemTimePgn, gnssPositionPgn, localTimePgn];
/** Covers a leap second, times in whole seconds, and a late message. */
const TOLERANCE_MS = 3000;
/** How far time may advance between two messages of a log that has no times. */
const UNTIMED_STEP_MS = 60_000;
const ROLLOVER_MS = 1024 * 7 * MS_PER_DAY;
/** Earlier times in a log count from its start or from midnight, and are no dates. */
const EARLIEST_LOG_DATE_MS = Date.UTC(2000, 0);

interface Reading {
  readonly utcMs: number;
  readonly logMs: number;
  frozen: boolean;
}

/** A source's date and time advance at another pace than the log's own clock. */
export class TimeRule extends Rule {
  private readonly latest = new Map<number, Reading>();

  observe(seen: Sighting): void {
    const definition = DATED_PGNS.find(({ pgn }) => pgn === seen.pgn);
    if (definition === undefined) return;
    const { dateDays, timeSeconds } = valuesOf(definition, seen.data);
    if (!isValue(dateDays) || !isValue(timeSeconds)) return;
    const utcMs = dateDays * MS_PER_DAY + timeSeconds * 1000;
    const before = this.latest.get(streamKey(seen));
    if (before?.utcMs === utcMs) return this.checkRepeat(seen, before);
    this.latest.set(streamKey(seen), { utcMs, logMs: seen.nowMs, frozen: false });
    if (before === undefined) return this.checkRollover(seen, utcMs);
    const stepMs = utcMs - before.utcMs;
    const loggedMs = seen.nowMs - before.logMs;
    const isSound = isTimed(seen)
      ? Math.abs(stepMs - loggedMs) <= TOLERANCE_MS + loggedMs / 1000
      : stepMs >= -TOLERANCE_MS && stepMs <= UNTIMED_STEP_MS;
    if (isSound) return;
    const within = isTimed(seen) ? ` in ${secondsText(loggedMs)}` : '';
    this.report(JUMP, seen, `from ${utcText(before.utcMs)} to ${utcText(utcMs)}${within}`);
  }

  private checkRepeat(seen: Sighting, first: Reading): void {
    if (first.frozen || seen.nowMs - first.logMs <= 2 * TOLERANCE_MS) return;
    first.frozen = true;
    this.report(FROZEN, seen, `at ${utcText(first.utcMs)}`);
  }

  private checkRollover(seen: Sighting, utcMs: number): void {
    const isRolledOver = Math.abs(seen.nowMs - utcMs - ROLLOVER_MS) < MS_PER_DAY;
    if (isRolledOver && seen.nowMs > EARLIEST_LOG_DATE_MS) {
      this.report(ROLLED_OVER, seen, `${utcText(utcMs)}, logged at ${utcText(seen.nowMs)}`);
    }
  }
}

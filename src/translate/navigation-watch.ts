import type { DateSettings } from '../nav/calendar.js';
import type { Notify } from '../support/notice.js';
import { MS_PER_DAY } from '../support/units.js';
import { type DataTroubles, describeTroubles, type TroubleText } from './data-troubles.js';
import type { ChannelState } from './output/channel.js';
import type { Publisher } from './output/publisher.js';
import { gnssPositionPgn, headingPgn } from '../../pgn/index.js';

/** No boat keeps one release of this program for longer. */
const PLAUSIBLE_DAYS = 40 * 365;

const WATCHED = [
  { pgn: gnssPositionPgn.pgn, topic: 'position', lost: 'No fix; displays are told so.' },
  { pgn: headingPgn.pgn, topic: 'heading', lost: 'Lost; displays are told "not available".' },
];

/** Tells the log when position or heading come and go, what troubles the data, and when the receiver's date cannot be right. */
export class NavigationWatch {
  private readonly states: ChannelState[] = WATCHED.map(() => 'no-data');
  private told: readonly TroubleText[] = [];
  private wasDatePlausible = true;

  constructor(
    private readonly publisher: Publisher,
    private readonly settings: DateSettings,
    private readonly notify: Notify,
  ) {}

  check(troubles: DataTroubles, nowMs: number): void {
    this.tellChanges(describeTroubles(troubles));
    WATCHED.forEach(({ pgn, topic, lost }, index) => {
      const state = this.publisher.schedule(pgn)?.state ?? 'no-data';
      if (state === this.states[index]) return;
      this.states[index] = state;
      // Whoever withholds the heading gives the reason.
      if (state === 'lost' && pgn === headingPgn.pgn && this.publisher.context.nav.isHeadingWithheld) return;
      this.notify(
        state === 'live'
          ? { level: 'info', topic, text: 'Sending.' }
          : { level: 'warning', topic, text: lost },
      );
    });
    const dateDays = this.publisher.context.dateDays(nowMs);
    if (dateDays !== null) this.checkDate(dateDays);
  }

  private tellChanges(texts: readonly TroubleText[]): void {
    for (const { topic, ended } of this.told)
      if (!texts.some((text) => text.topic === topic)) this.notify({ level: 'info', topic, text: ended });
    for (const { topic, isFault, summary, advice } of texts) {
      if (!this.told.some((text) => text.topic === topic))
        this.notify({ level: isFault ? 'error' : 'warning', topic, text: `${summary}. ${advice}` });
    }
    this.told = texts;
  }

  private checkDate(dateDays: number): void {
    const daysOn = dateDays - this.settings.earliestDateDays;
    const isPlausible = daysOn >= 0 && daysOn < PLAUSIBLE_DAYS;
    if (isPlausible === this.wasDatePlausible) return;
    this.wasDatePlausible = isPlausible;
    const date = new Date(dateDays * MS_PER_DAY).toISOString().slice(0, 10);
    const cure =
      daysOn < 0 ? ' If it is 1024 weeks early, set repair_week_rollover = true under [data].' : '';
    this.notify({
      level: isPlausible ? 'info' : 'warning',
      topic: 'date',
      text: isPlausible
        ? `The receiver now gives ${date}.`
        : `The receiver gives ${date}, which cannot be today.${cure}`,
    });
  }
}

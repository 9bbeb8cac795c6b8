// The log that a Garmin plotter saves: a whole message to a row. Older plotters give only their timer in
// milliseconds, and newer ones put the date and the second before it.
//   0,24931648,129025,Position Rapid Update,Garmin,35,255,2,1,8,0x0102030405060708
//   0,11_14_2023_22_13_20_24931648,129025,Processed,Position Rapid Update,Garmin,35,255,2,1,8,0x0102030405060708
import { countOf, csvFormat } from './common/csv-format.js';
import { LineCursor } from './common/line-cursor.js';
import { WrappingClock } from './common/wrapping-clock.js';

const DATED_TIME = /^(\d\d?)_(\d\d?)_(\d{4})_(\d\d?)_(\d\d?)_(\d\d?)_(\d+)$/;
/** A real plotter's date can be ten seconds behind. Beyond this, its clock was set or it was restarted. */
const MOST_DRIFT_MS = 30_000;

function createTimeReader(): (cell: string) => number {
  const timer = new WrappingClock(2 ** 32);
  let timerZeroMs = -Infinity;
  return (cell) => {
    const [, month, day, year, hours, minutes, seconds, ticks] = DATED_TIME.exec(cell)?.map(Number) ?? [];
    if (ticks === undefined) return timer.unwrap(countOf(cell));
    const secondMs = Date.UTC(year!, month! - 1, day, hours, minutes, seconds);
    if (Math.abs(timerZeroMs + ticks - secondMs) > MOST_DRIFT_MS) timerZeroMs = secondMs - ticks;
    return timerZeroMs + ticks;
  };
}

export const garminCsv = csvFormat({
  name: 'Garmin CSV',
  headers: {
    time: ['timestamp', 'monthdayyearhoursminutessecondsmsticks'],
    pgn: ['pgn'],
    name: ['name'],
    src: ['remoteaddress'],
    dst: ['localaddress'],
    priority: ['priority'],
    size: ['size'],
    packet: ['packet'],
  },
  optional: ['name'],
  loose: 'name',
  createRowParser(sink) {
    const readTime = createTimeReader();
    return (row) => {
      const count = (column: Parameters<typeof row>[0]): number => countOf(row(column));
      const [pgn, priority, src, dst] = [count('pgn'), count('priority'), count('src'), count('dst')];
      const packet = LineCursor.over(row('packet').toLowerCase());
      const data = packet.takeText('0x') ? packet.hexBytes() : null;
      const isSound = data !== null && packet.finished() && !Number.isNaN(pgn + priority + src + dst);
      const timeMs = isSound ? readTime(row('time')) : NaN;
      if (!isSound || Number.isNaN(timeMs)) return 'unreadable line';
      if (data.length !== count('size')) return 'wrong length';
      sink.message({ pgn, priority, src, dst, data }, timeMs);
      return null;
    };
  },
});

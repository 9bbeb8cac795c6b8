// Digital Yacht iKonvert: PGN, priority, source, destination, the gateway's timer, the payload in Base64.
//   !PDGY,129025,2,35,255,12.250,AQIDBAUGBwg=
import type { TextFormat } from './common/record.js';
import { WrappingClock } from './common/wrapping-clock.js';

/** A status report can break into a message, which is then known to be whole only if it ends in padding. */
const MESSAGE =
  /^!PDGY,(\d+),(\d+),(\d+),(\d+),(\d+)(?:\.(\d{1,3}))?,([A-Za-z0-9+/]*={0,2})(?:\s*#|$|(?<==)\$PDGY,)/;
const TIMER_PERIOD_MS = 1_000_000;

export const iKonvert: TextFormat = {
  kind: 'text',
  name: 'iKonvert',
  createParser(sink) {
    const clock = new WrappingClock(TIMER_PERIOD_MS);
    return (line) => {
      if (line.takeText('$PDGY,')) return 'gateway status';
      const match = MESSAGE.exec(line.text());
      if (match === null) return 'unreadable line';
      const [, pgn, priority, src, dst, timer, ms, base64 = ''] = match;
      if (base64.length % 4 !== 0) return 'wrong length';
      // The dot parts seconds from milliseconds, which are not padded: 3.44 is 3.044 s. Without it, all are ms.
      const timerMs = ms === undefined ? Number(timer) : Number(timer) * 1000 + Number(ms);
      const data = new Uint8Array(Buffer.from(base64, 'base64'));
      sink.message(
        { pgn: Number(pgn), priority: Number(priority), src: Number(src), dst: Number(dst), data },
        clock.unwrap(timerMs),
      );
      return null;
    };
  },
};

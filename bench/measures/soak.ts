import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Result } from '../harness.js';
import { AlertJudge } from '../soak/alert-judge.js';
import { Boat } from '../soak/boat.js';
import { sail } from '../soak/faults.js';
import { RECEIVER_KINDS } from '../soak/receivers.js';

const WATCH_MS = 4 * 3_600_000;
const WATCHES = 5;

/** Twenty hours with each kind of receiver. */
export function measureSoak(): Result[] {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc') as () => void;
  return RECEIVER_KINDS.map((kind, index) => {
    const boat = new Boat(index + 1, 19_200, kind, true);
    const { plotter } = new AlertJudge(boat);
    const heapsMib = Array.from({ length: WATCHES }, (_, watch) => {
      sail(boat, index * WATCHES + watch, WATCH_MS);
      collectGarbage();
      return process.memoryUsage().heapUsed / 2 ** 20;
    });
    const checked = boat.judge.sightings.map(({ quantity, count }) => `${quantity} ${count}`).join(', ');
    return {
      measure: `soak, ${kind.model}, ${kind.unknownReply}`,
      figure: `checked: ${checked}, ${plotter.answered.size} kinds of alert; heap ${heapsMib.map((mib) => mib.toFixed(1)).join(' ')} MiB`,
      target: 'within 1 MiB',
      isMet: Math.max(...heapsMib) - Math.min(...heapsMib) < 1,
    };
  });
}

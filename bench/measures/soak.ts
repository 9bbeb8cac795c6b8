import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Narrowing, Result } from '../harness.js';
import { FACTORY_BAUD } from '../line/allowances.js';
import { AlertJudge } from '../soak/alert-judge.js';
import { Boat } from '../soak/boat.js';
import { sail } from '../soak/faults.js';
import { RECEIVER_KINDS, type ReceiverKind } from '../soak/receivers.js';

const MS_PER_HOUR = 3_600_000;
const WATCH_MS = 4 * MS_PER_HOUR;

function soak(kind: ReceiverKind, seed: number, durationMs: number): Omit<Result, 'measure'> {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc') as () => void;
  const boat = new Boat(seed, FACTORY_BAUD, kind, true);
  const { plotter } = new AlertJudge(boat);
  // A shorter soak is the start of a longer one, so a failure can be had again without the hours after it.
  const heapsMib = Array.from({ length: Math.ceil(durationMs / WATCH_MS) }, (_, watch) => {
    sail(boat, seed * 1000 + watch, Math.min(WATCH_MS, durationMs - watch * WATCH_MS), {
      withMixtures: true,
    });
    collectGarbage();
    return process.memoryUsage().heapUsed / 2 ** 20;
  });
  const checked = boat.judge.sightings.map(({ quantity, count }) => `${quantity} ${count}`).join(', ');
  return {
    figure: `checked: ${checked}, ${plotter.answered.size} kinds of alert; heap ${heapsMib.map((mib) => mib.toFixed(1)).join(' ')} MiB`,
    target: 'within 1 MiB',
    isMet: Math.max(...heapsMib) - Math.min(...heapsMib) < 1,
  };
}

/** Twenty hours with each kind of receiver. One that fails gets its row, and the others go on. */
export function measureSoak({ only = '', hours = 20, seed = 1 }: Narrowing): Result[] {
  const results = RECEIVER_KINDS.flatMap((kind, index): Result[] => {
    const name = `${kind.model}/${kind.unknownReply}`;
    if (!new RegExp(only).test(name)) return [];
    const measure = `soak, ${name}`;
    try {
      return [{ measure, ...soak(kind, seed + index, hours * MS_PER_HOUR) }];
    } catch (error) {
      console.error(`${measure}:`, error);
      return [
        {
          measure,
          figure: error instanceof Error ? error.message : String(error),
          target: 'no harm',
          isMet: false,
        },
      ];
    }
  });
  if (results.length === 0) throw new Error(`No receiver matches ${only}. Their names are like vega/error.`);
  return results;
}

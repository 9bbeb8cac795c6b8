import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { MS_PER_DAY } from '../../src/units.js';
import type { Result } from '../harness.js';
import { Boat } from '../soak/boat.js';
import { sail } from '../soak/faults.js';

export function measureSoak(): Result[] {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc') as () => void;
  const boat = new Boat(1, 19_200);
  const heapsMib = Array.from({ length: 7 }, (_, day) => {
    sail(boat, day + 1, MS_PER_DAY);
    collectGarbage();
    const heapMib = process.memoryUsage().heapUsed / 2 ** 20;
    console.error(`Day ${day + 1}: ${heapMib.toFixed(1)} MiB`);
    return heapMib;
  });
  const isMet = Math.max(...heapsMib) - Math.min(...heapsMib) < 1;
  return [
    {
      measure: 'soak, 7 days',
      figure: `${boat.judge.sightings.map(({ quantity, count }) => `${count} ${quantity}s`).join(' and ')} checked`,
    },
    {
      measure: '  heap each day, MiB',
      figure: heapsMib.map((mib) => mib.toFixed(1)).join(' '),
      target: 'within 1 MiB',
      isMet,
    },
  ];
}

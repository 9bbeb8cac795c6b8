import { it } from 'vitest';
import { FACTORY_BAUD } from '../../bench/line/allowances.js';
import { LINK_KINDS } from '../../bench/line/imperfect-line.js';
import { seededRandom } from '../../bench/line/random.js';
import { Boat } from '../../bench/soak/boat.js';
import { sufferMixture } from '../../bench/soak/line-faults.js';
import { MIXTURES } from '../../bench/soak/mixture.js';
import { RECEIVER_KINDS } from '../../bench/soak/receivers.js';

it.each(
  RECEIVER_KINDS.flatMap((kind, index) => LINK_KINDS.map((link) => ({ ...kind, link, seed: index + 1 }))),
)(
  'a $model ($unknownReply) on a $link link gives nothing wrong in any mixture of faults, and full rates after it',
  ({ link, seed, ...kind }) => {
    const boat = new Boat(seed, FACTORY_BAUD, kind, false, link);
    const random = seededRandom(seed);
    boat.clock.runFor(40_000);
    for (const name of Object.keys(MIXTURES) as (keyof typeof MIXTURES)[])
      sufferMixture(boat, name, 30_000, random);
  },
);

import { mean, spread } from '../../statistics.js';

const LEAST_CHANGE_DEG = 0.3;
/** The change must stand out from the boat's own rocking by this many standard deviations. */
const LEAST_SPREADS = 3;

/** Judges readings from before and after a move of weight that should raise the angle. */
export function judgeSign(
  beforeDeg: readonly number[],
  afterDeg: readonly number[],
): { readonly verdict: 'right' | 'reversed' | 'unclear'; readonly changeDeg: number } {
  const changeDeg = mean(afterDeg) - mean(beforeDeg);
  const leastDeg = Math.max(LEAST_CHANGE_DEG, LEAST_SPREADS * Math.max(spread(beforeDeg), spread(afterDeg)));
  return {
    verdict: changeDeg >= leastDeg ? 'right' : changeDeg <= -leastDeg ? 'reversed' : 'unclear',
    changeDeg,
  };
}

import type { Fact } from './facts.js';
import type { Knowledge } from './knowledge.js';
import { echoedFact } from './read-back.js';
import { numberOf } from './reply.js';

/** What the receiver's settings say of how its antennas are mounted. Null is "not known". */
export interface Mounting {
  /** `$JATT,NEGTILT` is on. */
  readonly isTiltReversed: boolean | null;
  readonly setSeparationM: number | null;
  readonly measuredSeparationM: number | null;
  /** The two lie further apart than the receiver allows for. */
  readonly separationDiffers: boolean;
}

const SEPARATION_TOLERANCE_MM = 20;

const TILT_REVERSED = echoedFact('JATT,NEGTILT');
const SET_SEPARATION = echoedFact('JATT,MSEP');
const MEASURED_SEPARATION: Fact = { ...echoedFact('JATT,CSEP'), tolerance: 0.01 };

export const MOUNTING_FACTS = [TILT_REVERSED, SET_SEPARATION, MEASURED_SEPARATION];

export function mountingOf(knowledge: Knowledge): Mounting {
  const reversed = knowledge.last(TILT_REVERSED);
  const setM = numberOf(knowledge.last(SET_SEPARATION) ?? '');
  // It is 0 until the receiver has found a heading.
  const measuredM = numberOf(knowledge.last(MEASURED_SEPARATION) ?? '') || null;
  const apartMm = setM === null || measuredM === null ? 0 : Math.round(Math.abs(setM - measuredM) * 1000);
  return {
    isTiltReversed: reversed === null ? null : reversed === 'YES',
    setSeparationM: setM,
    measuredSeparationM: measuredM,
    separationDiffers: apartMm > SEPARATION_TOLERANCE_MM,
  };
}

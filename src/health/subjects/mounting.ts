import { type Found, kind, type Subject } from '../condition.js';
import type { HealthFacts } from '../facts.js';

export const SEPARATION_CURE =
  'Measure the distance between the centres of the two antennas to within 2 cm, and set that whole distance in metres: for antennas 1.25 m apart, send $JATT,MSEP,1.25.';

/** Two antennas cannot stand closer, and `$JATT,MSEP` refuses less. */
const LEAST_SEPARATION_M = 0.1;

const MOUNTING = {
  impossible: kind(
    {
      code: 'separation-impossible',
      severity: 'warning',
      stage: 'receiver',
      log: { topic: 'receiver separation' },
    },
    (setM: number) => ({
      summary: 'The antenna separation is impossible',
      cause: `The antenna separation is set to ${setM} m, and no two antennas stand so close.`,
      cure: SEPARATION_CURE,
    }),
    0.02,
  ),
  separation: kind(
    {
      code: 'separation-differs',
      severity: 'warning',
      stage: 'receiver',
      log: { topic: 'receiver separation' },
    },
    (setM: number | null, measuredM: number | null) => ({
      summary: 'Check the antenna separation',
      cause: `The antenna separation is set to ${setM} m, but the receiver measures ${measuredM} m.`,
      cure: SEPARATION_CURE,
      about: String(setM),
    }),
    0.5,
    0.75,
  ),
  tiltReversed: kind(
    { code: 'tilt-reversed', severity: 'warning', stage: 'receiver', log: { topic: 'receiver tilt' } },
    () => ({
      summary: 'Check the sign of pitch and roll',
      cause: '$JATT,NEGTILT is on, which reverses the pitch or roll from the antennas.',
      cure: 'Check that bow up and starboard down read positive.',
    }),
  ),
};

function judge({ session: { mounting } }: Pick<HealthFacts, 'session'>): Found {
  const { setSeparationM: setM, measuredSeparationM } = mounting;
  const isImpossible = setM !== null && setM < LEAST_SEPARATION_M;
  return [
    isImpossible
      ? MOUNTING.impossible(setM)
      : mounting.separationDiffers && MOUNTING.separation(setM, measuredSeparationM),
    mounting.isTiltReversed === true && MOUNTING.tiltReversed(),
  ];
}

export const mountingSubject = { title: 'Mounting', kinds: MOUNTING, judge } satisfies Subject<HealthFacts>;

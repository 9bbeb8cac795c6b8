import { headingPgn } from '../../../pgn/index.js';
import type { HeadingHold } from '../../receiver/session/heading-hold.js';
import { type Condition, type Found, kind, type Subject } from '../condition.js';
import type { HealthFacts } from '../facts.js';

const OPEN_SKY = 'Both antennas need open sky.';
const SEPARATION =
  'Measure the distance between the centres of the two antennas, and set that distance in metres, such as $JATT,MSEP,1.25. It may be wrong by no more than 2 cm.';

const HOLD_CURES: Record<HeadingHold['cause'], string> = {
  confirming: 'That takes a moment.',
  unanswered:
    'It does not answer: check the wire to its input. If this receiver needs no such setting, run with --passive.',
  unconfirmed: 'It answers, but does not confirm: set the value again.',
};

export const HEADING = {
  withheld: kind(
    { code: 'heading-withheld', severity: 'warning', stage: 'fix', log: null },
    ({ cause, settings }: HeadingHold) => ({
      summary: 'Heading is withheld',
      cause: `Heading and attitude are withheld until the receiver confirms ${settings.join(', ')}.`,
      cure: HOLD_CURES[cause],
      about: cause,
    }),
    { cause: 'unanswered', settings: ['$JATT,HBIAS,90'] },
  ),
  frozen: kind(
    {
      code: 'heading-frozen',
      severity: 'warning',
      stage: 'fix',
      log: { topic: 'frozen heading', ended: 'The receiver no longer repeats an old heading.' },
    },
    () => ({
      summary: 'The receiver repeats an old heading',
      cause: 'The receiver repeats an old heading, so displays are told "not available".',
      cure: OPEN_SKY,
    }),
  ),
  lost: kind(
    { code: 'heading-lost', severity: 'warning', stage: 'fix', log: { topic: 'heading' } },
    (hasPosition: boolean) => ({
      summary: 'Heading is lost',
      cause: 'Heading is lost, and displays are told "not available".',
      cure: hasPosition ? `${OPEN_SKY} Check their cables too.` : 'It needs a position: see to that first.',
    }),
    true,
  ),
  absent: kind(
    { code: 'no-heading', severity: 'warning', stage: 'fix', log: { topic: 'heading', afterMs: 60_000 } },
    () => ({
      summary: 'Position, but no heading',
      cause: 'The receiver is a compass, but has not found a heading yet.',
      cure: `${OPEN_SKY} ${SEPARATION}`,
    }),
  ),
  coasting: kind(
    {
      code: 'heading-coasting',
      severity: 'warning',
      stage: 'fix',
      log: { topic: 'coasting', ended: 'Heading is no longer coasting on the gyro.' },
    },
    () => ({
      summary: 'Heading is coasting on the gyro',
      cause:
        'Heading is coasting on the gyro. It drifts, and the receiver gives it up after about 3 minutes.',
      cure: OPEN_SKY,
    }),
  ),
  unverified: kind(
    { code: 'heading-unverified', severity: 'warning', stage: 'fix', log: null },
    (settings: string) => ({
      summary: 'Heading may be wrong',
      cause: `Nothing may be written to the receiver, so ${settings} cannot be put back. Unless the receiver has it saved, heading or attitude is wrong.`,
      cure: 'Check the heading against a known bearing, or run without --passive.',
    }),
    '$JATT,HBIAS,90',
  ),
  separation: kind(
    { code: 'separation-differs', severity: 'warning', stage: 'receiver', log: null },
    (setM: number | null, measuredM: number | null) => ({
      summary: 'Check the antenna separation',
      cause: `The antenna separation is set to ${setM} m, but the receiver measures ${measuredM} m.`,
      cure: SEPARATION,
      about: String(setM),
    }),
    0.5,
    0.75,
  ),
  tiltReversed: kind({ code: 'tilt-reversed', severity: 'warning', stage: 'receiver', log: null }, () => ({
    summary: 'Check the sign of pitch and roll',
    cause: '$JATT,NEGTILT is on, which reverses the pitch or roll from the antennas.',
    cure: 'Check that bow up and starboard down read positive.',
  })),
};

function judgeAbsence({ navigation, session, intervalMsOf }: HealthFacts): Condition | false {
  if (session.headingHold !== null) return HEADING.withheld(session.headingHold);
  if (navigation.isHeadingFrozen) return HEADING.frozen();
  // The receiver is not asked for a heading that nothing carries.
  if (navigation.hasHeading || intervalMsOf(headingPgn.pgn) === 0) return false;
  if (navigation.hasHadHeading) return HEADING.lost(navigation.hasPosition);
  return navigation.hasPosition && session.identity?.hasHeading === true && HEADING.absent();
}

function judge(facts: HealthFacts): Found {
  const { mounting, unverifiedSettings } = facts.session;
  return [
    judgeAbsence(facts),
    facts.navigation.isCoasting && HEADING.coasting(),
    unverifiedSettings.length > 0 && HEADING.unverified(unverifiedSettings.join(', ')),
    mounting.separationDiffers && HEADING.separation(mounting.setSeparationM, mounting.measuredSeparationM),
    mounting.isTiltReversed === true && HEADING.tiltReversed(),
  ];
}

export const headingSubject: Subject<HealthFacts> = { title: 'Heading and mounting', kinds: HEADING, judge };

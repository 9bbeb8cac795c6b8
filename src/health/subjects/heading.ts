import { headingPgn } from '../../../pgn/index.js';
import type { HeadingHold } from '../../receiver/session/status.js';
import type { RememberedSetting } from '../../receiver/session/status.js';
import { type Condition, type Found, kind, type Subject } from '../condition.js';
import type { HealthFacts } from '../facts.js';
import { SEPARATION_CURE } from './mounting.js';

const OPEN_SKY = 'Both antennas need open sky.';

const FORGET_CURE =
  'If this receiver needs no such setting, forget it on the page or with `gnss2n2k settings forget`.';

const HOLD_LOG = { topic: 'heading settings', ended: 'Heading and attitude are no longer withheld.' };

const withheldUntil = (settings: readonly string[]): string =>
  `Heading and attitude are withheld until the receiver confirms ${settings.join(', ')}.`;

const HEADING = {
  confirming: kind(
    { code: 'heading-confirming', severity: 'warning', stage: 'fix', log: { ...HOLD_LOG, afterMs: 30_000 } },
    (settings: readonly string[]) => ({
      summary: 'Heading is withheld',
      cause: withheldUntil(settings),
      cure: 'That takes a few seconds once the receiver is heard.',
    }),
    ['$JATT,HBIAS,90'],
  ),
  withheld: kind(
    { code: 'heading-withheld', severity: 'warning', stage: 'fix', log: HOLD_LOG },
    ({ cause, settings }: HeadingHold) => ({
      summary: 'Heading is withheld',
      cause: withheldUntil(settings),
      cure:
        cause === 'unanswered'
          ? `It does not answer: check the wire to its input. ${FORGET_CURE}`
          : `It answers, but does not show the value: set it again. ${FORGET_CURE}`,
      about: cause,
    }),
    { cause: 'unanswered', settings: ['$JATT,HBIAS,90'] },
  ),
  conflict: kind(
    { code: 'setting-conflict', severity: 'warning', stage: 'fix', log: HOLD_LOG },
    (changes: string) => ({
      summary: 'Heading is withheld until you choose a setting',
      cause: `Heading and attitude are withheld, because somebody else has changed a mounting setting by more than 10°: ${changes}.`,
      cure: 'Find out which is right. Then choose it on the page, or with `gnss2n2k settings keep bridge` or `gnss2n2k settings keep receiver`.',
      about: changes,
    }),
    'the bridge has $JATT,HBIAS,90 and the receiver $JATT,HBIAS,0',
  ),
  unconfirmed: kind(
    { code: 'setting-unconfirmed', severity: 'note', stage: 'receiver', log: null },
    (settings: string) => ({
      summary: 'Some settings cannot be checked',
      cause: `The receiver cannot read back ${settings}, so nothing shows whether that is in force.`,
      cure: `Check its effect once. ${FORGET_CURE}`,
    }),
    '$JATT,FLIPBRD,YES',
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
      cure: `${OPEN_SKY} ${SEPARATION_CURE}`,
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
    { code: 'heading-unverified', severity: 'warning', stage: 'fix', log: { topic: 'unverified settings' } },
    (settings: string) => ({
      summary: 'Heading may be wrong',
      cause: `Nothing may be written to the receiver, so ${settings} cannot be put back. Unless the receiver has it saved, heading or attitude is wrong.`,
      cure: 'Check the heading against a known bearing, or run without --passive.',
    }),
    '$JATT,HBIAS,90',
  ),
};

function describeConflicts(settings: readonly RememberedSetting[]): string {
  return settings
    .filter(({ state }) => state === 'conflict')
    .map(({ command, receiverCommand }) => `the bridge has ${command} and the receiver ${receiverCommand}`)
    .join('; ');
}

function judgeAbsence({ navigation, session, intervalMsOf }: HealthFacts): Condition | false {
  const hold = session.headingHold;
  if (hold?.cause === 'conflict') return HEADING.conflict(describeConflicts(session.rememberedSettings));
  if (hold?.cause === 'unanswered' || hold?.cause === 'unconfirmed') return HEADING.withheld(hold);
  // A pause is no condition while the last heading is still good.
  if (hold !== null) return !navigation.hasHeading && HEADING.confirming(hold.settings);
  if (navigation.isHeadingFrozen) return HEADING.frozen();
  // The receiver is not asked for a heading that nothing carries.
  if (navigation.hasHeading || intervalMsOf(headingPgn.pgn) === 0) return false;
  if (navigation.hasHadHeading) return HEADING.lost(navigation.hasPosition);
  return navigation.hasPosition && session.identity?.hasHeading === true && HEADING.absent();
}

function judge(facts: HealthFacts): Found {
  const { unverifiedSettings, rememberedSettings } = facts.session;
  const unconfirmed = rememberedSettings.filter(({ state }) => state === 'unconfirmed');
  return [
    judgeAbsence(facts),
    facts.navigation.isCoasting && HEADING.coasting(),
    unverifiedSettings.length > 0 && HEADING.unverified(unverifiedSettings.join(', ')),
    unconfirmed.length > 0 && HEADING.unconfirmed(unconfirmed.map(({ command }) => command).join(', ')),
  ];
}

export const headingSubject: Subject<HealthFacts> = { title: 'Heading', kinds: HEADING, judge };

import { MS_PER_DAY } from '../../support/units.js';
import { type Condition, type Found, kind, type Subject } from '../condition.js';
import type { HealthFacts, NavigationFacts } from '../facts.js';

/** No boat keeps one release of this program for longer. */
const PLAUSIBLE_DAYS = 40 * 365;
/** After that, the boat is taken to have left their coverage. */
const CORRECTIONS_MISSED_MS = 3_600_000;
const CLEAR_SKY = 'Give the antennas a clear view of the sky.';

export const POSITION = {
  late: kind(
    {
      code: 'data-late',
      severity: 'fault',
      stage: 'fix',
      log: { topic: 'late data', ended: 'No late data arrives any more.' },
    },
    () => ({
      summary: 'Data arrives too late, and is not sent',
      cause: "The data has fallen behind the receiver's own clock, so it is not sent.",
      cure: 'Raise the baud rate or turn outputs off, and check any network between.',
    }),
  ),
  frozen: kind(
    {
      code: 'position-frozen',
      severity: 'fault',
      stage: 'fix',
      log: { topic: 'frozen position', ended: 'The receiver no longer repeats an old position.' },
    },
    () => ({
      summary: 'The receiver repeats an old position',
      cause: 'The receiver repeats an old position. It has lost its fix, and displays are told so.',
      cure: CLEAR_SKY,
    }),
  ),
  pretended: kind(
    {
      code: 'position-simulated',
      severity: 'fault',
      stage: 'fix',
      log: {
        topic: 'simulated position',
        ended: 'The receiver no longer flags its position as simulated or typed in.',
      },
    },
    (how: string, isSent: boolean) => ({
      severity: isSent ? 'warning' : 'fault',
      summary: `The receiver's position is ${how}`,
      cause: `The receiver's position is ${how}. It is ${isSent ? 'sent because accept_simulated is set under [data]' : 'not sent'}.`,
      cure: isSent
        ? 'Do not navigate by it.'
        : 'Take the receiver out of that mode, or for a test set accept_simulated = true under [data].',
    }),
    'simulated',
    false,
  ),
  noFix: kind({ code: 'no-fix', severity: 'fault', stage: 'fix', log: { topic: 'position' } }, () => ({
    summary: 'No fix',
    cause: 'The receiver has no fix, and displays are told so.',
    cure: `${CLEAR_SKY} A cold start takes a few minutes.`,
  })),
  absent: kind(
    { code: 'no-position', severity: 'fault', stage: 'fix', log: { topic: 'position', afterMs: 3000 } },
    () => ({
      summary: 'No position arrives',
      cause: 'No position arrives from the receiver, and displays are told so.',
      cure: "Check the receiver's power and cable. With --passive, turn its GGA on.",
    }),
  ),
  unsafe: kind(
    {
      code: 'position-unsafe',
      severity: 'warning',
      stage: 'fix',
      log: { topic: 'integrity', lingerMs: 10_000, ended: 'The position is no longer called unsafe.' },
    },
    () => ({
      summary: 'The position is unsafe',
      cause:
        "The receiver's integrity check (RAIM) says that the position may be further off than its limit allows.",
      cure: 'Check the position by other means. Look for reflections and interference near the antennas; $JRAIM sets the limit.',
    }),
  ),
  deadReckoned: kind(
    {
      code: 'dead-reckoning',
      severity: 'warning',
      stage: 'fix',
      log: { topic: 'dead reckoning', ended: 'The position is no longer dead-reckoned.' },
    },
    () => ({
      summary: 'The position is dead-reckoned',
      cause: 'The position is dead-reckoned, so its error grows until satellites return.',
      cure: CLEAR_SKY,
    }),
  ),
};

const FIX_QUALITY = {
  uncorrected: kind(
    {
      code: 'corrections-lost',
      severity: 'warning',
      stage: 'fix',
      log: {
        topic: 'fix corrections',
        afterMs: 10_000,
        lingerMs: 30_000,
        ended: 'The fix no longer misses its corrections.',
      },
    },
    () => ({
      summary: 'The fix has lost its corrections',
      cause: 'The fix had corrections within the last hour and has none now, so it is less accurate.',
      cure: 'Check their source: the view towards the SBAS satellite, the beacon, the radio or the network.',
    }),
  ),
  wrongDate: kind(
    {
      code: 'date-implausible',
      severity: 'warning',
      stage: 'fix',
      log: { topic: 'date', ended: 'The receiver no longer gives an impossible date.' },
    },
    (date: string, isEarly: boolean) => ({
      summary: 'The date is wrong',
      cause: `The receiver gives ${date}, which cannot be today.`,
      cure: `Update its firmware.${isEarly ? ' If it is 1024 weeks early, set repair_week_rollover = true under [data].' : ''}`,
    }),
    '2007-05-03',
    true,
  ),
};

function judgePosition({ navigation }: HealthFacts): Found {
  const { hasPosition, pretence, isPretenceAccepted } = navigation;
  const reasons = [
    navigation.lateByMs !== null && POSITION.late(),
    navigation.isFixFrozen && POSITION.frozen(),
    pretence && POSITION.pretended(pretence === 'manual' ? 'typed in' : 'simulated', isPretenceAccepted),
  ];
  const isExplained = reasons.some((reason) => reason && reason.severity === 'fault');
  return [
    ...reasons,
    !hasPosition && !isExplained && (navigation.saysNoFix ? POSITION.noFix() : POSITION.absent()),
    hasPosition && navigation.integrity === 'unsafe' && POSITION.unsafe(),
    navigation.isDeadReckoned && POSITION.deadReckoned(),
  ];
}

function judgeDate({ dateDays, earliestDateDays }: NavigationFacts): Condition | null {
  if (dateDays === null) return null;
  const daysOn = dateDays - earliestDateDays;
  if (daysOn >= 0 && daysOn < PLAUSIBLE_DAYS) return null;
  return FIX_QUALITY.wrongDate(new Date(dateDays * MS_PER_DAY).toISOString().slice(0, 10), daysOn < 0);
}

export const positionSubject: Subject<HealthFacts> = {
  title: 'Position',
  kinds: POSITION,
  judge: judgePosition,
};

/** These come after heading in the catalogue, since they matter less. */
export const fixQualitySubject: Subject<HealthFacts> = {
  title: 'Accuracy and date',
  kinds: FIX_QUALITY,
  judge: ({ navigation }) => [
    navigation.fixKind === 'autonomous' &&
      navigation.uncorrectedMs < CORRECTIONS_MISSED_MS &&
      FIX_QUALITY.uncorrected(),
    judgeDate(navigation),
  ],
};

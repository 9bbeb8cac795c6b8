import { kind, type Subject } from '../condition.js';
import type { HealthFacts } from '../facts.js';

/** Heading follows the first fix by some seconds, which is not worth a line. */
const START_MS = 10_000;
const ANTENNA_LOG = {
  topic: 'antenna',
  ended: "Nothing is given for the antenna in place of the boat's reference point any more.",
  afterMs: START_MS,
};

const REFERENCE_POINT = {
  noHeading: kind(
    { code: 'antenna-offset-unapplied', severity: 'warning', stage: 'fix', log: ANTENNA_LOG },
    () => ({
      summary: "The position is the antenna's own",
      cause:
        "There is no true heading, so position, course and speed are those of the antenna, not of the boat's reference point.",
      cure: 'See to the heading. For a receiver that has none, take forward_m and starboard_m out of [antenna].',
    }),
  ),
  noTurn: kind(
    { code: 'antenna-swing-unapplied', severity: 'warning', stage: 'fix', log: ANTENNA_LOG },
    () => ({
      summary: "Course and speed are the antenna's own",
      cause:
        "There is no rate of turn, so course and speed are those of the antenna, not of the boat's reference point. They differ in a turn.",
      cure: 'Let the receiver send ROT, which the bridge asks for unless it is passive or the port is too slow.',
    }),
  ),
  noVariation: kind(
    {
      code: 'magnetic-heading-unavailable',
      severity: 'warning',
      stage: 'fix',
      log: {
        topic: 'magnetic heading',
        ended: 'Heading no longer waits for a variation.',
        afterMs: START_MS,
      },
    },
    () => ({
      summary: 'No variation, so no magnetic heading',
      cause:
        'heading_reference is "magnetic" and the variation is unknown, so displays are told "not available".',
      cure: 'The magnetic model needs a position and a date from 2025 to 2029. To do without it, set variation_deg under [data].',
    }),
  ),
};

export const referencePointSubject: Subject<HealthFacts> = {
  title: "The antenna's place and magnetic heading",
  kinds: REFERENCE_POINT,
  judge: ({ shortfalls: { antennaLacks, lacksVariation } }) => [
    lacksVariation && REFERENCE_POINT.noVariation(),
    antennaLacks === 'heading' && REFERENCE_POINT.noHeading(),
    antennaLacks === 'rate-of-turn' && REFERENCE_POINT.noTurn(),
  ],
};

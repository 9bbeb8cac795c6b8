import { AlertType } from '../../../pgn/index.js';
import type { NavigationFacts } from '../facts.js';

/** Which conditions raise one kind of alert, and when. */
export interface AlertRule {
  /** Its key under `[alerts]`. */
  readonly name: string;
  /** On the bus. Displays may remember it, so it never changes. */
  readonly id: number;
  readonly type: (typeof AlertType)[keyof typeof AlertType];
  readonly codes: readonly string[];
  /** How long they must last, without a break. */
  readonly afterMs: number;
  /** A start passes through these conditions. It is over once this has held without them, or after `longestMs`. */
  readonly start: { readonly isOver: (navigation: NavigationFacts) => boolean; readonly longestMs: number };
}

const hasPosition = (navigation: NavigationFacts): boolean => navigation.hasPosition;
const hasHeading = (navigation: NavigationFacts): boolean => navigation.hasHeading;

/** A receiver without an almanac may search for minutes. */
const COLD_START_MS = 600_000;
const SETTLING_MS = 120_000;
/** Another device may be starting too, and show its last position meanwhile. */
const OTHERS_START = { isOver: (): boolean => false, longestMs: 30_000 };

export const ALERT_RULES = [
  {
    name: 'lost_fix',
    id: 1,
    type: AlertType.alarm,
    codes: ['no-fix', 'no-position', 'position-frozen', 'data-late', 'position-simulated', 'dead-reckoning'],
    afterMs: 5000,
    start: { isOver: hasPosition, longestMs: COLD_START_MS },
  },
  {
    name: 'lost_heading',
    id: 2,
    type: AlertType.alarm,
    codes: [
      'heading-lost',
      'heading-frozen',
      'heading-withheld',
      'heading-confirming',
      'setting-conflict',
      'no-heading',
    ],
    afterMs: 5000,
    start: { isOver: hasHeading, longestMs: COLD_START_MS },
  },
  {
    name: 'coasting_heading',
    id: 3,
    type: AlertType.warning,
    codes: ['heading-coasting'],
    afterMs: 10_000,
    start: { isOver: hasHeading, longestMs: SETTLING_MS },
  },
  {
    name: 'unsafe_position',
    id: 4,
    type: AlertType.warning,
    codes: ['position-unsafe'],
    afterMs: 10_000,
    start: { isOver: hasPosition, longestMs: SETTLING_MS },
  },
  {
    name: 'lost_corrections',
    id: 5,
    type: AlertType.caution,
    codes: ['corrections-lost', 'corrections-stopped'],
    afterMs: 15_000,
    start: { isOver: hasPosition, longestMs: SETTLING_MS },
  },
  {
    name: 'position_disagrees',
    id: 6,
    type: AlertType.warning,
    codes: ['position-disagrees'],
    afterMs: 10_000,
    start: OTHERS_START,
  },
  {
    name: 'heading_disagrees',
    id: 7,
    type: AlertType.warning,
    codes: ['heading-disagrees'],
    afterMs: 10_000,
    start: OTHERS_START,
  },
  {
    name: 'compass_disagrees',
    id: 8,
    type: AlertType.caution,
    codes: ['compass-disagrees'],
    afterMs: 10_000,
    start: OTHERS_START,
  },
] as const satisfies readonly AlertRule[];

export type AlertName = (typeof ALERT_RULES)[number]['name'];

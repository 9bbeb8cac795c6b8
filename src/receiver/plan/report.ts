import type { Notice } from '../../support/notice.js';
import type { DataNeeds } from '../needs.js';
import type { OutputRates } from './outputs.js';
import {
  findLowered,
  findOmitted,
  headingGapMs,
  type Limits,
  type Lowered,
  needsHeading,
  portLoad,
  servesRadar,
  sufficientBaud,
} from './plan.js';

export interface ProfileReport {
  /** All that the receiver's port sends, in Hz by output name. One that we use counts once it has arrived. */
  readonly outputs: Readonly<Record<string, number>>;
  /** The estimated share of a serial port's bandwidth that the outputs take. */
  readonly portLoad: number | null;
  readonly lowered: readonly Lowered[];
  /** The outputs about constellations other than GPS that the port has no time for. */
  readonly omitted: readonly string[];
  /** Outputs that were asked for or listed, and that do not arrive. */
  readonly silent: readonly string[];
  /** The longest time between two headings on a serial port, by typical message lengths. */
  readonly headingGapMs: number | null;
  /** Heading is asked for at a radar's rate, so other data gives way to it. */
  readonly servesRadar: boolean;
  /** The baud rate at which bandwidth would lower nothing; null when it lowers nothing now, or none would do. */
  readonly baudNeeded: number | null;
}

export const NO_REPORT: ProfileReport = {
  outputs: {},
  portLoad: null,
  lowered: [],
  omitted: [],
  silent: [],
  headingGapMs: null,
  servesRadar: false,
  baudNeeded: null,
};

/** How the outputs that are in force meet the needs. */
export function reportOn(
  needs: DataNeeds,
  inForce: OutputRates,
  limits: Limits,
): Omit<ProfileReport, 'outputs' | 'silent'> {
  const load = portLoad(inForce, limits);
  // Nobody expects heading of a receiver that has none.
  const lowered = findLowered(needs, inForce, limits).filter(
    ({ kind }) => limits.hasHeading || !needsHeading(kind),
  );
  const omitted = findOmitted(needs, inForce, limits);
  const isTooSlow = load > 1 || omitted.length > 0 || lowered.some(({ cause }) => cause === 'bandwidth');
  const gapMs = limits.baud === null ? Infinity : headingGapMs(inForce, limits);
  return {
    portLoad: limits.baud === null ? null : Math.round(load * 100) / 100,
    lowered,
    omitted,
    headingGapMs: gapMs === Infinity ? null : Math.ceil(gapMs / 10) * 10,
    servesRadar: servesRadar(needs, limits),
    baudNeeded: isTooSlow ? sufficientBaud(needs, limits) : null,
  };
}

export function describeOutputs({ outputs, portLoad, headingGapMs }: ProfileReport): Notice {
  const rates = Object.entries(outputs).map(([name, hz]) => `${name} ${hz}`);
  const share = portLoad === null ? '' : `, about ${Math.round(portLoad * 100)} % of what it can carry`;
  const sending =
    rates.length > 0 ? `The port sends (Hz) ${rates.join(', ')}${share}.` : 'The port sends nothing.';
  const gap = headingGapMs === null ? '' : ` Headings come up to about ${headingGapMs / 1000} s apart.`;
  return { level: 'info', topic: 'receiver outputs', text: sending + gap };
}

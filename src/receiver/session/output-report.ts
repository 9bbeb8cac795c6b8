import type { Notice } from '../../support/notice.js';
import type { Lowered } from './plan.js';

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
  baudNeeded: null,
};

export function describeOutputs({ outputs, portLoad, headingGapMs }: ProfileReport): Notice {
  const rates = Object.entries(outputs).map(([name, hz]) => `${name} ${hz}`);
  const share = portLoad === null ? '' : `, about ${Math.round(portLoad * 100)} % of what it can carry`;
  const sending =
    rates.length > 0 ? `The port sends (Hz) ${rates.join(', ')}${share}.` : 'The port sends nothing.';
  const gap = headingGapMs === null ? '' : ` Headings come up to about ${headingGapMs / 1000} s apart.`;
  return { level: 'info', topic: 'receiver outputs', text: sending + gap };
}

import { attitudePgn, configurationInformationPgn, gnssControlPgn } from '../../../pgn/index.js';
import { type Acknowledge, encodeCommand, encodeRequest } from '../../n2k/group-function.js';
import type { SimulatedPlotter } from '../../sim/plotter.js';
import { RAD_PER_DEG } from '../../support/units.js';

const PAUSE_MS = 3000;

const CHANGES = [
  {
    description: 'Elevation mask 25° (129538)',
    data: encodeCommand(gnssControlPgn, { elevationMaskRad: 25 * RAD_PER_DEG }),
  },
  {
    description: 'Attitude every 200 ms (127257)',
    data: encodeRequest(attitudePgn.pgn, { intervalMs: 200 }),
  },
  {
    description: 'Typed $JATT,HBIAS,1.5 (126998)',
    data: encodeCommand(configurationInformationPgn, { installationDescription2: '$JATT,HBIAS,1.5' }),
  },
];

function outcome({ pgnError, transmissionError, parameterErrors }: Acknowledge): string {
  return [pgnError, transmissionError, ...parameterErrors].every((code) => code === 0)
    ? 'accepted'
    : 'refused';
}

/** Makes a few changes from the simulated plotter, one after another, as an installer would. */
export class Installer {
  /** A description and an outcome for each change made so far. */
  readonly changes: [string, string][] = [];
  private nextMs: number | null = null;

  constructor(private readonly plotter: SimulatedPlotter) {}

  act(nowMs: number): void {
    const change = CHANGES[this.changes.length];
    if (change === undefined || this.plotter.source(nowMs) === null) return;
    this.nextMs ??= nowMs + PAUSE_MS;
    if (nowMs < this.nextMs) return;
    this.nextMs = nowMs + PAUSE_MS;
    const row: [string, string] = [change.description, 'sent'];
    this.changes.push(row);
    this.plotter.ask(change.data, nowMs, (acknowledge) => (row[1] = outcome(acknowledge)));
  }
}

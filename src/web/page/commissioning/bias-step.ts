import type { Status, StraightRun } from '../../api.js';
import { field, on } from '../controls.js';
import { bearing, byId, show } from '../dom.js';
import { areOpposite, biasFromRuns, OPPOSITE_WITHIN_DEG, type Run } from './opposite-runs.js';
import { readSettings } from './receiver-settings.js';

let latest: StraightRun = { usable: false, reason: '' };

/** A phone may load the page anew between the runs. */
const firstRun = (): Run | null => JSON.parse(sessionStorage.getItem('run') ?? 'null') as Run | null;

function keepFirstRun(run: Run | null): void {
  sessionStorage.setItem('run', JSON.stringify(run));
  show('keep-run', run === null ? 'Keep as first run' : 'Keep as second run');
  byId('forget-run').hidden = run === null;
}

/** Only fills the field in: the installer decides. */
async function keepRun(): Promise<string> {
  const { headingBiasDeg } = await readSettings();
  if (headingBiasDeg === null) throw new Error('The present heading bias cannot be read from the receiver.');
  if (!latest.usable) throw new Error(latest.reason);
  const { headingDeg, offsetDeg, speedKnots } = latest;
  const run = {
    antennaHeadingDeg: headingDeg - headingBiasDeg,
    courseDeg: headingDeg + offsetDeg,
    speedKnots,
  };
  const first = firstRun();
  const backDeg = bearing(((first ?? run).antennaHeadingDeg + headingBiasDeg + 900) % 360);
  if (first === null) {
    keepFirstRun(run);
    return `The first run is kept. Turn, and hold a heading of ${backDeg} at the same engine speed.`;
  }
  if (!areOpposite(first, run))
    throw new Error(
      `This run is not opposite to the first. Steer within ${OPPOSITE_WITHIN_DEG}° of ${backDeg}.`,
    );
  keepFirstRun(null);
  const proposed = biasFromRuns(first, run).toFixed(1);
  field('heading-bias').value = proposed;
  return `The two runs give a heading bias of ${proposed}°, in place of ${headingBiasDeg}°. Press Set to use it.`;
}

export function startBiasStep(): void {
  keepFirstRun(firstRun());
  on(byId('keep-run'), 'click', 'step-result', keepRun);
  on(byId('forget-run'), 'click', 'step-result', () => (keepFirstRun(null), 'The first run is forgotten.'));
}

export function showBiasStep({ straightRun: run }: Status): void {
  latest = run;
  byId<HTMLButtonElement>('keep-run').disabled = !run.usable;
  if (!run.usable) return show('run', run.reason);
  const side = run.offsetDeg < 0 ? 'port' : 'starboard';
  show(
    'run',
    `Over ${run.seconds} s the course lay ${Math.abs(run.offsetDeg).toFixed(1)}° to ${side} of the heading.`,
  );
}

import { parseCommand } from '../commands/parse.js';
import { loadInBytesPerSecond, type OutputRates, rateCommandText } from './outputs.js';
import { type Limits, portLoad } from './plan.js';

/** What is left running on a port that was overloaded. The rest drains the backlog, and then carries our needs. */
const SHARE_LEFT = 0.5;
/** Nearly every output takes these. */
const FALLING_RATES_HZ = [10, 2, 1, 0];

/** The lower rates that give an overloaded port room again, the greatest saving first. Stopping an output comes last. */
export function planRelief(inForce: OutputRates, limits: Limits): OutputRates {
  const outputs = new Map(inForce);
  const slowed = new Map<string, number>();
  const load = (output: [string, number]): number =>
    loadInBytesPerSecond(new Map([output]), limits.subscription.multiGnss);
  while (portLoad(outputs, limits) > SHARE_LEFT) {
    const [heaviest] = [...outputs]
      .filter(([name, hz]) => hz > 0 && parseCommand(rateCommandText(name, 0)).ok)
      .sort((a, b) => Number(b[1] > 1) - Number(a[1] > 1) || load(b) - load(a));
    if (heaviest === undefined) break;
    const [name, fromHz] = heaviest;
    const hz =
      FALLING_RATES_HZ.find((each) => each < fromHz && parseCommand(rateCommandText(name, each)).ok) ?? 0;
    outputs.set(name, hz);
    slowed.set(name, hz);
  }
  return slowed;
}

import { parseCommand } from '../commands/parse.js';
import { comesInParts, loadInBytesPerSecond, type OutputRates, rateCommandText, SOURCES } from './outputs.js';
import { type Limits, portLoad } from './plan.js';

/** What is left running on a port that was overloaded. The rest drains the backlog, and then carries our needs. */
const SHARE_LEFT = 1 / 3;
/** Others' outputs that take no more than this leave room for heading and position, and so are left alone. */
const TOLERATED_SHARE = 0.75;
/** Nearly every output takes these. */
const FALLING_RATES_HZ = [10, 2, 1, 0];

const isHeading = (name: string): boolean => name === SOURCES.heading.ask[0];
const isDispensable = ([name, hz]: [string, number]): boolean => hz > 1 && !isHeading(name);

/** The lower rates of found outputs that give an overloaded port room again, the greatest saving first. Heading is slowed, or an output stopped, only where nothing else leaves room. */
export function planRelief(limits: Limits): OutputRates {
  const outputs = new Map(limits.found);
  if (portLoad(outputs, limits) <= TOLERATED_SHARE) return new Map();
  const slowed = new Map<string, number>();
  const load = (output: [string, number]): number =>
    loadInBytesPerSecond(new Map([output]), limits.subscription.multiGnss);
  while (portLoad(outputs, limits) > SHARE_LEFT) {
    const isTolerated = portLoad(outputs, limits) <= TOLERATED_SHARE;
    const [heaviest] = [...outputs]
      .filter(([name, hz]) => hz > 0 && parseCommand(rateCommandText(name, 0)).ok)
      .filter((output) => !isTolerated || isDispensable(output))
      .sort((a, b) => Number(isDispensable(b)) - Number(isDispensable(a)) || load(b) - load(a));
    if (heaviest === undefined) break;
    const [name, fromHz] = heaviest;
    // A list of satellites holds heading up each time it comes.
    const belowHz = comesInParts(name) ? Math.min(fromHz, 2) : fromHz;
    const hz =
      FALLING_RATES_HZ.find((each) => each < belowHz && parseCommand(rateCommandText(name, each)).ok) ?? 0;
    outputs.set(name, hz);
    slowed.set(name, hz);
  }
  return slowed;
}

/** What to send while a backlog drains: 1 Hz at most, apart from the short heading and the rates `kept` for others. */
export function planDrain(inForce: OutputRates, kept: OutputRates): OutputRates {
  return new Map(
    [...inForce].map(([name, hz]) => [name, Math.min(hz, isHeading(name) ? hz : (kept.get(name) ?? 1))]),
  );
}

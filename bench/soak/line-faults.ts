import { missableMessages, RATE_WINDOW_MS, RECOVERY_MS } from '../line/allowances.js';
import type { Random } from '../line/random.js';
import type { Boat } from './boat.js';
import { type Ingredients, MIXTURES, startMixture, stopMixture } from './mixture.js';

/** Longer than any backlog needs to drain through the tenth of the port that the plan leaves free. */
const LONGEST_DRAIN_MS = 120_000;

const STEERED_BY = [['GPHDT'], ['GPGGA', 'Bin1']];

const fastestHz = (outputs: ReadonlyMap<string, number>, names: readonly string[]): number =>
  Math.max(...names.map((name) => outputs.get(name) ?? 0));

function countWindow({ clock, judge, line }: Boat): { counts: number[]; replyBytes: number } {
  const [earlier, earlierBytes] = [judge.sightings.map(({ count }) => count), line.replyBytes];
  clock.runFor(RATE_WINDOW_MS);
  return {
    counts: judge.sightings.map(({ count }, index) => count - earlier[index]!),
    replyBytes: line.replyBytes - earlierBytes,
  };
}

/** Makes the line poor for a time. Nothing wrong may go out, and then the rates must be what they were. */
export function sufferMixture(
  boat: Boat,
  name: keyof typeof MIXTURES,
  durationMs: number,
  random: Random,
): void {
  const { clock, judge, line } = boat;
  const earlier = countWindow(boat);
  const earlierOutputs = new Map(boat.receiver.outputs);
  const ingredients: Ingredients = MIXTURES[name];
  startMixture(line, ingredients, random, () => clock.nowMs);
  // The longest dialogue is the one after a reboot.
  if (random(2) === 0) line.inflict({ kind: 'reboot', banner: random(2) === 0 });
  clock.runFor(durationMs);
  stopMixture(line);
  const endMs = clock.nowMs;
  while (clock.nowMs < line.soundAtMs) {
    if (clock.nowMs - endMs > LONGEST_DRAIN_MS) return judge.fail(`the backlog of ${name} never drains`);
    clock.runUntil(Math.ceil(line.soundAtMs));
  }
  clock.runFor(RECOVERY_MS);
  boat.checkBounds();
  const outputs = new Map(boat.receiver.outputs);
  for (const names of STEERED_BY)
    if (fastestHz(outputs, names) < fastestHz(earlierOutputs, names))
      judge.fail(`${names.join()} is slower after ${name}`);
  const { counts, replyBytes } = countWindow(boat);
  // A reboot ends what others had turned on. The port then has another burst, which holds up another number of epochs.
  const isAsEarlier =
    outputs.size === earlierOutputs.size &&
    [...outputs].every(([output, hz]) => earlierOutputs.get(output) === hz);
  if (!isAsEarlier) clock.runFor(RECOVERY_MS);
  const usual = isAsEarlier ? earlier : countWindow(boat);
  judge.sightings.forEach(({ quantity }, index) => {
    const [count, usualCount] = [counts[index]!, usual.counts[index]!];
    if (count < usualCount - missableMessages(usualCount, replyBytes, boat.baud))
      judge.fail(`${quantity} is not back at its rate after ${name}: ${count} messages, not ${usualCount}`);
  });
}

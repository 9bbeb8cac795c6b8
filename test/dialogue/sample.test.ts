import { expect, it } from 'vitest';
import { DIALOGUES } from '../../bench/dialogue/dialogue.js';
import { exhaust, failuresOf } from '../../bench/dialogue/exhaustion.js';
import { SCENARIOS } from '../../bench/dialogue/scenarios.js';

/** One of each kind of fault. `npm run bench dialogue` has them all. */
const CASES_EACH = 10;

/** One for each scenario, which between them go round the receivers and links. A refusal is hardest as a bare `$>`. */
const CHOSEN = Object.keys(SCENARIOS).map((scenario, turn) => {
  const choices = DIALOGUES.filter(
    (choice) =>
      choice.scenario === scenario &&
      (!scenario.endsWith('refused') || choice.kind.unknownReply === 'prompt'),
  );
  return choices[(turn * 7) % choices.length]!;
});

it.each(CHOSEN)('no fault in a sample of $name does harm', (choice) => {
  // For a transcript: npx tsx bench/dialogue/one.ts CASE
  expect(failuresOf(exhaust(choice, { sample: CASES_EACH }))).toEqual([]);
});

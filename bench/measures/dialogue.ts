import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { DIALOGUES } from '../dialogue/dialogue.js';
import { failuresOf, type Outcome } from '../dialogue/exhaustion.js';
import { exhaustInThreads } from '../dialogue/workers.js';
import { compiled, type Narrowing, type Result } from '../harness.js';

function rows(outcomes: readonly Outcome[], groupOf: (outcome: Outcome) => string): Result[] {
  return [...new Set(outcomes.map(groupOf))].map((group) => {
    const cases = outcomes.filter((outcome) => groupOf(outcome) === group);
    const harmful = cases.filter(({ harm }) => harm !== null).length;
    return {
      measure: `dialogue, ${group}`,
      figure: `${harmful} of ${cases.length} cases do harm`,
      target: 'none',
      isMet: harmful === 0,
    };
  });
}

/** Every fault at every place of every dialogue. Each failure is named on stderr as it is found. */
export async function measureDialogue({
  only = '',
  faults = '',
  sample,
  seed,
  threads,
}: Narrowing): Promise<Result[]> {
  const selection = { only: faults && `/(?:${faults})[^/]*$`, sample, seed };
  const jobs = DIALOGUES.filter(({ name }) => new RegExp(only).test(name)).map((choice) => ({
    choice,
    selection,
  }));
  if (jobs.length === 0)
    throw new Error(`No dialogue matches ${only}. Their names are like ${DIALOGUES[0]?.name}.`);
  const byDialogue = new Map<string, Outcome[]>(jobs.map(({ choice }) => [choice.name, []]));
  await exhaustInThreads(
    resolve(compiled('bench/dialogue/workers.ts')),
    jobs,
    threads ?? availableParallelism(),
    (outcomes, { name }) => {
      byDialogue.set(name, outcomes);
      const failures = failuresOf(outcomes);
      console.error([`${name}: ${failures.length} of ${outcomes.length}`, ...failures].join('\n  '));
    },
  );
  const all = [...byDialogue.values()].flat();
  if (failuresOf(all).length > 0)
    console.error('For the transcript of a case: npx tsx bench/dialogue/one.ts CASE');
  return [
    ...rows(all, ({ name }) => name.split('/')[0]!),
    ...rows(all, ({ kind }) => `fault ${kind}`),
    ...rows(all, () => 'in all'),
  ];
}

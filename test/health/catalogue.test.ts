import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { TROUBLESHOOTING_PAGE, withConditions } from '../../scripts/reference/conditions.js';
import { KINDS_BY_CODE, SUBJECTS } from '../../src/health/catalogue.js';
import { parseCommand } from '../../src/receiver/commands/parse.js';

const examples = SUBJECTS.flatMap(({ kinds }) => Object.values(kinds).map(({ example }) => example));

it('the troubleshooting table is current; if not, `npm run reference` renews it', () => {
  const page = readFileSync(TROUBLESHOOTING_PAGE, 'utf8');
  expect(page).toBe(withConditions(page));
  for (const { code } of examples) expect(page).toContain(`| \`${code}\` |`);
});

it('each condition has a code of its own that fits a label, a cause in a sentence, and a cure', () => {
  expect(KINDS_BY_CODE.size).toBe(examples.length);
  for (const example of examples) {
    expect(example).toMatchObject({
      code: expect.stringMatching(/^[a-z][a-z\d]*(-[a-z\d]+)*$/),
      summary: expect.stringMatching(/[^.]$/),
      cause: expect.stringMatching(/\.$/),
      cure: expect.stringMatching(/\w/),
    });
  }
});

it('the separation that the advice gives as its example is taken, and the tolerance in its place is refused', () => {
  const { cure } = KINDS_BY_CODE.get('separation-differs')!.example;
  expect(parseCommand(/\$JATT,MSEP,\d+\.\d+/.exec(cure)![0]).ok).toBe(true);
  expect(parseCommand('$JATT,MSEP,0.02').ok).toBe(false);
});

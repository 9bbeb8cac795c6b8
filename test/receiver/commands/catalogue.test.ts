import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { COMMANDS, searchCommands } from '../../../src/receiver/commands/catalogue.js';
import { formSyntax, formValues } from '../../../src/receiver/commands/describe.js';
import { parseCommand } from '../../../src/receiver/commands/parse.js';
import { capturePath, captures, describeWith } from '../../support/needs.js';

const entryOf = (name: string) => COMMANDS.find((entry) => entry.name === name)!;

it('names each command once', () => {
  expect(new Set(COMMANDS.map(({ name }) => name)).size).toBe(COMMANDS.length);
});

it('finds commands by words of their name, purpose or values', () => {
  const found = (words: string) => searchCommands(words).map(({ name }) => name);
  expect(found('BIAS  keel')).toEqual(['JATT,HBIAS']);
  expect(found('$jmask')).toEqual(['JMASK']);
  expect(found('gphdt')).toEqual(['JASC']);
  expect(found('anchor')).toEqual([]);
  expect(found('')).toHaveLength(COMMANDS.length);
});

it('describes how each form is typed', () => {
  const entry = entryOf('JBAUD');
  expect(entry.forms.map((form) => formSyntax(entry, form))).toEqual([
    '$JBAUD,<rate>[,<port>][,SAVE]',
    '$JBAUD[,<port>]',
  ]);
  expect(entryOf('JAGE').forms.flatMap(formValues)).toEqual(['age: a whole number from 6 to 8100 (seconds)']);
});

it('invents no arguments for a command that only an overview table names', () => {
  const entry = entryOf('JWAASPRN');
  expect(entry.documented).toBe(false);
  expect(entry.forms.flatMap(formValues)).toEqual([expect.stringContaining('not given in the manual')]);
});

describeWith([captures], 'against the manual', () => {
  const manual = () => readFileSync(capturePath('../reference/hemisphere-trm-4.1.txt'), 'utf8');

  it('has every command that heads a section or a row of a table', () => {
    const headings = manual().matchAll(
      /^\$?((?:J[A-Z][A-Z0-9]*|PCSI|GPCRQ|GPMSK)(?:, ?[A-Z0-9]+)*) [A-Za-z]/gm,
    );
    const names = new Set([...headings].map(([, name]) => name!.replaceAll(' ', '')));
    const isListed = (name: string) =>
      COMMANDS.some((entry) => entry.name === name || entry.name.startsWith(`${name},`)) ||
      parseCommand(name).ok ||
      parseCommand(`${name},1`).ok;
    expect(names.size).toBeGreaterThan(130);
    // These stand for a family of sentences or for arguments, or are no command.
    const headingOnly = /^JASC,G.$|,(PERIODSEC|HEIGHT|PASS)$|^J+$/;
    expect([...names].filter((name) => !headingOnly.test(name) && !isListed(name))).toEqual([]);
  });

  it('accepts every command that it writes out in full', () => {
    const examples = [...manual().matchAll(/^(\$(?:J|PCSI|GPMSK|GPCRQ)[A-Z0-9,.-]*) ?<CR>/gm)].map(
      ([, text]) => text!,
    );
    expect(examples.length).toBeGreaterThan(200);
    const placeholder = /,(P1|PORT1?|T|\.\.\.)(,|$)/;
    expect(examples.filter((text) => !placeholder.test(text) && !parseCommand(text).ok)).toEqual([]);
  });
});

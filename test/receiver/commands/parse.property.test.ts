import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Argument } from '../../../src/receiver/commands/argument.js';
import { COMMANDS } from '../../../src/receiver/commands/catalogue.js';
import { checkedCommand, parseCommand } from '../../../src/receiver/commands/parse.js';
import { sentence } from '../../support/bytes.js';

const SAMPLES = ['', '1', '20', '300', '0.5', '192.0.2.7', 'Name', 'k'.repeat(56)];

/** Values that an argument takes: from its own description, and some general ones. */
const valuesOf = (argument: Argument) =>
  [...argument.allowed.split(/,? /), ...SAMPLES].filter((value) => argument.canonical(value) !== null);

const FORMS = COMMANDS.flatMap(({ name, forms }) => forms.map((form) => ({ name, form })));

const fieldsOf = ({ name, form }: (typeof FORMS)[number]) =>
  fc
    .tuple(
      ...form.args.map((argument) =>
        fc.array(fc.constantFrom(...valuesOf(argument)), {
          minLength: argument.optional ? 0 : 1,
          maxLength: argument.repeats ? 2 : 1,
        }),
      ),
    )
    .map((fields) => [name, ...fields.flat()].join(','))
    .filter((body) => body.length < 140 && !form.conflict?.(body.split(',').slice(1)));

const validBody = fc.constantFrom(...FORMS).chain(fieldsOf);

const INTRUDERS = [
  '$',
  '*',
  ',',
  ' ',
  '\r',
  '\n',
  '\0',
  '\b',
  '\t',
  '\u017f',
  '\u0131',
  '\u212a',
  '\u010a',
  '\\n',
];
const intruder = fc.oneof(
  fc.constantFrom(...INTRUDERS),
  fc.tuple(fc.constantFrom(...INTRUDERS), validBody).map(([joint, body]) => `${joint}$${body}`),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const tampered = fc
  .tuple(validBody, fc.array(fc.tuple(fc.nat(40), intruder), { maxLength: 2 }))
  .map(([body, edits]) =>
    edits.reduce((text, [at, extra]) => text.slice(0, at) + extra + text.slice(at), `$${body}`),
  );
const attempts = fc.array(fc.oneof({ arbitrary: tampered, weight: 5 }, fc.string({ unit: 'binary' })), {
  minLength: 20,
  maxLength: 20,
});

it('reaches every form of every command', () => {
  for (const entry of FORMS) {
    const commands = fc.sample(fieldsOf(entry), 20).map(checkedCommand);
    const { effect, level, reply } = entry.form;
    expect(commands, entry.name).toContainEqual(
      expect.objectContaining({ name: entry.name, effect, level, reply }),
    );
  }
});

it('gives the same command whatever the case of its name, its spaces and its checksum', () => {
  fc.assert(
    fc.property(validBody, fc.boolean(), (body, withChecksum) => {
      const command = checkedCommand(body);
      const name = command.name.toLowerCase().replaceAll(',', ' , ');
      const dressed = name + body.slice(command.name.length);
      expect(checkedCommand(withChecksum ? sentence(dressed) : ` $${dressed} \r`)).toEqual(command);
    }),
  );
});

it('sends only one printable line, which means what was checked', () => {
  fc.assert(
    fc.property(attempts, (texts) => {
      for (const parsed of texts.map(parseCommand)) {
        expect(parsed.ok ? parsed.command.text : parsed.message).toMatch(/^[ -~]+$/);
        if (!parsed.ok) continue;
        expect(checkedCommand(parsed.command.text)).toEqual(parsed.command);
        if (parsed.command.name !== 'JRELAY') expect(parsed.command.text).toMatch(/^\$[^$*]+$/);
      }
    }),
  );
});

it('lets nothing harmful through below the level all', () => {
  // Written from the rule, not from the tables.
  const harmful =
    /^\$(JRESET|JBOOT|JOFF|JASC|JBIN|JRELAY|JCONN|JFORCEAPP|JAPP,|JK,(?!SHOW$)|JBAUD,\d|JETHERNET(?!,WEBUI$)|JFLASH,FILE(?!,NAME$)|JSIGNAL,\w+,|PCSI,[4-7])/;
  fc.assert(
    fc.property(attempts, (texts) => {
      for (const parsed of texts.map(parseCommand)) {
        if (!parsed.ok || parsed.command.level === 'all') continue;
        expect(parsed.command.text).toMatch(/^\$[A-Z0-9_,.-]+$/);
        expect(parsed.command.text).not.toMatch(harmful);
      }
    }),
  );
});

it('stores only what makes the same setting again without writing flash', () => {
  fc.assert(
    fc.property(validBody, (body) => {
      const { setting, level } = checkedCommand(body);
      if (setting) expect(checkedCommand(setting.text)).toMatchObject({ setting, level, writesFlash: false });
    }),
  );
});

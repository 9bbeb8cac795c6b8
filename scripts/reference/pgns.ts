import { PGNS, type Field, type PgnDefinition } from '../../pgn/index.js';
import { OUTPUTS } from '../../src/translate/output/outputs.js';
import { BRACKETS, messagesFeeding } from './feeds.js';
import { code, link, page, prose, table } from './markdown.js';
import { RECORDED_PGNS } from './recordings.js';

const FRAMINGS = { single: 'single frame', fast: 'fast packet', transport: 'ISO transport' };

const short = (value: number): number => Number(value.toPrecision(6));

function contents(field: Field): string {
  switch (field.kind) {
    case 'number': {
      const step = field.resolution === 1 ? '' : ` × ${short(field.resolution)}`;
      const range = field.range ? `, ${field.range.map(short).join(' to ')}` : '';
      return `${field.signed ? 'signed' : 'unsigned'}${step}${range}`;
    }
    case 'lookup':
      return Object.entries(field.lookup)
        .map(([name, value]) => `${value} ${code(name)}`)
        .join(', ');
    case 'identifier':
      return 'whole number; every code is a value';
    case 'fixedText':
      return field.isNodeName
        ? "a node's NAME, given as its bytes in hex"
        : `text of ${field.bits / 8} characters`;
    case 'variableText':
      return `length, encoding, then up to ${field.maxBytes} characters`;
    case 'reserved':
      return 'ones';
    case 'spare':
      return 'zeros';
    case 'count':
      return 'number of entries in the list';
  }
}

function timing({ pgn, intervalMs }: PgnDefinition): string {
  if (intervalMs === null) return 'on request';
  const isOff = OUTPUTS.some((output) => output.definition.pgn === pgn && !output.onByDefault);
  return `${intervalMs} ms${isOff ? ', off by default' : ''}`;
}

function section({ pgn, name, note, fields, repeating }: PgnDefinition): string[] {
  const sources = messagesFeeding(pgn);
  const named = [
    ...fields.map((field) => ({ field, prefix: '' })),
    ...(repeating?.fields.map((field) => ({ field, prefix: `${repeating.name}[].` })) ?? []),
  ];
  return [
    `## ${pgn}`,
    `${name}. ${prose(note ?? '')}`.trim(),
    sources && `Built from ${sources}.`,
    table(
      ['No.', 'Field', 'Bits', 'Contents'],
      named.map(({ field, prefix }, index) => [
        String(index + 1),
        code(prefix + field.name),
        field.kind === 'variableText' ? 'varies' : String(field.bits),
        contents(field),
      ]),
    ),
  ];
}

export function pgnsPage(): string {
  return page(
    'PGNs',
    'The NMEA 2000 messages of fixed layout that the bridge sends or reads. Fields are packed in order, lowest bit first, ' +
      'and a group function (126208) names them by these numbers. A name ends in its unit. ' +
      'The highest code of a number means "not available", and the one below it "out of range". ' +
      `A section lists the receiver messages that its PGN is built from. ${BRACKETS}`,
    'The standard is not public, and no layout was checked against it. **Evidence** says what a layout rests on: ' +
      '*captured*, public descriptions that published bus traffic bears out; *documented*, independent public descriptions that agree; ' +
      'or a *single source*. **Recorded** says whether the public recordings of real buses that the tests read hold the PGN. ' +
      "No device in them claims Hemisphere's manufacturer code.",
    table(
      ['PGN', 'Name', 'Priority', 'Framing', 'Interval', 'Evidence', 'Recorded'],
      PGNS.map((definition) => [
        link(String(definition.pgn)),
        definition.name,
        String(definition.priority),
        FRAMINGS[definition.framing],
        timing(definition),
        definition.evidence,
        RECORDED_PGNS.includes(definition.pgn) ? 'another maker' : 'no',
      ]),
    ),
    ...PGNS.flatMap(section),
  );
}

import { namedFields, type FieldFacts, type Layout } from '../../src/receiver/binary/field.js';
import { BLOCKS } from '../../src/receiver/binary/index.js';
import { code, page, prose, table } from './markdown.js';
import { messageParagraphs } from './messages.js';

const SLOT_LETTERS = 'nm';

// In these functions, `neighbours` holds the same thing one slot further on, for each list that it lies in.

function offsets(facts: FieldFacts, neighbours: FieldFacts[]): string {
  const places = facts.spans.map(({ offset }, index) => {
    const steps = neighbours.map((neighbour, depth) => {
      const stride = (neighbour.spans[index]?.offset ?? offset) - offset;
      return stride === 0 ? '' : `+${stride === 1 ? '' : stride}${SLOT_LETTERS[depth]}`;
    });
    return `${offset}${steps.join('')}`;
  });
  return [...new Set(places)].join(', ');
}

function storage({ format }: FieldFacts, neighbours: FieldFacts[]): string {
  const next = neighbours.find((neighbour) => neighbour.format !== format);
  return next ? `${format}, then ${next.format}, ...` : format;
}

function fieldRows(layout: Layout, neighbours: Layout[], prefix: string): string[][] {
  return namedFields(layout).flatMap(([name, { facts }]) => {
    const beside = neighbours.flatMap((neighbour) => neighbour[name]?.facts ?? []);
    const [first, second] = facts.slots ?? [];
    const row = [
      code(prefix + name),
      first ? '' : offsets(facts, beside),
      storage(facts, beside),
      prose(facts.note),
    ];
    if (!first || !second) return [row];
    const further = [...beside.flatMap(({ slots = [] }) => slots.slice(0, 1)), second];
    return [row, ...fieldRows(first, further, `${prefix}${name}[].`)];
  });
}

export function binaryPage(): string {
  return page(
    'Binary blocks',
    'The `$BIN` messages that `gnss2n2k decode` and the library read; `$JBIN,<id>,<rate>` turns one on. ' +
      'Every message has a `type`, which is its heading here. The text messages are under [Sentences](sentences.md).',
    [
      '- A frame is `$BIN`, the id and the length of the data (16 bits each), the data, a checksum, and CR LF. Numbers are little-endian. The checksum is the 16-bit sum of the data alone, as a real receiver sends it, though the manual adds the header for some blocks.',
      '- Offsets count bytes from the start of the data. In a list, `n` is the slot from 0, and `m` the slot of an inner list. Empty slots are left out.',
      '- A name ends in its unit: `M` metres, `Mps` metres per second, `Sps` seconds per second, `M2` square metres. `Raw` marks an integer for which the manual gives no scale.',
      '- Times are GPS time, and `gpsWeek` does not roll over at 1024. The bridge gets UTC by the `leapSeconds` of Bin2, Bin19, Bin94, Bin99, Bin209 or Bin309.',
      '- A value that is absent, invalid or not a number is `null`. A code that the manual does not list stays a number.',
      '- A block with an impossible time of week, position or angle is dropped and counted. One with another id or length comes out as `unknown-block`, with its `id` and `data`.',
    ].join('\n'),
    ...messageParagraphs(
      BLOCKS.map(({ id, summary, length, caveat = '', layout }) => ({
        type: `Bin${id}`,
        description: summary,
        note: `${length} bytes of data. ${caveat}`,
        fieldTable: table(['Field', 'Offset', 'Stored as', 'Notes'], fieldRows(layout(), [], '')),
      })),
    ),
  );
}

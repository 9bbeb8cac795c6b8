import { SENTENCES } from '../../src/receiver/sentences/index.js';
import { code, page, prose, table } from './markdown.js';
import { messageParagraphs } from './messages.js';

export function sentencesPage(): string {
  return page(
    'Sentences',
    'The text messages that `gnss2n2k decode` and the library read, with the names that they give the fields. ' +
      'Every message has a `type`, which is its heading here. A standard sentence is read from any talker, ' +
      'and has a `talker` too. An empty field is `null`. ' +
      'The `$BIN` messages are under [Binary blocks](binary.md).',
    'Two more types can appear: `reply`, whose `text` is what follows `$>`, and `unknown-sentence`, ' +
      'with the `address` and whole `text` of a sentence that is not listed here.',
    ...messageParagraphs(
      SENTENCES.map(({ type, description, note, fields }) => ({
        type,
        description,
        note,
        fieldTable: table(
          ['Field', 'Meaning'],
          Object.entries(fields).map(([name, meaning]) => [code(name), prose(meaning)]),
        ),
      })),
    ),
  );
}

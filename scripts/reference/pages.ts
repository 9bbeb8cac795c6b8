import { binaryPage } from './binary.js';
import { commandsPage } from './commands.js';
import { pgnsPage } from './pgns.js';
import { sentencesPage } from './sentences.js';

export const REFERENCE_DIRECTORY = new URL('../../docs/reference/', import.meta.url);

/** The text of each generated page, by file name. */
export function referencePages(): Record<string, string> {
  return {
    'sentences.md': sentencesPage(),
    'binary.md': binaryPage(),
    'pgns.md': pgnsPage(),
    'commands.md': commandsPage(),
  };
}

import { mkdirSync, writeFileSync } from 'node:fs';
import { REFERENCE_DIRECTORY, referencePages } from './reference/pages.js';

mkdirSync(REFERENCE_DIRECTORY, { recursive: true });
for (const [name, text] of Object.entries(referencePages())) {
  writeFileSync(new URL(name, REFERENCE_DIRECTORY), text);
}

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { TROUBLESHOOTING_PAGE, withConditions } from './reference/conditions.js';
import { REFERENCE_DIRECTORY, referencePages } from './reference/pages.js';

mkdirSync(REFERENCE_DIRECTORY, { recursive: true });
for (const [name, text] of Object.entries(referencePages())) {
  writeFileSync(new URL(name, REFERENCE_DIRECTORY), text);
}
writeFileSync(TROUBLESHOOTING_PAGE, withConditions(readFileSync(TROUBLESHOOTING_PAGE, 'utf8')));

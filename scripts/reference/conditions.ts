import { SUBJECTS } from '../../src/health/catalogue.js';
import { code, prose, table } from './markdown.js';

export const TROUBLESHOOTING_PAGE = new URL('../../docs/troubleshooting.md', import.meta.url);

const MARK = '<!-- The rest is generated from src/health by `npm run reference`. Do not edit. -->';

/** The troubleshooting page, with all that follows its mark made anew from the catalogue. */
export function withConditions(page: string): string {
  if (!page.includes(MARK)) throw new Error(`docs/troubleshooting.md has lost the line ${MARK}`);
  const sections = SUBJECTS.flatMap(({ title, kinds }) => [
    `### ${title}`,
    table(
      ['Code', 'Severity', 'Cause', 'Cure'],
      Object.values(kinds).map(({ example }) => [
        code(example.code),
        example.severity,
        prose(example.cause),
        prose(example.cure),
      ]),
    ),
  ]);
  return `${[page.slice(0, page.indexOf(MARK)) + MARK, ...sections].join('\n\n')}\n`;
}

export const code = (text: string): string => `\`${text}\``;

/** Keeps text from a table from being read as markup, apart from its own code spans. */
export function prose(text: string): string {
  const escape = (plain: string): string =>
    plain.replace(/\$[\w>]+(?:,[A-Z0-9]+(?:\.\d+)?)*|[<*]/g, (found) =>
      found.length > 1 ? code(found) : `\\${found}`,
    );
  return text
    .split('`')
    .map((part, index) => (index % 2 === 0 ? escape(part) : part))
    .join('`');
}

export const sentence = (text: string): string => prose(text.endsWith('.') ? text : `${text}.`);

/** The anchor that GitHub and npm give a heading. */
const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

/** A link to a heading, by default on the same page. */
export const link = (heading: string, file = ''): string => `[${heading}](${file}#${anchorOf(heading)})`;

export function table(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

/** A whole page from its paragraphs; empty ones are left out. */
export function page(title: string, ...paragraphs: string[]): string {
  const notice = '<!-- Generated from the tables in the source by `npm run reference`. Do not edit. -->';
  return `${[notice, `# ${title}`, ...paragraphs.filter((paragraph) => paragraph !== '')].join('\n\n')}\n`;
}

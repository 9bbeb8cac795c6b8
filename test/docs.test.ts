import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';

const PAGES = [
  'README.md',
  ...readdirSync('docs', { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];

const proseOf = (page: string) => readFileSync(page, 'utf8').replace(/^```[^]*?^```/gm, '');

/** As GitHub makes them from the headings. */
const anchorsOf = (page: string) =>
  Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const ANCHORS = new Map(PAGES.map((page) => [page, anchorsOf(page)]));

function linksOf(page: string) {
  const text = proseOf(page).replace(/`[^`\n]*`/g, '');
  return Array.from(text.matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g), ([, file, anchor]) => ({
    path: file === '' ? page : join(dirname(page), file),
    anchor,
  }));
}

it.each(PAGES)('every relative link and anchor in %s resolves', (page) => {
  const broken = linksOf(page).filter(({ path, anchor }) =>
    anchor === undefined ? !existsSync(path) : !ANCHORS.get(path)?.includes(anchor),
  );
  expect(broken).toEqual([]);
});

it('the README links to every page', () => {
  const linked = linksOf('README.md').map(({ path }) => path);
  expect(PAGES.filter((page) => !linked.includes(page))).toEqual(['README.md']);
});

it('every file that the architecture names exists', () => {
  const named = proseOf('docs/architecture.md').match(
    /(?<=`)(?:src|pgn|test|scripts|fixtures|packaging|\.ci)\/[^`]*/g,
  );
  expect(named).toContain('src/bridge/bridge.ts');
  expect(named.filter((path) => !existsSync(path))).toEqual([]);
});

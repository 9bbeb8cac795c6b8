// Which receiver messages feed which PGNs.
import { KINDS_BY_MESSAGE } from '../../src/nav/sources.js';
import { OUTPUTS } from '../../src/translate/output/outputs.js';
import { link } from './markdown.js';

const FEEDS = Object.entries(KINDS_BY_MESSAGE).flatMap(([type, given = []]) =>
  OUTPUTS.flatMap(({ definition: { pgn }, kinds, extras }) => {
    const suffices = kinds.some((kind) => given.includes(kind));
    return suffices || extras.some((kind) => given.includes(kind)) ? [{ type, pgn, suffices }] : [];
  }),
);

export const BRACKETS = 'Brackets mean that the message only fills further fields of a PGN that others feed.';

function listed(entries: { text: string; suffices: boolean }[]): string {
  const joined = (suffices: boolean): string =>
    entries
      .filter((entry) => entry.suffices === suffices)
      .map(({ text }) => text)
      .join(', ');
  return `${joined(true)} ${joined(false) && `(${joined(false)})`}`.trim();
}

export function pgnsFedBy(messageType: string): string {
  const fed = FEEDS.filter(({ type }) => type === messageType).sort((a, b) => a.pgn - b.pgn);
  return listed(fed.map(({ pgn, suffices }) => ({ text: link(String(pgn), 'pgns.md'), suffices })));
}

export function messagesFeeding(fedPgn: number): string {
  return listed(
    FEEDS.filter(({ pgn }) => pgn === fedPgn).map(({ type, suffices }) => ({
      text: link(type, type.startsWith('Bin') ? 'binary.md' : 'sentences.md'),
      suffices,
    })),
  );
}

import { BRACKETS, pgnsFedBy } from './feeds.js';
import { link, prose, sentence, table } from './markdown.js';
import { RECORDED_COLUMN, recordedFrom } from './recordings.js';

interface MessageSection {
  readonly type: string;
  readonly description: string;
  readonly note: string | undefined;
  readonly fieldTable: string;
}

/** An overview of receiver messages, then a section on each. */
export function messageParagraphs(messages: MessageSection[]): string[] {
  return [
    `${RECORDED_COLUMN} **PGNs** are those that the bridge builds from it. ${BRACKETS}`,
    table(
      ['Message', 'Holds', 'Recorded', 'PGNs'],
      messages.map(({ type, description }) => [
        link(type),
        prose(description),
        recordedFrom(type),
        pgnsFedBy(type),
      ]),
    ),
    ...messages.flatMap(({ type, description, note, fieldTable }) => [
      `## ${type}`,
      `${sentence(description)} ${prose(note ?? '')}`.trim(),
      fieldTable,
    ]),
  ];
}

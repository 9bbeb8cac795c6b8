import type { Notice, Notify } from '../support/notice.js';
import { printable } from '../support/text.js';

const SYSLOG_PREFIX = { error: '<3>', warning: '<4>', info: '<6>' } as const;

/** Writes one line to standard error for each change of state, with a priority where the journal reads it. */
export function createLog(): Notify {
  const lastText = new Map<string, string>();
  const toJournal = process.env.JOURNAL_STREAM !== undefined && !process.stderr.isTTY;
  // A log that is full, or whose reader has gone, must not take the bridge off the bus.
  process.stderr.on('error', () => undefined);
  return ({ level, topic, text }: Notice): void => {
    if (lastText.get(topic) === text) return;
    lastText.set(topic, text);
    const prefix = toJournal ? SYSLOG_PREFIX[level] : level === 'info' ? '' : `${level}: `;
    process.stderr.write(`${prefix}${topic}: ${printable(text)}\n`);
  };
}

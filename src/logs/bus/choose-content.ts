import type { TextFormat } from '../../formats/common/record.js';
import { UserError } from '../../support/errors.js';
import type { OpenLog } from '../input/open-log.js';
import { unreadFormat } from '../input/unread-formats.js';
import { RECEIVER_MESSAGE, surveyLog } from './detect.js';
import { sentencesOf } from './extract-sentences.js';
import type { ChosenFormat, ContentChoice } from './reader.js';

export interface LogContent {
  /** The log to read, which may be the sentences alone of the one that was opened. */
  readonly log: OpenLog;
  /** Null where `log` is to be read as a receiver's. */
  readonly format: ChosenFormat | null;
}

function hasReceiverMessage(head: Uint8Array): boolean {
  const lines = Buffer.from(head)
    .toString('latin1')
    .split(/[\r\n]/);
  return lines.some((text) => RECEIVER_MESSAGE.test(text));
}

/** A receiver's log may hold binary blocks, so it is not taken apart into lines for a few bus messages. */
function withBusMessagesNoted(log: OpenLog, { name }: TextFormat): OpenLog {
  const lines = [`  skipped, NMEA 2000 messages (${name}) among the above; --read bus reads them`];
  return {
    ...log,
    get problem(): string | null {
      return log.problem;
    },
    leftOut: () => ({ lines, faults: 0 }),
  };
}

function contentOf(log: OpenLog, choice: ContentChoice, takesBothKinds: boolean): LogContent {
  const { format, isMostlySentences } = surveyLog(log.head);
  const isReadWhole = takesBothKinds && format?.kind === 'text' && format.isMultiplexed;
  const kind = choice.read ?? (format === null || (isMostlySentences && !isReadWhole) ? 'receiver' : 'bus');
  if (format === null) {
    const unread = hasReceiverMessage(log.head) ? null : unreadFormat(log.head);
    if (unread !== null) throw new UserError(`${log.name} ${unread}`);
    if (kind === 'bus')
      throw new UserError(
        `${log.name} has no NMEA 2000 traffic in its first 64 KiB. "convert" makes it of a receiver's log.`,
      );
  } else if (kind === 'bus') {
    return { log, format: { ...format, choice } };
  } else if (format.kind === 'stream') {
    throw new UserError(`${log.name} (${format.name}) is read only as a bus log, and gives no sentences.`);
  } else if (format.isMultiplexed || !isMostlySentences) {
    return { log: sentencesOf(log, { ...format, choice }), format: null };
  }
  if (choice.interface !== undefined) throw new UserError(`${log.name} names no interfaces.`);
  return { log: format === null ? log : withBusMessagesNoted(log, format), format: null };
}

/**
 * Decides how a log is read, for every subcommand. A log that is refused is closed.
 * A reader that `takesBothKinds` gets a multiplexed log whole, unless the user chose a kind.
 */
export function chooseContent(
  log: OpenLog,
  choice: ContentChoice = {},
  { takesBothKinds = false }: { takesBothKinds?: boolean } = {},
): LogContent {
  try {
    return contentOf(log, choice, takesBothKinds);
  } catch (error) {
    log.close();
    throw error;
  }
}

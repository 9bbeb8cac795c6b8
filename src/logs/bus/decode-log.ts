import { putHexBytes, putText } from '../../formats/common/put-text.js';
import { putJsonHeader } from '../../formats/json.js';
import type { N2kMessage } from '../../n2k/frame.js';
import { UserError } from '../../support/errors.js';
import { demandNoFaults, printSummary } from '../input/log-summary.js';
import type { OpenLog } from '../input/open-log.js';
import { CsvTable } from '../output/csv-table.js';
import type { LogOutput } from '../output/log-output.js';
import { receiverJsonLine } from '../receiver/decode-log.js';
import { talliedParser } from '../receiver/read-receiver-log.js';
import { summaryLines } from '../receiver/summary.js';
import { ReceiverTally } from '../receiver/tally.js';
import { type DecodedMessage, loadBusDecoder } from './decoder.js';
import { SentenceLines } from './extract-sentences.js';
import { concludeBusLog, faultCount, printBusSummary, readBusLog, type ReadOptions } from './read-log.js';
import type { BusLogEvents, ChosenFormat } from './reader.js';

export interface BusDecodeOptions extends ReadOptions {
  readonly asCsv?: boolean;
  readonly pgns?: readonly number[] | undefined;
  readonly sources?: readonly number[] | undefined;
}

const MOST_HEADER_BYTES = 128;
/** JSON leaves some of the characters that steer a terminal as they are. */
const NOT_PLAIN = /[^ -~]/g;
/** The columns before and after a message's own fields. */
const OWN_COLUMNS = ['timestamp', 'prio', 'pgn', 'src', 'dst', 'description', 'data', 'other'];

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function writeJsonLine(
  output: LogOutput,
  message: N2kMessage,
  decoded: DecodedMessage,
  timeMs: number | null,
): void {
  const { view } = output;
  const json = JSON.stringify(decoded).replace(NOT_PLAIN, escaped);
  let at = putText(view, output.reserve(MOST_HEADER_BYTES), '{');
  output.commit(
    putText(view, putJsonHeader(view, at, message, timeMs === null ? null : Math.floor(timeMs)), ','),
  );
  output.writeText(json.slice(1, -1));
  at = putText(view, output.reserve(MOST_HEADER_BYTES + 2 * message.data.length), ',"data":"');
  output.commit(putText(view, putHexBytes(view, at, message.data), '"}\n'));
}

function tableRecord(
  message: N2kMessage,
  { description, fields }: DecodedMessage,
  timeMs: number | null,
): object {
  const { priority: prio, pgn, src, dst, data } = message;
  const named = Object.entries(fields).map(([name, value]): [string, unknown] => [
    OWN_COLUMNS.includes(name) ? `fields.${name}` : name,
    value,
  ]);
  const timestamp = timeMs === null ? null : new Date(timeMs).toISOString();
  // Without its 0x, a spreadsheet takes some payloads for numbers.
  const hex = `0x${Buffer.from(data).toString('hex').toUpperCase()}`;
  return { timestamp, prio, pgn, src, dst, description, ...Object.fromEntries(named), data: hex };
}

/** Writes the sentences and the bus messages of a multiplexed log, in their order. */
async function decodeBothKinds(
  log: OpenLog,
  format: ChosenFormat,
  output: LogOutput,
  events: BusLogEvents,
  options: ReadOptions,
): Promise<void> {
  const sentences = new ReceiverTally();
  const lines = new SentenceLines();
  const parser = talliedParser(
    { onMessage: (message) => output.writeText(receiverJsonLine(message)) },
    sentences,
  );
  const onSentence: BusLogEvents['onSentence'] = (text, _timeMs, line) =>
    parser.push(lines.bytesOf(text, null, line));
  const afterChunk = (line: number): Promise<void> => {
    parser.push(lines.blankLinesTo(line));
    return output.drain();
  };
  const tally = await readBusLog(log, format, { ...events, onSentence }, afterChunk, options);
  parser.end();
  await output.drain();
  if (sentences.usableCount + sentences.discards.byCause.size > 0) {
    printSummary(
      { ...log, problem: null },
      summaryLines({ name: `${log.name} (NMEA 0183)`, isExtract: true }, sentences),
    );
  }
  if (sentences.usableCount === 0) concludeBusLog(log, tally);
  else printBusSummary(log, tally);
  if (options.strict) demandNoFaults(log, faultCount(tally) + sentences.faultCount);
}

/** Writes each message of a bus log as a line of JSON or rows of a table, and the summary to standard error. */
export async function decodeBusLog(
  log: OpenLog,
  format: ChosenFormat,
  output: LogOutput,
  options: BusDecodeOptions,
): Promise<void> {
  const { asCsv = false, pgns, sources } = options;
  const decoder = await loadBusDecoder();
  const table = asCsv ? new CsvTable(output) : null;
  let hasMatched = false;
  function onMessage(message: N2kMessage, timeMs: number | null): void {
    if (pgns?.includes(message.pgn) === false || sources?.includes(message.src) === false) return;
    hasMatched = true;
    if (table === null) writeJsonLine(output, message, decoder.decode(message), timeMs);
    else table.add(tableRecord(message, decoder.decode(message), timeMs));
  }
  if (format.kind === 'text' && format.isMultiplexed && format.choice?.read === undefined) {
    return decodeBothKinds(log, format, output, { onMessage }, options);
  }
  const tally = await readBusLog(log, format, { onMessage }, () => output.drain(), options);
  table?.flush();
  await output.drain();
  concludeBusLog(log, tally, options);
  if (!hasMatched && (pgns ?? sources))
    throw new UserError(`No message of ${log.name} passes --pgn and --src.`);
}

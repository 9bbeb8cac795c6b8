// OpenCPN's logs, which hold sentences and bus messages. A message is an Actisense record without its framing.
//   VDR, raw:      $PCDIN,129025,93130201F801FF23FFFFFFFF08010203040506070855
//   VDR, CSV:      2023-11-14T22:13:20.250Z,NMEA2000,129025,93130201F801FF23FFFFFFFF08010203040506070855
//   Data Monitor:  1700000000250,NMEA2000,can0,129025,93 13 02 01 f8 01 ff 23 ff ff ff ff 08 01 02 03 04 05 06 07 08 55
import { csvFormat, numberOf } from './common/csv-format.js';
import { LineCursor, MOST_UNIX_SECONDS } from './common/line-cursor.js';
import type { RecordSink, SkipCause, TextFormat } from './common/record.js';
import { createSentenceReader } from './pcdin-mxpgn.js';

const MESSAGE_RECEIVED = 0x93;
/** Command, length, priority, PGN (3), destination, source, timer (4), payload length. */
const PAYLOAD_AT = 13;
/** Unlike SeaSmart's sentence of the same name, it has two fields and no checksum. */
const RAW_MESSAGE = /^\$PCDIN,\d+,(93[\da-f]*)$/i;

/** The record's timer and its last byte are often dummies, so only the payload's length is trusted. */
function readMessage(sink: RecordSink, hex: string, timeMs: number | null): SkipCause | null {
  const digits = LineCursor.over(hex.replaceAll(' ', ''));
  const record = digits.hexBytes();
  if (!digits.finished() || record[0] !== MESSAGE_RECEIVED) return 'unreadable line';
  const end = PAYLOAD_AT + (record[PAYLOAD_AT - 1] ?? 0);
  if (record.length !== end && record.length !== end + 1) return 'wrong length';
  const pgn = record[3]! | (record[4]! << 8) | (record[5]! << 16);
  const data = record.slice(PAYLOAD_AT, end);
  sink.message({ pgn, priority: record[2]!, src: record[7]!, dst: record[6]!, data }, timeMs);
  return null;
}

/** A date and time, or seconds or milliseconds since 1970. */
function timeMsOf(cell: string): number {
  const cursor = LineCursor.over(cell.replace(',', '.'));
  if (cursor.startsWithDate()) {
    const timeMs = cursor.dateTimeMs();
    return cursor.finished() ? timeMs : NaN;
  }
  const count = numberOf(cell);
  return count < MOST_UNIX_SECONDS ? count * 1000 : count;
}

export const openCpnRaw: TextFormat = {
  kind: 'text',
  name: 'OpenCPN VDR',
  isMultiplexed: true,
  recognises: (lines) => lines.some((text) => RAW_MESSAGE.test(text)),
  createParser(sink, sample) {
    const readSentence = createSentenceReader(sink, sample);
    return (line) => {
      const hex = RAW_MESSAGE.exec(line.text())?.[1];
      return hex === undefined ? readSentence(line, null) : readMessage(sink, hex, null);
    };
  },
};

export const openCpnCsv = csvFormat({
  name: 'OpenCPN CSV',
  headers: {
    time: ['timestamp', 'receivedat'],
    protocol: ['type', 'protocol'],
    source: ['source'],
    messageType: ['msgtype'],
    data: ['message', 'rawdata'],
  },
  optional: ['source', 'messageType'],
  loose: 'data',
  isMultiplexed: true,
  createRowParser(sink) {
    const readSentence = createSentenceReader(sink, []);
    return (row) => {
      const timeMs = timeMsOf(row('time'));
      if (Number.isNaN(timeMs)) return 'unreadable line';
      const protocol = row('protocol').replaceAll(' ', '').toUpperCase();
      if (protocol === 'SIGNALK') return 'Signal K delta';
      const isMessage = protocol === 'NMEA2000';
      if (!isMessage && protocol !== 'NMEA0183' && protocol !== 'AIS') return 'unreadable line';
      // Some logs have these two columns under each other's headers.
      const [source, data] = [row('source'), row('data')];
      const isSwapped = isMessage
        ? /^\d{5,6}$/.test(source)
        : source !== '' && data.slice(0, 7).includes(source);
      const connection = isSwapped ? row('messageType') : source;
      if (connection !== '') sink.setInterface?.(connection);
      if (isMessage) return readMessage(sink, data, timeMs);
      return readSentence(LineCursor.over(data.replace(/(<0[AD]>)+$/i, '')), timeMs);
    };
  },
});

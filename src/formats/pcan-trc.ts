// PEAK's PCAN trace. Version 1 has fixed columns, some of which came later; version 2 lists them in its header.
//        1)        48.6  Rx     09F80123  8  01 02 03 04 05 06 07 08
//        1         48.600 DT 1 09F80123 Rx - 8    01 02 03 04 05 06 07 08
import { MS_PER_DAY } from '../support/units.js';
import { giveFrame, numbersOf } from './common/frame-words.js';
import type { LineParser, RecordSink, SkipCause, TextFormat } from './common/record.js';

const SETTING = /^;\$(\w+)=(.*)/;
/** Number, offset, bus (from 1.2), type (from 1.1), identifier, a dash (1.3), length, bytes. */
const VERSION_1_ROW =
  /^\d+\)\s+(\S+)\s+(?:(?:(\d{1,2})\s+)?(Rx|Tx|Warng|Error)\s+)?([\dA-F]{3,8})\s+(?:-\s+)?(\d+)(?:\s+(.*))?$/i;
const USUAL_COLUMNS = { '2.0': 'NOTIdlD', '2.1': 'NOTBIdRLD' };
const OTHER_FRAME_TYPES = ['RR', 'FD', 'FB', 'FE', 'BI', 'ER', 'XL', 'Error'];
const STATUS_TYPES = ['ST', 'EC', 'EV', 'Warng'];
const STATUS_ID = 'FFFFFFFF';
/** The start time counts days from 30 December 1899. */
const DAYS_BEFORE_1970 = 25_569;

interface Row {
  readonly offset: string | undefined;
  readonly bus: string | undefined;
  readonly type: string | undefined;
  readonly id: string | undefined;
  readonly length: string | undefined;
  readonly bytes: readonly string[];
}

function decimal(text: string = ''): number {
  return /^\d+([.,]\d+)?$/.test(text) ? Number(text.replace(',', '.')) : NaN;
}

function version1Row(text: string): Row {
  const [, offset, bus, type = 'Rx', id, length, bytes] = VERSION_1_ROW.exec(text) ?? [];
  return {
    offset,
    bus,
    type: /^[RT]x$/i.test(type) ? 'DT' : type,
    id,
    length,
    bytes: bytes?.split(/\s+/) ?? [],
  };
}

function version2Row(text: string, columns: string): Row {
  const words = text.split(/\s+/);
  const word = (letter: string): string | undefined => words[columns.indexOf(letter)];
  const bytes = words.slice(columns.indexOf('D'));
  return {
    offset: word('O'),
    bus: word('B'),
    type: word('T'),
    id: word('I'),
    length: word('l') ?? word('L'),
    bytes,
  };
}

function readRow(sink: RecordSink, row: Row, startMs: number): SkipCause | null {
  const { offset, bus, type = '', id = '', length, bytes } = row;
  const timeMs = startMs + decimal(offset);
  if (Number.isNaN(timeMs)) return 'unreadable line';
  if (STATUS_TYPES.includes(type) || id === STATUS_ID) return 'gateway status';
  if (bus !== undefined) sink.setInterface?.(bus);
  if (OTHER_FRAME_TYPES.includes(type) || bytes[0] === 'RTR') return 'not an NMEA 2000 frame';
  // The digits tell an extended identifier from a standard one. python-can writes as few as seven.
  if (type !== 'DT' || ![3, 4, 7, 8].includes(id.length)) return 'unreadable line';
  const found = { id: numbersOf([id], 16)[0]!, isExtended: id.length > 4, length: decimal(length) };
  return giveFrame(sink, found, numbersOf(bytes, 16, 2), timeMs);
}

function createParser(sink: RecordSink): LineParser {
  let startMs = 0;
  let columns: string | null = null;
  return (line) => {
    const text = line.text();
    const [, name, value = ''] = SETTING.exec(text) ?? [];
    if (name === undefined) {
      return readRow(sink, columns === null ? version1Row(text) : version2Row(text, columns), startMs);
    }
    if (name === 'FILEVERSION') {
      columns = value.startsWith('1') ? null : USUAL_COLUMNS[value === '2.0' ? '2.0' : '2.1'];
    } else if (name === 'COLUMNS') {
      columns = value.replace(/\W/g, '');
    } else if (name === 'STARTTIME') {
      if (Number.isNaN(decimal(value))) return 'unreadable line';
      startMs = Math.max(0, Math.round((decimal(value) - DAYS_BEFORE_1970) * MS_PER_DAY));
    }
    return null;
  };
}

export const pcanTrc: TextFormat = {
  kind: 'text',
  name: 'PCAN trace',
  statesLength: true,
  directive: SETTING,
  recognises: (lines) => lines.some((text) => text.startsWith(';$FILEVERSION=')),
  createParser,
};

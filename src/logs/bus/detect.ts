import { actisenseAscii } from '../../formats/actisense-ascii.js';
import { canboat } from '../../formats/canboat.js';
import { candump } from '../../formats/candump.js';
import { ebl } from '../../formats/ebl.js';
import { iKonvert } from '../../formats/ikonvert.js';
import { jsonLines } from '../../formats/json.js';
import { ngt1 } from '../../formats/ngt1.js';
import { pcap } from '../../formats/pcap.js';
import { pcdinMxpgn } from '../../formats/pcdin-mxpgn.js';
import { recording } from '../recording/bus-format.js';
import { ydRaw } from '../../formats/ydraw.js';
import { LineCursor } from '../../formats/common/line-cursor.js';
import { sampleLines } from '../../formats/common/line-splitter.js';
import type { BusFormat, TextFormat } from '../../formats/common/record.js';

/** EBL holds an NGT-1 stream, so it is tried first. */
const STREAM_FORMATS = [recording, pcap, ebl, ngt1];
const TEXT_FORMATS = [candump, canboat, ydRaw, actisenseAscii, iKonvert, jsonLines, pcdinMxpgn];
/** So many lines settle the matter. */
const ENOUGH_RECORDS = 20;
/** A receiver's log stays one when less than this share of it is bus messages. */
const LEAST_BUS_SHARE = 0.05;
const RECEIVER_MESSAGE = /^(?![#;]|\/\/).*?\$(?!PCDIN|MXPGN|PDGY)(?:[A-Z]{4,6},|BIN)/;

function countRecords(format: TextFormat, sample: readonly string[], enough: number): number {
  let records = 0;
  const count = (): number => records++;
  const parse = format.createParser({ frame: count, message: count }, []);
  for (const text of sample) {
    if (parse(LineCursor.over(text)) === 'not an NMEA 2000 frame') records++;
    if (records >= enough) break;
  }
  return records;
}

/** The format of a bus log, from its first bytes. Null for anything else, such as a receiver's log. */
export function detectBusFormat(head: Uint8Array): BusFormat | null {
  const recognised = STREAM_FORMATS.find((format) => format.recognises(head));
  if (recognised !== undefined) return recognised;
  const lines = Buffer.from(head)
    .toString('latin1')
    .split(/[\r\n]/);
  // Trying every format on each of a receiver's lines would take longer than the rest of the start.
  const others = lines.filter((text) => !RECEIVER_MESSAGE.test(text));
  const sample = sampleLines(Buffer.from(others.filter(Boolean).join('\n'), 'latin1'));
  const fewestRecords = (lines.length - others.length) * LEAST_BUS_SHARE;
  let best: TextFormat | null = null;
  let mostRecords = fewestRecords;
  for (const format of TEXT_FORMATS) {
    const records = countRecords(format, sample, fewestRecords + ENOUGH_RECORDS);
    if (records >= fewestRecords + ENOUGH_RECORDS) return format;
    if (records > mostRecords) [best, mostRecords] = [format, records];
  }
  return best;
}

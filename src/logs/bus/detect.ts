import { constants, inflateSync } from 'node:zlib';
import { actisenseAscii } from '../../formats/actisense-ascii.js';
import { canboat } from '../../formats/canboat.js';
import { candump } from '../../formats/candump.js';
import { LineCursor } from '../../formats/common/line-cursor.js';
import { sampleLines } from '../../formats/common/line-splitter.js';
import type { BusFormat, TextFormat } from '../../formats/common/record.js';
import { ebl } from '../../formats/ebl.js';
import { garminCsv } from '../../formats/garmin-csv.js';
import { iKonvert } from '../../formats/ikonvert.js';
import { jsonLines } from '../../formats/json.js';
import { ngt1 } from '../../formats/ngt1.js';
import { openCpnCsv, openCpnRaw } from '../../formats/opencpn.js';
import { pcanTrc } from '../../formats/pcan-trc.js';
import { pcap } from '../../formats/pcap.js';
import { pcapng } from '../../formats/pcapng.js';
import { pcdinMxpgn } from '../../formats/pcdin-mxpgn.js';
import { pythonCanCsv } from '../../formats/python-can-csv.js';
import { savvyCan } from '../../formats/savvycan.js';
import { signalK } from '../../formats/signalk.js';
import { vectorAsc } from '../../formats/vector-asc.js';
import { vectorBlf } from '../../formats/vector-blf.js';
import { ydVoyageRecorder } from '../../formats/yd-voyage-recorder.js';
import { ydRaw } from '../../formats/ydraw.js';
import { recording } from '../recording/bus-format.js';

function inflate(bytes: Uint8Array, mostBytes: number): Uint8Array | null {
  try {
    return inflateSync(bytes, { maxOutputLength: mostBytes, finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return null;
  }
}

/** Those with a mark at the start come first. EBL holds an NGT-1 stream, so it is tried before that. */
const STREAM_FORMATS = [recording, pcap, pcapng, vectorBlf(inflate), ydVoyageRecorder, ebl, ngt1];
/** These have a header or a mark of their own. */
const MARKED_FORMATS = [
  signalK,
  openCpnRaw,
  openCpnCsv,
  garminCsv,
  savvyCan,
  pythonCanCsv,
  pcanTrc,
  vectorAsc,
];
/** These are told by how many lines they can read, as is a trace that has lost its header. */
const LINE_FORMATS = [
  candump,
  canboat,
  ydRaw,
  actisenseAscii,
  iKonvert,
  jsonLines,
  pcdinMxpgn,
  pcanTrc,
  vectorAsc,
];
/** So many lines settle the matter. */
const ENOUGH_RECORDS = 20;
/** A receiver's log stays one when less than this share of it is bus messages. */
const LEAST_BUS_SHARE = 0.05;
export const RECEIVER_MESSAGE = /^(?![#;]|\/\/).*?\$(?!PCDIN|MXPGN|PDGY)(?:[A-Z]{4,6},|BIN)/;

/** What the first bytes of a log show. */
export interface LogSurvey {
  /** The format of its bus traffic, if there is any. */
  readonly format: BusFormat | null;
  /** Whether a receiver's messages leave too little of that to call it a bus log. */
  readonly isMostlySentences: boolean;
}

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

export function surveyLog(head: Uint8Array): LogSurvey {
  const stream = STREAM_FORMATS.find((format) => format.recognises(head));
  if (stream !== undefined) return { format: stream, isMostlySentences: false };
  const lines = Buffer.from(head)
    .toString('latin1')
    .split(/[\r\n]/)
    .map((text) => text.trim())
    .filter(Boolean);
  // Trying every format on each of a receiver's lines would take longer than the rest of the start.
  const others = lines.filter((text) => !RECEIVER_MESSAGE.test(text));
  const sample = sampleLines(Buffer.from(others.join('\n'), 'latin1'));
  const fewestRecords = (lines.length - others.length) * LEAST_BUS_SHARE;
  const enough = fewestRecords + ENOUGH_RECORDS;
  const marked = MARKED_FORMATS.find((format) => format.recognises?.(lines));
  let best = marked ?? null;
  let mostRecords = 0;
  for (const format of marked === undefined ? LINE_FORMATS : [marked]) {
    const records = countRecords(format, sample, enough);
    if (records > mostRecords) [best, mostRecords] = [format, records];
    if (records >= enough) break;
  }
  return { format: best, isMostlySentences: fewestRecords > 0 && mostRecords <= fewestRecords };
}

/** The format of a bus log, from its first bytes. Null for anything else, such as a receiver's log. */
export function detectBusFormat(head: Uint8Array): BusFormat | null {
  const { format, isMostlySentences } = surveyLog(head);
  return isMostlySentences ? null : format;
}

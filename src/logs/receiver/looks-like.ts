import type { DiscardCause } from '../../receiver/framing/discard.js';
import type { ReceiverTally } from './tally.js';

const TEXT_KINDS: readonly (readonly [RegExp, string])[] = [
  [/^%PDF/, 'a PDF document'],
  [/RINEX VERSION/, 'RINEX'],
  [/<gpx\b/, 'a GPX track'],
  [/^\s*</, 'XML or HTML'],
  [/^\s*(\{|\[\s*[{"])/, 'JSON'],
  [
    /\b24 ?47 ?(50|4e)|\b24 ?42 ?49 ?4e/i,
    'a hex dump of receiver output; turn it back into bytes with xxd -r',
  ],
  [/^[A-Z]{5},.*\*[0-9A-F]{2}\s*$/m, 'NMEA 0183 sentences without their $'],
  [/\$[A-Z]{5}[;\t]/, 'NMEA 0183 whose commas a spreadsheet has replaced; use the original log'],
  [/^[@-\x7f\r\n]{60,}$/, 'RTCM 2 corrections; record the port that carries NMEA 0183 or $BIN'],
];

const DOMINANT_CAUSES: Partial<Record<DiscardCause, string>> = {
  rtcm: 'RTCM 3 corrections; record the port that carries NMEA 0183 or $BIN',
  ubx: 'u-blox binary (UBX); turn on NMEA 0183 output in that receiver',
  ais: 'AIS traffic without a GNSS receiver',
  'bad-checksum': 'receiver output in which every message is damaged or was edited',
  'bad-value': 'receiver output in which every message holds an impossible value',
  'missing-checksum': 'receiver output in which every message is damaged',
  cut: 'pieces of receiver output, none of them whole',
  'too-long': 'receiver output that has lost its line ends',
};

/** Says what a log without one usable message seems to be, as a sentence. */
export function looksLike(head: Uint8Array, tally: ReceiverTally): string {
  const text = Buffer.from(head).toString('latin1');
  if (text.trim() === '') return 'It is empty.';
  if (head.every((byte) => byte === 0))
    return 'It holds only zero bytes, as after a power cut or with the data wires swapped.';
  const kind = TEXT_KINDS.find(([pattern]) => pattern.test(text))?.[1];
  if (kind !== undefined) return `It looks like ${kind}.`;

  const bytesOf = (cause: DiscardCause): number => tally.discardedBytes[cause] ?? 0;
  const [dominant] = [...tally.discards.byCause.keys()]
    .filter((cause) => cause !== 'text' && cause !== 'noise' && (cause !== 'cut' || /[$*]/.test(text)))
    .sort((a, b) => bytesOf(b) - bytesOf(a));
  // A stray `$BIN` or `$AB,` in noise opens a discard too, so damage counts only in text.
  const isBinary = head.filter((byte) => byte < 9 || byte > 0x7e).length > head.length / 10;
  const isFramed = dominant === 'rtcm' || dominant === 'ubx';
  if (dominant !== undefined && (isFramed || !isBinary || text.includes('$BIN')))
    return `It looks like ${DOMINANT_CAUSES[dominant]}.`;
  if (isBinary || bytesOf('noise') > bytesOf('text'))
    return 'It looks like serial data recorded at the wrong baud rate (Hemisphere receivers start at 19200), or binary data of another kind.';
  const firstLine = text.split(/[\r\n]/).find((line) => line.trim() !== '' && !line.startsWith('#'));
  return firstLine === undefined
    ? 'It holds only comments.'
    : `It is text in no known receiver or bus format, starting "${firstLine.slice(0, 60)}".`;
}

const AS_CANDUMP = 'Export it as ASC, BLF or a candump log.';
const AS_SENTENCES = 'Turn on NMEA 0183 output in that receiver, and record that.';
const AS_CSV = 'Save it as CSV, or use the original log.';

/** How each shows itself in its first bytes, read as Latin-1; what it is; and what to do instead. */
/* eslint-disable no-control-regex -- these are the marks of binary files */
const UNREAD_FORMATS: readonly (readonly [RegExp, string, string])[] = [
  [
    /^[^]{4}\xff{4}YDVR/,
    'a Yacht Devices .CAN log',
    'Export it as RAW text, or use the .DAT file of a recorder.',
  ],
  [/^(MDF {5}|UnFinMF )/, 'an ASAM MDF (.mf4) measurement', AS_CANDUMP],
  [
    /^SQLite format 3/,
    'an SQLite database',
    "If python-can wrote it, that library's logconvert makes a candump log of it.",
  ],
  [/^\xd0\xcf\x11\xe0/, 'an Excel or other Office file', AS_CSV],
  [
    /^PK\x03\x04[^]{26}(\[Content_Types|_rels\/|docProps\/|xl\/|mimetype)/,
    'a spreadsheet or other office file',
    AS_CSV,
  ],
  [
    /^[^]{8}\.FIT/,
    'a Garmin FIT activity',
    "It holds no bus traffic; save the plotter's NMEA 2000 log instead.",
  ],
  [
    /^(T[01][\dA-F]{7}[0-8][\dA-F]*[\r\n]+){2}/m,
    "a serial CAN adapter's SLCAN output",
    'Attach the adapter with slcand, and record with candump -L.',
  ],
  [
    /^\{(?!.*"data":"[\dA-F]*"\})(?=.*"pgn": ?\d).*"fields":/m,
    "the decoded JSON of canboat's analyzer or canboatjs",
    'It lacks the bytes; use the log that it was made from.',
  ],
  [
    /^\S+ [0-7] +\d+ +\d+ +\d{5,6} [A-Z].*: {2}.* = /m,
    "the decoded text of canboat's analyzer",
    'It lacks the bytes; use the log that it was made from.',
  ],
  [
    /^\{.*"updates": ?\[/m,
    'a log of Signal K deltas',
    "It lacks the bytes; turn on the server's data logging for the connection.",
  ],
  [/(\xaa\x44[\x12\x13][^]{9,4096}?){3}/, 'NovAtel binary output', AS_SENTENCES],
  [/(\xb0\xb3\xa0\xa2[^]{4,1024}?){3}/, 'SiRF binary output', AS_SENTENCES],
  [/(\$@[^]{2}[\xa0-\xff][\x0f\x2f\x4f][^]{2,4096}?){3}/, 'Septentrio binary output (SBF)', AS_SENTENCES],
];
/* eslint-enable no-control-regex */

/** Enough for any of them, and little enough that no pattern can take long. */
const SAMPLE_BYTES = 4096;

/** Names a format that is known but not read, as the rest of a sentence that begins with the log's name. */
export function unreadFormat(head: Uint8Array): string | null {
  const text = Buffer.from(head.subarray(0, SAMPLE_BYTES)).toString('latin1');
  const [, name, cure] = UNREAD_FORMATS.find(([pattern]) => pattern.test(text)) ?? [];
  return name === undefined ? null : `is ${name}, which gnss2n2k does not read. ${cure}`;
}

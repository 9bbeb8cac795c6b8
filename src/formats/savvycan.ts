// SavvyCAN's own CSV, with times in microseconds. Older versions have no `Dir`.
//   Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8
//   250000,09F80123,true,Rx,0,8,01,02,03,04,05,06,07,08,
import { countOf, csvFormat, flagOf } from './common/csv-format.js';
import { giveFrame, numbersOf } from './common/frame-words.js';

const BYTE_COLUMNS = ['d1', 'd2', 'd3', 'd4', 'd5', 'd6', 'd7', 'd8'] as const;

export const savvyCan = csvFormat({
  name: 'SavvyCAN CSV',
  // prettier-ignore
  headers: {
    time: ['timestamp'], id: ['id'], extended: ['extended'], bus: ['bus'], length: ['len'],
    d1: ['d1'], d2: ['d2'], d3: ['d3'], d4: ['d4'], d5: ['d5'], d6: ['d6'], d7: ['d7'], d8: ['d8'],
  },
  optional: ['bus'],
  createRowParser: (sink) => (row) => {
    const isExtended = flagOf(row('extended'));
    if (isExtended === null) return 'unreadable line';
    if (row('bus') !== '') sink.setInterface?.(row('bus'));
    const length = countOf(row('length'));
    if (length > BYTE_COLUMNS.length) return 'not an NMEA 2000 frame';
    // The cells past the length are filled with zeros. A spreadsheet writes the byte 08 as 8, or as 8.0.
    const cells = [row('id'), ...BYTE_COLUMNS.slice(0, length).map(row)];
    const [id = NaN, ...bytes] = numbersOf(
      cells.map((cell) => cell.replace(/[.,]0+$/, '')),
      16,
    );
    return giveFrame(sink, { id, isExtended, length }, bytes, countOf(row('time')) / 1000);
  },
});

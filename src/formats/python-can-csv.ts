// python-can's CSV, with times in seconds and the bytes in Base64.
//   timestamp,arbitration_id,extended,remote,error,dlc,data
//   1700000000.25,0x9f80123,1,0,0,8,AQIDBAUGBwg=
import { countOf, csvFormat, flagOf, numberOf } from './common/csv-format.js';
import { giveFrame, numbersOf } from './common/frame-words.js';

const BASE64 = /^([A-Za-z\d+/]{4})*([A-Za-z\d+/]{2}[A-Za-z\d+/=]=)?$/;

export const pythonCanCsv = csvFormat({
  name: 'python-can CSV',
  headers: {
    time: ['timestamp'],
    id: ['arbitrationid'],
    extended: ['extended'],
    remote: ['remote'],
    error: ['error'],
    length: ['dlc'],
    data: ['data'],
  },
  createRowParser: (sink) => (row) => {
    const flags = [row('extended'), row('remote'), row('error')].map(flagOf);
    if (flags.includes(null) || !BASE64.test(row('data'))) return 'unreadable line';
    const [isExtended, isRemote, isError] = flags;
    if (isRemote || isError) return 'not an NMEA 2000 frame';
    const found = {
      id: numbersOf([row('id')], 16)[0]!,
      isExtended: isExtended!,
      length: countOf(row('length')),
    };
    return giveFrame(sink, found, [...Buffer.from(row('data'), 'base64')], numberOf(row('time')) * 1000);
  },
});

import { expect, it } from 'vitest';
import { CsvTable } from '../../../src/logs/output/csv-table.js';
import { LogOutput } from '../../../src/logs/output/log-output.js';

function lines(...records: object[]) {
  let text = '';
  const output = new LogOutput({
    write: (bytes) => (text += Buffer.from(bytes).toString()),
    drain: async () => {},
  });
  const table = new CsvTable(output);
  for (const record of records) table.add(record);
  table.flush();
  output.flush();
  return text.split('\r\n').slice(0, -1);
}

it.each([
  ['=1+1', "'=1+1"],
  ['+1', "'+1"],
  ['-1+A1', "'-1+A1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  [' =1', "' =1"],
  ['a;=1', "a;'=1"],
  ['a,=1', '"a,=1"'],
  ['\t=1', '\\x09=1'],
  ['a\n=1', 'a\\x0a=1'],
  ['say "a"', '"say ""a"""'],
])('keeps the text %j from becoming a formula', (name, cell) => {
  expect(lines({ name })).toEqual(['name,other', `${cell},`]);
});

it('leaves a negative number a number, and a missing value empty', () => {
  expect(lines({ pitch: -1.5, roll: null })).toEqual(['pitch,roll,other', '-1.5,,']);
});

it('gives each item of a list a row, also when the first lists are empty', () => {
  expect(lines({ sid: 1, list: [] }, { sid: 2, list: [{ prn: 5 }, { prn: 9 }] })).toEqual([
    'sid,list.prn,other',
    '1,,',
    '2,5,',
    '2,9,',
  ]);
});

it('loses no value that first comes after the header was written', () => {
  const table = lines(...Array<object>(1000).fill({ sid: 1 }), { sid: 2, list: [{ prn: 5 }] });
  expect([table[0], table.at(-1), table.length]).toEqual(['sid,other', '2,"{""list.prn"":5}"', 1002]);
});

import { expect, it } from 'vitest';
import * as n2k from '../../pgn/index.js';
import { fromHex, toHex } from '../support/bytes.js';

const NAME = fromHex('01 00 C0 FF 2B 91 78 C0');
const TEXTS = fromHex('0501416674 04014869 0201');
const field = (pgn: number, number: number) => n2k.findField(n2k.findPgn(pgn)!, number)!;

it('numbers fields from 1, through reserved bits and into the repeating set', () => {
  const names = [0, 1, 3, 4, 5, 11, 12].map((number) => field(129540, number)?.name);
  expect(names).toEqual([undefined, 'sid', 'reserved', 'count', 'prn', 'system', undefined]);
});

it.each([
  [129538, 1, 'D106', 0.1745],
  [129538, 6, '01', 1],
  [129538, 8, 'FFFF', null],
  [129538, 9, '06FFFFFF', -2.5],
  [129550, 2, '4A790000', 310500],
  [60928, 2, 'FE07', 2046],
  [126998, 2, '0501244A49', '$JI'],
  [129044, 1, '573834FF', 'W84'],
])('carries field %d/%d as %s', (pgn, number, hex, value) => {
  const data = fromHex(`AA ${hex}`);
  expect(toHex(n2k.pairValueBytes(field(pgn, number), value))).toBe(hex);
  expect(n2k.readPairValue(field(pgn, number), data, 1)).toBe(value);
  expect(n2k.pairWidth(field(pgn, number), data, 1)).toBe(hex.length / 2);
  expect(n2k.pairWidth(field(pgn, number), data.subarray(0, -1), 1)).toBeNull();
});

it.each([
  ['05', 5],
  ['FD', 5],
  ['0D', n2k.OUT_OF_RANGE],
])('reads a 3-bit value widened to %s as %d', (hex, value) => {
  expect(n2k.readPairValue(field(60928, 3), fromHex(hex), 0)).toBe(value);
});

it('extracts a field from anywhere in a payload', () => {
  expect([2, 3, 4, 7].map((number) => toHex(n2k.extractField(n2k.addressClaimPgn, number, NAME)!))).toEqual([
    'FE07',
    '03',
    '05',
    '3C',
  ]);
  expect(n2k.extractField(n2k.configurationInformationPgn, 2, TEXTS)).toEqual(fromHex('04014869'));
  expect(n2k.extractField(n2k.pgnListPgn, 2, fromHex('00 01F801 02F801'))).toEqual(fromHex('01F801'));
  expect(n2k.extractField(n2k.pgnListPgn, 2, fromHex('00 01F8'))).toBeNull();
  expect(n2k.extractField(n2k.addressClaimPgn, 11, NAME)).toBeNull();
});

it.each([
  ['FE07', true],
  ['FEFF', true],
  ['FE0F', false],
  ['5800', false],
  ['FE', false],
])('filters on manufacturer %s: %s', (hex, matches) => {
  expect(n2k.fieldMatches(n2k.addressClaimPgn, 2, NAME, fromHex(hex), 0)).toBe(matches);
});

it('filters on text whatever its padding or encoding', () => {
  expect(n2k.fieldMatches(n2k.datumPgn, 1, fromHex('573834FF'), fromHex('57383400'), 0)).toBe(true);
  expect(n2k.fieldMatches(n2k.configurationInformationPgn, 2, TEXTS, fromHex('060048006900'), 0)).toBe(true);
  expect(n2k.fieldMatches(n2k.configurationInformationPgn, 1, TEXTS, fromHex('04014869'), 0)).toBe(false);
});

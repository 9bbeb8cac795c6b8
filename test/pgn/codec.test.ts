import { describe, expect, it } from 'vitest';
import * as n2k from '../../pgn/index.js';
import { decode, encode, OUT_OF_RANGE } from '../../pgn/index.js';
import { RAD_PER_DEG } from '../../src/support/units.js';
import { fromHex, toHex } from '../support/bytes.js';
import { canboatFields } from '../support/canboat.js';

/** Encodes with every other field left "not available". */
const only = (definition: n2k.PgnDefinition, values: object) => encode(definition, values);
const hexAt = (data: Uint8Array, start: number, bytes: number) => toHex(data.subarray(start, start + bytes));

describe('layouts', () => {
  it('have the lengths that the sources state', () => {
    const lengths = {
      59904: 3,
      65240: 9,
      126464: 1,
      126996: 134,
      126998: 6,
      126983: 28,
      126984: 25,
      126985: 21,
      129029: 43,
      129044: 20,
      129538: 16,
      129540: 3,
      129542: 15,
      129545: 15,
      129547: 15,
      129551: 20,
      130577: 14,
      130578: 12,
    };
    const bytes = n2k.PGNS.map(({ pgn, fields }) => [
      pgn,
      fields.reduce((sum, { bits }) => sum + bits, 0) / 8,
    ]);
    expect(bytes).toEqual(n2k.PGNS.map(({ pgn }) => [pgn, lengths[pgn] ?? 8]));
  });

  it('are found by number', () => {
    expect(n2k.findPgn(129029)).toBe(n2k.gnssPositionPgn);
    expect(n2k.findPgn(130306)).toBeUndefined();
  });
});

describe('numbers', () => {
  it.each([
    [655.32, 'FCFF'],
    [655.3249, 'FCFF'],
    [655.326, 'FEFF'],
    [655.34, 'FEFF'],
    [655.35, 'FEFF'],
    [700, 'FEFF'],
    [Infinity, 'FEFF'],
    [-0.004, '0000'],
    [-0.01, 'FEFF'],
    [NaN, 'FFFF'],
    [null, 'FFFF'],
  ])('never wrap or round into a reserved code: %s m/s is %s', (sogMps, hex) => {
    expect(hexAt(only(n2k.cogSogPgn, { sogMps }), 4, 2)).toBe(hex);
  });

  it.each([
    [-327.67, '0180'],
    [-327.68, 'FE7F'],
    [327.64, 'FC7F'],
    [327.65, 'FE7F'],
  ])('keep their sign at the limits: %s m is %s', (heaveM, hex) => {
    expect(hexAt(only(n2k.heavePgn, { heaveM }), 1, 2)).toBe(hex);
  });

  it('do not turn NaN into 0° N 0° E, or pass a latitude beyond the pole', () => {
    expect(toHex(encode(n2k.positionRapidPgn, { latitudeDeg: NaN, longitudeDeg: NaN }))).toBe(
      'FFFFFF7FFFFFFF7F',
    );
    expect(toHex(encode(n2k.positionRapidPgn, { latitudeDeg: 90.0000001, longitudeDeg: -180 }))).toBe(
      'FEFFFF7F002EB694',
    );
  });

  it('use the reserved codes of 64-bit fields', () => {
    const data = only(n2k.gnssPositionPgn, { latitudeDeg: null, longitudeDeg: 181, altitudeM: -1e300 });
    expect(hexAt(data, 7, 24)).toBe('FFFFFFFFFFFFFF7F' + 'FEFFFFFFFFFFFF7F'.repeat(2));
    expect(decode(n2k.gnssPositionPgn, data)).toMatchObject({
      latitudeDeg: null,
      longitudeDeg: OUT_OF_RANGE,
    });
  });

  it.each([359.99, 359.999, 360])('keep %s° a heading that displays accept', (degrees) => {
    const data = only(n2k.headingPgn, { headingRad: degrees * RAD_PER_DEG });
    expect(canboatFields({ pgn: 127250, data }).heading).toBe(degrees === 359.99 ? 6.283 : 6.2831);
  });

  it('keep ±π, and call an angle beyond it out of range', () => {
    const data = encode(n2k.attitudePgn, { sid: 0, yawRad: Math.PI, pitchRad: -Math.PI, rollRad: 3.2 });
    expect(canboatFields({ pgn: 127257, data })).toMatchObject({ yaw: 3.1415, pitch: -3.1415 });
    expect(hexAt(data, 5, 2)).toBe('FE7F');
  });

  it('have room for a leap second', () => {
    // 864,005,000 counts of 0.1 ms
    expect(hexAt(only(n2k.systemTimePgn, { timeSeconds: 86400.5 }), 4, 4)).toBe('88AB7F33');
  });

  it('decode as "not available", "out of range" or a value, also from a short payload', () => {
    const values = decode(n2k.headingPgn, fromHex('FF 70F5 FE7F 01'));
    expect(values).toEqual({
      sid: null,
      headingRad: 6.2832,
      deviationRad: OUT_OF_RANGE,
      variationRad: null,
      reference: null,
    });
    expect(Object.values(values).map(n2k.isValue)).toEqual([false, true, false, false, false]);
  });
});

describe('lookups and identifiers', () => {
  it('send unknown integrity as "not checked", since all ones means unsafe', () => {
    expect(hexAt(only(n2k.raimOutputPgn, { integrity: null }), 1, 1)).toBe('FC');
    expect(decode(n2k.raimOutputPgn, fromHex('00FF')).integrity).toBe(n2k.Integrity.unsafe);
  });

  it('send a code that does not fit as "error"', () => {
    expect(hexAt(only(n2k.headingPgn, { reference: 4 }), 7, 1)).toBe('FE');
  });

  it('use every code of a NAME, and refuse one that does not fit', () => {
    const name = decode(n2k.addressClaimPgn, fromHex('01 00 C0 FF 00 91 78 C0'));
    expect(name).toMatchObject({
      uniqueNumber: 1,
      manufacturerCode: 2046,
      deviceFunction: 145,
      deviceClass: 60,
    });
    expect(toHex(only(n2k.addressClaimPgn, { ...name, deviceInstanceLower: 7 }))).toBe('0100C0FF079178C0');
    expect(() => only(n2k.addressClaimPgn, { ...name, deviceInstanceLower: 8 })).toThrow(
      'deviceInstanceLower must be from 0 to 7, not 8',
    );
  });
});

describe('repeating sets', () => {
  const sky = (count: number) =>
    only(n2k.satellitesInViewPgn, {
      satellites: Array.from({ length: count }, (_, index) => ({ prn: index + 1 })),
    });

  it.each([
    [0, 3, 0],
    [18, 219, 18],
    [300, 3027, 252],
  ])('of %d entries take %d bytes and count %d', (count, length, stated) => {
    expect([sky(count).length, sky(count)[2]]).toEqual([length, stated]);
  });

  it('give the whole entries of a payload that was cut', () => {
    expect(decode(n2k.satellitesInViewPgn, sky(3).subarray(0, 30)).satellites.map(({ prn }) => prn)).toEqual([
      1, 2,
    ]);
  });

  it('ignore padding after a count of 0', () => {
    const padded = Uint8Array.of(...only(n2k.gnssPositionPgn, { stations: [] }), 255, 255, 255, 255);
    expect(decode(n2k.gnssPositionPgn, padded).stations).toEqual([]);
  });
});

describe('text', () => {
  it.each([
    ['W84', '573834FF'],
    ['WGS84', '57475338'],
    ['é😀', '3F3FFFFF'],
    [null, 'FFFFFFFF'],
  ])('of fixed length is cut and padded: %s', (localDatum, hex) => {
    const data = only(n2k.datumPgn, { localDatum });
    expect([data.length, hexAt(data, 0, 4)]).toEqual([20, hex]);
  });

  it.each(['5738FFFF', '57380041', '57384040', '57382020'])('loses the padding of %s', (hex) => {
    expect(decode(n2k.datumPgn, fromHex(hex)).localDatum).toBe('W8');
  });

  it('of variable length is ASCII where it can be, else UTF-16', () => {
    const texts = {
      installationDescription1: 'Aft',
      installationDescription2: '',
      manufacturerInformation: 'Rå',
    };
    const data = encode(n2k.configurationInformationPgn, texts);
    expect(toHex(data)).toBe('0501416674' + '0201' + '06005200E500');
    expect(decode(n2k.configurationInformationPgn, data)).toEqual(texts);
  });

  it('is cut between characters, after 70 units of ASCII or UTF-16', () => {
    const data = encode(n2k.configurationInformationPgn, {
      installationDescription1: 'x'.repeat(300),
      installationDescription2: 'é'.repeat(300),
      manufacturerInformation: `x${'😀'.repeat(300)}`,
    });
    expect(Object.values(decode(n2k.configurationInformationPgn, data))).toEqual([
      'x'.repeat(70),
      'é'.repeat(70),
      `x${'😀'.repeat(34)}`,
    ]);
  });
});

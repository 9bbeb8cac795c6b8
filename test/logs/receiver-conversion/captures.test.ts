import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { gnssPositionPgn, headingPgn, positionRapidPgn } from '../../../pgn/index.js';
import { canboatFields } from '../../support/canboat.js';
import { converted, ofPgn, valuesOf } from '../../support/conversion.js';
import { capturePath, captures, describeWith } from '../../support/needs.js';

const convertCapture = (name: string, toml = '') =>
  converted([readFileSync(capturePath(`receiver/${name}`))], toml);

describeWith([captures], 'recordings of Hemisphere receivers', () => {
  it('a binary-only Crescent gives 312 positions, UTC and satellites', () => {
    const messages = convertCapture('hemisphere/cres_20080526.bin');
    expect(ofPgn(messages, 129025)).toHaveLength(312);
    expect(ofPgn(messages, 129029)).toHaveLength(312);
    expect(ofPgn(messages, 129540)).toHaveLength(311);
    const first = ofPgn(messages, 129029)[0]!;
    expect(first.atMs).toBe(Date.parse('2008-05-26T06:01:20Z'));
    expect(canboatFields(first)).toMatchObject({
      date: '2008.05.26',
      time: '06:01:20',
      latitude: expect.closeTo(35.8729045, 6),
      longitude: expect.closeTo(138.3898049, 6),
      altitude: expect.closeTo(995.874, 2),
      numberOfSvs: 8,
      method: 'DGNSS fix',
    });
    const prns = canboatFields(ofPgn(messages, 129540)[0]!).list.map(({ prn }: { prn: number }) => prn);
    expect(prns).toEqual(expect.arrayContaining([129 - 87, 137 - 87]));
  });

  it('a compass says "no fix", and then gives 21 positions and a true heading', () => {
    const messages = convertCapture('hemisphere/hemi.log');
    const fixes = valuesOf(messages, gnssPositionPgn);
    expect(fixes[0]).toMatchObject({ method: 0, latitudeDeg: null });
    expect(fixes.at(-1)).toMatchObject({ method: 1, dateDays: Date.UTC(2018, 8, 7) / 86_400_000 });
    expect(
      valuesOf(messages, positionRapidPgn).filter(({ latitudeDeg }) => latitudeDeg !== null),
    ).toHaveLength(21);

    const text = readFileSync(capturePath('receiver/hemisphere/hemi.log'), 'latin1');
    const printed = [...text.matchAll(/HDT,([\d.]+),T/g)].map(
      ([, degrees]) => (Number(degrees) * Math.PI) / 180,
    );
    expect(printed.length).toBeGreaterThan(0);
    expect(
      valuesOf(messages, headingPgn).map(({ headingRad, reference }) => [headingRad, reference]),
    ).toEqual(printed.map((rad) => [expect.closeTo(rad, 3.9), 0]));
  });
});

import { readFileSync } from 'node:fs';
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

describeWith([captures], "recordings of other makers' receivers", () => {
  it("the new day's ZDA before the 23:59:59 GGA moves neither the date nor the pace", () => {
    const fixes = valuesOf(convertCapture('nmea0183/nbp1406-pcod-midnight.log'), gnssPositionPgn);
    const start = Date.parse('1994-12-15T23:59:59.226Z');
    const expected = Array.from({ length: 145 }, (_, second) => start + second * 1000);
    expect(
      fixes.map(({ dateDays, timeSeconds }) => Math.round(dateDays! * 86_400_000 + timeSeconds! * 1000)),
    ).toEqual(expected);
    expect(fixes.map(({ atMs }) => atMs)).toEqual(expected);
  });

  it('a date 1024 weeks early is repaired on request, to the day on which the ship logged it', () => {
    const toml = '[data]\nrepair_week_rollover = true\nearliest_date = 2010-01-01';
    const [, fix] = ofPgn(convertCapture('nmea0183/nbp1406-pcod-midnight.log', toml), 129029);
    expect(canboatFields(fix!).date).toBe('2014.08.01');
  });

  it('a plotter in the Netherlands, whose ZDA has zone -01, is ahead of UTC', () => {
    const last = ofPgn(convertCapture('nmea0183/bundg_zeus_9.log'), 129033).at(-1)!;
    expect(canboatFields(last).localOffset).toBe('01:00:00');
  });
});

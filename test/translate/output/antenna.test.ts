import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { decode, directionDataPgn, encode, speedComponentsPgn } from '../../../pgn/index.js';
import { StatusBoard } from '../../../src/web/status-board.js';
import { fromHex, toHex } from '../../support/bytes.js';
import { canboatFields } from '../../support/canboat.js';
import { converted, logOf, ofPgn } from '../../support/conversion.js';
import { capturePath, captures, describeWith } from '../../support/needs.js';
import { rig } from '../../support/rig.js';
import { gga, hdt, NOON, placeAt, rmc, vtg } from '../../support/sentences.js';
import { named, sentencesOf } from '../sentences/lines.js';

const seen = (log: string[], toml: string, pgn: number) =>
  canboatFields(ofPgn(converted(log, toml), pgn).at(-1)!);
const rad = (degrees: number) => expect.closeTo((degrees * Math.PI) / 180, 3.5);
const degrees = (radians: number) => (radians * 180) / Math.PI;
const KNOT = 1852 / 3600;
const MOTION = '[pgn.130577]\nenabled = true\n[pgn.130578]\nenabled = true\n';
/** 10 m ahead of the reference point and 2 m to starboard. */
const ANTENNA = '[antenna]\nforward_m = 10\nstarboard_m = 2\n';
/** At 54.5°, a degree is 111,314 m of latitude and 64,788 m of longitude (WGS 84). */
const moved = (northM: number, eastM: number) => ({
  latitude: expect.closeTo(54.5 + northM / 111_314, 6.7),
  longitude: expect.closeTo(10.25 + eastM / 64_788, 6.7),
});

function watched(toml: string, log: string[]) {
  const { bridge, clock, feed } = rig({ toml, receiver: null });
  clock.runFor(1000);
  feed(logOf(log));
  const status = new StatusBoard(bridge).status(clock.nowMs);
  return {
    ...status,
    codes: status.conditions.map(({ code }) => code).filter((code) => /^(antenna|magn)/.test(code)),
  };
}

describe("the antenna's place", () => {
  it.each([
    [0, -10, -2],
    [90, 2, -10],
    [180, 10, 2],
    [225, 8 * Math.SQRT1_2, 12 * Math.SQRT1_2],
  ])(
    'heading %d°, the reference point lies %d m north and %d m east of the antenna',
    (heading, northM, eastM) => {
      const log = [gga(NOON), hdt(heading)];
      for (const pgn of [129025, 129029]) expect(seen(log, ANTENNA, pgn)).toMatchObject(moved(northM, eastM));
      const { latitudeDeg: latitude, longitudeDeg: longitude } = watched(ANTENNA, log).navigation;
      expect({ latitude, longitude }).toEqual(moved(northM, eastM));
    },
  );

  it('crosses the date line', () => {
    const log = [gga(NOON, { place: '0001.0000,N,17959.9990,E' }), hdt(270)];
    expect(seen(log, ANTENNA, 129025).longitude).toBeCloseTo(-180 - 0.001 / 60 + 10 / 111_319, 6.7);
  });

  it('a boat that turns on the spot stands still, though its antenna does not', () => {
    // At 0.1 rad/s, heading north, the antenna goes east at 1 m/s and south at 0.2 m/s.
    const swing = `GPVTG,${degrees(Math.atan2(1, -0.2)).toFixed(3)},T,,M,${(Math.hypot(1, 0.2) / KNOT).toFixed(4)},N,,K,A`;
    const log = [gga(NOON), swing, hdt(0), `GPROT,${degrees(6).toFixed(2)},A`];
    const toml = `${MOTION}${ANTENNA}stern_m = 7`;
    expect(seen(log, '', 129026).sog).toBeCloseTo(1.02);
    expect(seen(log, toml, 129026).sog).toBe(0);
    expect(seen(log, toml, 130577).sog).toBe(0);
    expect(seen(log, toml, 130578)).toMatchObject({
      longitudinalSpeedGroundReferenced: 0,
      transverseSpeedGroundReferenced: 0,
      sternSpeedGroundReferenced: expect.closeTo(-0.7),
    });
    expect(named(sentencesOf(log, toml), 'VTG')[0]).toContain(',0.00,N,0.00,K');
    expect(watched(toml, log)).toMatchObject({
      codes: [],
      navigation: { speedKnots: 0 },
      antenna: { applied: true },
    });
  });

  it('under way, the course is that of the reference point', () => {
    const log = [gga(NOON), vtg(90), hdt(90), `GPROT,${degrees(6).toFixed(2)},A`];
    expect(seen(log, ANTENNA, 129026).cog).toEqual(rad(90 - degrees(Math.atan2(1, 10 * KNOT + 0.2))));
  });

  it('a heading of a second ago is carried on by the rate of turn', () => {
    const log = [gga(NOON, { place: placeAt(1) }), hdt(80), 'GPROT,600.0,A', gga(NOON + 1)];
    expect(seen(log, ANTENNA, 129025)).toMatchObject(moved(2, -10));
  });

  it("without heading they are the antenna's own, and a condition says so", () => {
    const log = [gga(NOON), vtg(90), 'GPHDT,,T', 'GPROT,600.0,A'];
    expect(seen(log, ANTENNA, 129025)).toMatchObject(moved(0, 0));
    expect(seen(log, ANTENNA, 129026).cog).toEqual(rad(90));
    expect(watched(ANTENNA, log)).toMatchObject({
      codes: ['antenna-offset-unapplied'],
      antenna: { applied: false },
    });
    expect(watched(ANTENNA, [gga(NOON), vtg(), hdt()]).codes).toEqual(['antenna-swing-unapplied']);
    expect(watched('', log)).toMatchObject({ codes: [], antenna: null });
  });

  it('heading and rate of turn are asked for, though their PGNs are off', () => {
    const off = [127250, 127251, 127257].map((pgn) => `[pgn.${pgn}]\nenabled = false\n`).join('');
    const { bridge, clock } = rig({ toml: off + ANTENNA, receiver: { outputs: {} } });
    clock.runFor(8000);
    expect(bridge.session.status().outputs).toMatchObject({ GPHDT: 10, GPROT: 10 });
  });
});

describe('130577 and 130578', () => {
  const log = [gga(NOON, { quality: 2 }), vtg(90), hdt(60), 'GPROT,60.0,A'];

  it('are off by default', () => {
    expect(converted(log).filter(({ pgn }) => pgn > 130000)).toEqual([]);
  });

  it('invent nothing of the water, nor a stern that was not measured', () => {
    const known = (pgn: number, parts = log) =>
      Object.fromEntries(
        Object.entries(seen(parts, MOTION, pgn)).filter(
          ([name, value]) => (value ?? null) !== null && name !== 'reserved',
        ),
      );
    expect(known(130577)).toEqual({
      dataMode: 'Differential enhanced',
      cogReference: 'True',
      sid: 0,
      cog: rad(90),
      sog: expect.closeTo(5.14),
      heading: rad(60),
    });
    expect(known(130578)).toEqual({
      longitudinalSpeedGroundReferenced: expect.closeTo(10 * KNOT * Math.sqrt(0.75), 3),
      transverseSpeedGroundReferenced: expect.closeTo(5 * KNOT, 3),
    });
    expect(known(130578, [gga(NOON), vtg()])).toEqual({});
  });
});

describeWith([captures], 'against a Furuno SCX-20', () => {
  const rows = (name = 'scx20.raw') =>
    readFileSync(capturePath(`bus/canboat/${name}`), 'latin1')
      .split('\n')
      .map((line) => line.trim().split(','))
      .map(([, , pgn, , , , ...bytes]) => ({ pgn: Number(pgn), data: fromHex(bytes.join('')) }));

  it('our layouts give its bytes', () => {
    for (const definition of [directionDataPgn, speedComponentsPgn]) {
      const theirs = rows().filter(({ pgn }) => pgn === definition.pgn);
      expect(theirs.length).toBeGreaterThan(20);
      for (const { data } of theirs)
        expect(toHex(encode(definition, decode(definition, data)))).toBe(toHex(data));
    }
  });

  /** Its speeds and ours, which are worked out from its course, speed, heading and rate of turn. */
  function fits(name: string) {
    const newest = new Map<number, Record<string, number>>();
    const partsOf = (fields: Record<string, number>) => [
      fields.longitudinalSpeedGroundReferenced,
      fields.transverseSpeedGroundReferenced,
      fields.sternSpeedGroundReferenced - fields.transverseSpeedGroundReferenced,
    ];
    const pairs = rows(name).flatMap((row) => {
      if (![127250, 127251, 129026, 130578].includes(row.pgn)) return [];
      newest.set(row.pgn, canboatFields(row));
      if (row.pgn !== 130578 || newest.size < 4) return [];
      const [{ heading }, { rate }, { cog, sog }, theirs] = [127250, 127251, 129026, 130578].map((pgn) =>
        newest.get(pgn)!,
      );
      const log = [
        `GPVTG,${degrees(cog).toFixed(2)},T,,M,${(sog / KNOT).toFixed(3)},N,,K,A`,
        hdt(degrees(heading)),
        `GPROT,${degrees(rate * 60).toFixed(2)},A`,
      ];
      return [[theirs, seen(log, `${MOTION}[antenna]\nstern_m = 17.1`, 130578)].map(partsOf)];
    });
    const [forward, starboard, sternSwing] = [0, 1, 2].map((part) => {
      const product = (a: number, b: number) =>
        pairs.reduce((sum, pair) => sum + pair[a][part] * pair[b][part], 0);
      return {
        slope: product(0, 1) / product(1, 1),
        likeness: product(0, 1) / Math.sqrt(product(0, 0) * product(1, 1)),
      };
    });
    return { forward, starboard, sternSwing };
  }

  it('our speeds have the signs of its own, which it smooths over some seconds, on a boat that swings at rest', () => {
    for (const { likeness } of Object.values(fits('scx20.raw'))) expect(likeness).toBeGreaterThan(0.9);
  });

  it('under way, on a boat whose stern was set to 17.1 m, they have their sizes too', () => {
    const { forward, starboard, sternSwing } = fits('scx20-setting-tool-start.raw');
    expect([forward.slope, sternSwing.slope]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
    // Waves dominate this one, and 129026 is smoothed.
    expect(Math.abs(starboard.slope - 1)).toBeLessThan(0.2);
  });
});

describe('heading_reference = "magnetic"', () => {
  const MAGNETIC = '[data]\nheading_reference = "magnetic"\n';

  it('takes the variation off, and leaves the attitude true', () => {
    const log = [rmc(NOON, { rest: '4.5,E,A' }), 'PSAT,HPR,120000.00,2.00,1.0,1.0,N'];
    expect(seen(log, MAGNETIC, 127250)).toMatchObject({
      reference: 'Magnetic',
      heading: rad(357.5),
      variation: rad(4.5),
    });
    expect(seen(log, MAGNETIC, 127257).yaw).toEqual(rad(2));
    expect(named(sentencesOf(log, MAGNETIC), 'HDG')).toEqual(['HCHDG,357.50,,,4.50,E']);
    expect(watched(MAGNETIC, log)).toMatchObject({ codes: [], navigation: { magneticHeadingDeg: 357.5 } });
  });

  it('is "not available" with no variation, and a condition says so', () => {
    const fields = seen([hdt(90)], MAGNETIC, 127250);
    expect([fields.reference, fields.heading ?? null]).toEqual(['Magnetic', null]);
    expect(watched(MAGNETIC, [hdt(90)]).codes).toEqual(['magnetic-heading-unavailable']);
  });
});

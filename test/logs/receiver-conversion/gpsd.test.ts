import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { gnssDopsPgn, gnssPositionPgn, satellitesInViewPgn } from '../../../pgn/index.js';
import { converted, valuesOf } from '../../support/conversion.js';
import { capturePath, captures, describeWith } from '../../support/needs.js';

const DAY_MS = 86_400_000;
const EVERY_EPOCH = '[pgn.129029]\ninterval_ms = 20';

/** Each log that gpsd has decoded, how many timed fixes gpsd found, and why the two may differ. */
const LOGS: Record<string, { fixes: number; metres?: number; gpsdAddsDays?: number }> = {
  // gpsd takes GGA with quality 1 and 00 satellites for no fix; the flag decides here, which gives 15 more.
  'hemisphere/hemi.log': { fixes: 6 },
  // One more RMC has the impossible date 2208-1, which drops it here; gpsd keeps its position, with no time.
  'nmea0183/april6_2019.log': { fixes: 1 },
  'nmea0183/beidou-bd.log': { fixes: 4 },
  // This plotter puts the next second's position, up to 3.5 m on, in GGA and GLL. gpsd reports the last
  // sentence of each time, and we the highest in rank, which is RMC where the GGA is missing.
  'nmea0183/bundg_zeus_9.log': { fixes: 93, metres: 3.5 },
  'nmea0183/garmin-10x.log': { fixes: 9 },
  'nmea0183/gp-320fw-2019-04-07-coldboot.log': { fixes: 1 },
  // gpsd "repairs" these two by 1024 weeks into the 2030s; the receivers' own dates are right.
  'nmea0183/neo-m8n.log': { fixes: 22, gpsdAddsDays: 7168 },
  'nmea0183/rst39.log': { fixes: 40, gpsdAddsDays: 7168 },
  'nmea0183/nmea-rtk.log': { fixes: 122 },
  'nmea0183/polarx2.log': { fixes: 5 },
  'nmea0183/pypilot.log': { fixes: 0 },
  'nmea0183/quectel.log': { fixes: 34 },
  'nmea0183/saab-r4.log': { fixes: 12 },
  'nmea0183/skytraq-PX1172RH_DS.log': { fixes: 9 },
  'nmea0183/telit-pls83-w.log': { fixes: 10 },
  'nmea0183/ublox-lea-5q.log': { fixes: 0 },
  'nmea0183/ublox-zed-f9p-nmea.log': { fixes: 13 },
};

const convertLog = (name: string) => converted([readFileSync(capturePath(`receiver/${name}`))], EVERY_EPOCH);

function gpsdReports(name: string) {
  const lines = readFileSync(capturePath(`receiver/${name}.chk`), 'latin1').split('\n');
  return lines.filter((line) => /^\{"class".*\}\r?$/.test(line)).map((line) => JSON.parse(line));
}

/** gpsd's last word on each time. */
function gpsdFixes(name: string) {
  const fixes = gpsdReports(name).filter(
    (report) => report.class === 'TPV' && report.time && report.mode >= 2,
  );
  return new Map(fixes.filter(({ lat }) => lat !== undefined).map((fix) => [Date.parse(fix.time), fix]));
}

describeWith([captures], "position and time against gpsd's decode", () => {
  it('covers every capture that gpsd has decoded', () => {
    const decoded = readdirSync(capturePath('receiver'), { recursive: true, encoding: 'utf8' });
    const names = decoded.filter((name) => name.endsWith('.chk')).map((name) => name.slice(0, -4));
    expect(Object.keys(LOGS).sort()).toEqual(names.sort());
  });

  it.each(Object.entries(LOGS))('%s', (name, { fixes, metres = 0.001, gpsdAddsDays = 0 }) => {
    const ours = valuesOf(convertLog(name), gnssPositionPgn).filter(
      ({ latitudeDeg }) => latitudeDeg !== null,
    );
    const theirs = gpsdFixes(name);
    expect(theirs.size).toBe(fixes);
    if (fixes === 0) expect(ours).toEqual([]);
    for (const [timeMs, { lat, lon, time }] of theirs) {
      const fix = ours.find(({ timeSeconds }) => Math.abs(timeSeconds! * 1000 - (timeMs % DAY_MS)) < 1);
      expect(fix?.dateDays, time).toBe(Math.floor(timeMs / DAY_MS) - gpsdAddsDays);
      const northM = (fix!.latitudeDeg! - lat) * 111_000;
      const eastM = (fix!.longitudeDeg! - lon) * 111_000 * Math.cos((lat * Math.PI) / 180);
      expect(Math.hypot(northM, eastM), time).toBeLessThan(metres);
    }
  });
});

interface GpsdSatellite {
  gnssid: number;
  svid: number;
  el?: number;
  az?: number;
  ss?: number;
  used: boolean;
}

/** The system field and number of 129540 for gpsd's GPS, SBAS, Galileo, BeiDou, QZSS and GLONASS. */
function numberOnBus({ gnssid, svid }: GpsdSatellite) {
  const numbers = {
    0: `:${svid}`,
    1: `:${svid - 87}`,
    2: `2:${svid}`,
    3: `3:${svid}`,
    5: `4:${svid + 192}`,
    6: `:${svid + 64}`,
  };
  return numbers[gnssid as keyof typeof numbers];
}

/** gpsd reports the sky piece by piece. This gathers the pieces by the time of the fix that they follow. */
function gpsdSkies(name: string) {
  const skies = new Map<number, { satellites: GpsdSatellite[]; hdop?: number; vdop?: number }>();
  let sky: ReturnType<typeof skies.get>;
  for (const line of readFileSync(capturePath(`receiver/${name}.chk`), 'latin1').split('\n')) {
    const [, hours, minutes, seconds] = /^\$..GGA,(\d\d)(\d\d)([\d.]+),/.exec(line)?.map(Number) ?? [];
    if (seconds !== undefined) {
      const timeMs = Math.round((hours! * 3600 + minutes! * 60 + seconds) * 1000);
      if (!skies.has(timeMs)) skies.set(timeMs, (sky = { satellites: [] }));
    } else if (sky && /^\{"class":"SKY".*\}\r?$/.test(line)) {
      const { satellites = [], hdop, vdop } = JSON.parse(line);
      sky.satellites.push(...satellites);
      Object.assign(sky, hdop && vdop ? { hdop, vdop } : {});
    }
  }
  return skies;
}

describeWith([captures], "satellites and DOPs against gpsd's decode", () => {
  it.each(['neo-m8n', 'ublox-zed-f9p-nmea', 'telit-pls83-w', 'skytraq-PX1172RH_DS'])('%s', (log) => {
    const name = `nmea0183/${log}.log`;
    const messages = convertLog(name);
    // The last epoch of each decode is cut short.
    const skies = new Map([...gpsdSkies(name)].slice(0, -1));
    const degrees = (rad: number | null) => (rad === null ? undefined : Math.round((rad * 180) / Math.PI));
    let compared = 0;

    for (const { atMs, satellites } of valuesOf(messages, satellitesInViewPgn)) {
      const theirs = skies.get(atMs % DAY_MS)?.satellites ?? [];
      // A slow GSV is stale once, before its period is known.
      if (theirs.length === 0 || satellites.length === 0) continue;
      expect(satellites).toHaveLength(18);
      for (const { system, prn, elevationRad, azimuthRad, snrDb, status } of satellites) {
        const signals = theirs.filter((satellite) => numberOnBus(satellite) === `${system ?? ''}:${prn}`);
        // gpsd leaves a constellation out of some reports.
        if (signals.length === 0) continue;
        compared++;
        expect([degrees(elevationRad), degrees(azimuthRad)]).toEqual([signals[0]!.el, signals[0]!.az]);
        expect(snrDb ?? 0).toBeCloseTo(Math.max(...signals.map(({ ss }) => ss ?? 0)));
        expect(status === 2, `${system}:${prn} is used`).toBe(signals.some(({ used }) => used));
      }
    }
    expect(compared).toBeGreaterThan(40);

    const dops = valuesOf(messages, gnssDopsPgn).filter(({ atMs }) => skies.get(atMs % DAY_MS)?.vdop);
    expect(dops.length).toBeGreaterThan(5);
    for (const { atMs, hdop, vdop } of dops) {
      const sky = skies.get(atMs % DAY_MS)!;
      expect([hdop, vdop]).toEqual([expect.closeTo(sky.hdop!), expect.closeTo(sky.vdop!)]);
    }
  });
});

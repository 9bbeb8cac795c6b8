import { expect, it } from 'vitest';
import { dilutionOf, type Direction } from '../../../src/sim/receiver/dilution.js';
import { DEFAULT_OPTIONS } from '../../../src/sim/receiver/options.js';
import { Constellations } from '../../../src/sim/receiver/sky.js';
import { Voyage } from '../../../src/sim/receiver/voyage.js';

const RAD = Math.PI / 180;
const turnDeg = (from: number, to: number) => ((to - from + 540) % 360) - 180;

it.each([
  [54.55, 10.35],
  [-16.8, 179.999],
])('moves from %d, %d as its own course, speed and rates say, lap after lap', (latitudeDeg, longitudeDeg) => {
  const voyage = new Voyage({ ...DEFAULT_OPTIONS, latitudeDeg, longitudeDeg });
  const turnsDeg = [];
  for (let seconds = 0; seconds < 1100; seconds += 0.5) {
    const [from, middle, to] = [0, 0.25, 0.5].map((offset) => voyage.at(seconds + offset));
    // A sphere is within 0.5 % of the ellipsoid.
    const northM = (to!.latitudeDeg - from!.latitudeDeg) * 111_195;
    const eastM = turnDeg(from!.longitudeDeg, to!.longitudeDeg) * 111_195 * Math.cos(latitudeDeg * RAD);
    expect(Math.hypot(northM, eastM) / 0.5).toBeCloseTo(middle!.speedMps, 1);
    expect(Math.abs(turnDeg(Math.atan2(eastM, northM) / RAD, middle!.courseDeg))).toBeLessThan(0.5);
    expect((to!.altitudeM - from!.altitudeM) / 0.5).toBeCloseTo(middle!.climbMps, 1);
    expect(Math.abs(middle!.longitudeDeg)).toBeLessThanOrEqual(180);
    if (Math.abs(to!.turnDegPerS - from!.turnDegPerS) > 1) continue;
    expect(turnDeg(from!.headingDeg, to!.headingDeg) / 0.5).toBeCloseTo(middle!.turnDegPerS, 1);
    turnsDeg.push(Math.round(middle!.turnDegPerS) + 0);
  }
  expect(new Set(turnsDeg)).toEqual(new Set([0, 3, -3]));
});

it('heads to port of its course by the leeway', () => {
  const { headingDeg, courseDeg } = new Voyage({ ...DEFAULT_OPTIONS, leewayDeg: 6 }).at(30);
  expect(turnDeg(headingDeg, courseDeg)).toBeCloseTo(6, 0);
});

it('gives the textbook DOPs for one satellite overhead and three on the horizon', () => {
  const horizon = [0, 120, 240].map((azimuth): Direction => [
    Math.cos(azimuth * RAD),
    Math.sin(azimuth * RAD),
    0,
  ]);
  expect(dilutionOf([[0, 0, 1], ...horizon])).toMatchObject({
    hdop: expect.closeTo(Math.sqrt(4 / 3)),
    vdop: expect.closeTo(Math.sqrt(4 / 3)),
    tdop: expect.closeTo(Math.sqrt(1 / 3)),
  });
  expect(dilutionOf([...horizon, [0, 1, 0]])).toBeNull();
});

it('has a sky that moves, obeys the mask and always gives a fix, with SBAS standing still in the south', () => {
  const constellations = new Constellations(DEFAULT_OPTIONS);
  const seen = new Set<number>();
  for (let hour = 0; hour < 48; hour++) {
    const [low, high] = [5, 25].map((maskDeg) =>
      constellations.skyAt(hour * 3600, maskDeg, ['GPS', 'Galileo']),
    );
    expect(low!.dilution!.hdop).toBeLessThan(1.2);
    expect(high!.dilution!.vdop).toBeGreaterThan(low!.dilution!.vdop);
    expect(Math.min(...high!.used.map(({ elevationDeg }) => elevationDeg))).toBeGreaterThanOrEqual(25);
    for (const { system, number } of low!.used) if (system === 'GPS') seen.add(number);
    // From 54.55 N, 5 degrees east of it: atan((cos 54.55 cos 5 - 0.1511) / sqrt(1 - (cos 54.55 cos 5)^2)) = 27.6.
    expect(low!.tracked.find(({ number }) => number === 136)).toMatchObject({
      elevationDeg: expect.closeTo(27.6, 0),
      azimuthDeg: expect.closeTo(186, 0),
    });
  }
  expect(seen.size).toBe(30);
});

// Textbook orbit arithmetic, to check decoded values against physics rather than against the decoder.
import type { Message } from './blocks.js';

type Vector = [number, number, number];

export const LIGHT_MPS = 299_792_458;
const EARTH_RADPS = 7.292_115_146_7e-5;
const GRAVITY_M3PS2 = 3.986_005e14;
const DEG = Math.PI / 180;
const { sin, cos, sqrt, atan2, hypot } = Math;

/** Where a GPS satellite is, and how far its clock is off, at a time of week. */
export function gpsSatellite(orbit: Message<95>, timeS: number) {
  const ageS = timeS - orbit.toeSeconds;
  const axisM = orbit.sqrtASqrtM ** 2;
  const e = orbit.eccentricity;
  const mean =
    orbit.meanAnomalyRad + (sqrt(GRAVITY_M3PS2 / axisM ** 3) + orbit.meanMotionDifferenceRadps) * ageS;
  let eccentric = mean;
  for (let step = 0; step < 10; step++) eccentric = mean + e * sin(eccentric);
  const plain = atan2(sqrt(1 - e * e) * sin(eccentric), cos(eccentric) - e) + orbit.perigeeRad;
  const harmonic = (cosine: number, sine: number) => cosine * cos(2 * plain) + sine * sin(2 * plain);
  const argument = plain + harmonic(orbit.cucRad, orbit.cusRad);
  const radiusM = axisM * (1 - e * cos(eccentric)) + harmonic(orbit.crcM, orbit.crsM);
  const tilt =
    orbit.inclinationRad + orbit.inclinationRateRadps * ageS + harmonic(orbit.cicRad, orbit.cisRad);
  const node = orbit.ascendingNodeRad + orbit.ascendingNodeRateRadps * ageS - EARTH_RADPS * timeS;
  const [x, y] = [radiusM * cos(argument), radiusM * sin(argument)];
  const position: Vector = [
    x * cos(node) - y * cos(tilt) * sin(node),
    x * sin(node) + y * cos(tilt) * cos(node),
    y * sin(tilt),
  ];
  const relativityS = -4.442_807_633e-10 * e * orbit.sqrtASqrtM * sin(eccentric);
  return {
    position,
    clockS:
      orbit.af0Seconds + orbit.af1Sps * (timeS - orbit.tocSeconds) + relativityS - orbit.groupDelaySeconds,
  };
}

/** A satellite as seen from a fix; the range allows for the Earth's turn while the signal travels. */
export function sighting({ latitudeDeg, longitudeDeg, ellipsoidalHeightM }: Message<1>, satellite: Vector) {
  const [lat, lon, height] = [latitudeDeg * DEG, longitudeDeg * DEG, ellipsoidalHeightM!];
  const e2 = 0.006_694_379_990_14;
  const normalM = 6_378_137 / sqrt(1 - e2 * sin(lat) ** 2);
  const here = [
    (normalM + height) * cos(lat) * cos(lon),
    (normalM + height) * cos(lat) * sin(lon),
    (normalM * (1 - e2) + height) * sin(lat),
  ];
  const [dx, dy, dz] = satellite.map((value, axis) => value - here[axis]);
  const outward = dx * cos(lon) + dy * sin(lon);
  const east = dy * cos(lon) - dx * sin(lon);
  const north = dz * cos(lat) - outward * sin(lat);
  const up = dz * sin(lat) + outward * cos(lat);
  return {
    rangeM: hypot(dx, dy, dz) + (EARTH_RADPS * (satellite[0] * here[1] - satellite[1] * here[0])) / LIGHT_MPS,
    elevationDeg: atan2(up, hypot(east, north)) / DEG,
    azimuthDeg: (atan2(east, north) / DEG + 360) % 360,
  };
}

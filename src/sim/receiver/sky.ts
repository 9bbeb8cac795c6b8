import { RAD_PER_DEG } from '../../support/units.js';
import { compassDeg, FULL_TURN_RAD, seededPhaseRad } from './angles.js';
import { type Dilution, dilutionOf, type Direction } from './dilution.js';
import type { SimulationOptions } from './options.js';

export type System = 'GPS' | 'SBAS' | 'GLONASS' | 'Galileo' | 'BeiDou';

export interface Satellite {
  readonly system: System;
  /** The PRN, or the slot for GLONASS. */
  readonly number: number;
  readonly elevationDeg: number;
  readonly azimuthDeg: number;
  readonly snrDbHz: number;
  readonly residualM: number;
  readonly used: boolean;
}

export interface Sky {
  /** All that are above the horizon. */
  readonly tracked: readonly Satellite[];
  readonly used: readonly Satellite[];
  readonly dilution: Dilution | null;
}

export const HIDDEN_SKY: Sky = { tracked: [], used: [], dilution: null };

const EARTH_RADIUS_KM = 6371;
const EARTH_RAD_PER_S = 7.292115e-5;
const EARTH_GM_KM3_PER_S2 = 398_600.44;
const GEOSTATIONARY_RADIUS_KM = 42_164.17;
/** A GSA sentence has room for no more. */
const MOST_USED_OF_A_SYSTEM = 12;

const CONSTELLATIONS = [
  { system: 'GPS', planes: 6, perPlane: 5, inclinationDeg: 55, radiusKm: 26_560 },
  { system: 'GLONASS', planes: 3, perPlane: 8, inclinationDeg: 64.8, radiusKm: 25_510 },
  { system: 'Galileo', planes: 3, perPlane: 8, inclinationDeg: 56, radiusKm: 29_600 },
  { system: 'BeiDou', planes: 3, perPlane: 8, inclinationDeg: 55, radiusKm: 27_906 },
] as const;

interface Orbit {
  readonly system: System;
  readonly number: number;
  readonly radiusKm: number;
  readonly inclinationRad: number;
  /** At the start: the ascending node, east of the boat's meridian, and the satellite's angle past it. */
  readonly nodeRad: number;
  readonly phaseRad: number;
}

function orbitsOf(seed: number): Orbit[] {
  const circling = CONSTELLATIONS.flatMap(({ system, planes, perPlane, inclinationDeg, radiusKm }, order) =>
    Array.from({ length: planes * perPlane }, (_, index) => ({
      system,
      number: index + 1,
      radiusKm,
      inclinationRad: inclinationDeg * RAD_PER_DEG,
      nodeRad: seededPhaseRad(seed, 10 + order) + (FULL_TURN_RAD * (index % planes)) / planes,
      phaseRad: seededPhaseRad(seed, 20 + order) + (FULL_TURN_RAD * index) / (planes * perPlane),
    })),
  );
  const geostationary = (number: number, eastDeg: number): Orbit => ({
    system: 'SBAS',
    number,
    radiusKm: GEOSTATIONARY_RADIUS_KM,
    inclinationRad: 0,
    nodeRad: eastDeg * RAD_PER_DEG,
    phaseRad: 0,
  });
  return [...circling, geostationary(123, 21), geostationary(136, -5)];
}

/** Four constellations on circular orbits of the real sizes, and two SBAS satellites. They are no almanac. */
export class Constellations {
  private readonly orbits: readonly Orbit[];
  private readonly sinLatitude: number;
  private readonly cosLatitude: number;

  constructor({ seed, latitudeDeg }: SimulationOptions) {
    this.orbits = orbitsOf(seed);
    this.sinLatitude = Math.sin(latitudeDeg * RAD_PER_DEG);
    this.cosLatitude = Math.cos(latitudeDeg * RAD_PER_DEG);
  }

  skyAt(seconds: number, maskDeg: number, systems: readonly System[]): Sky {
    const tracked: Satellite[] = [];
    const used: Satellite[] = [];
    const directions: Direction[] = [];
    for (const orbit of this.orbits) {
      const direction = this.directionTo(orbit, seconds);
      const [north, east, up] = direction;
      if (up <= 0) continue;
      const { system, number } = orbit;
      const elevationDeg = Math.asin(up) / RAD_PER_DEG;
      const satellite = {
        system,
        number,
        elevationDeg,
        azimuthDeg: compassDeg(Math.atan2(east, north) / RAD_PER_DEG),
        snrDbHz: 35 + 15 * up + Math.sin(seconds / 47 + number),
        residualM: (0.6 - 0.4 * up) * Math.sin(seconds / 83 + 2 * number),
        used:
          elevationDeg >= maskDeg &&
          systems.includes(system) &&
          used.filter((other) => other.system === system).length < MOST_USED_OF_A_SYSTEM,
      };
      tracked.push(satellite);
      if (!satellite.used) continue;
      used.push(satellite);
      directions.push(direction);
    }
    const dilution = dilutionOf(directions);
    if (dilution !== null) return { tracked, used, dilution };
    return { ...HIDDEN_SKY, tracked: tracked.map((satellite) => ({ ...satellite, used: false })) };
  }

  private directionTo({ radiusKm, inclinationRad, nodeRad, phaseRad }: Orbit, seconds: number): Direction {
    const angleRad = phaseRad + Math.sqrt(EARTH_GM_KM3_PER_S2 / radiusKm ** 3) * seconds;
    const turnedNodeRad = nodeRad - EARTH_RAD_PER_S * seconds;
    const towardsNodeKm = radiusKm * Math.cos(angleRad);
    const pastNodeKm = radiusKm * Math.sin(angleRad);
    const polarKm = pastNodeKm * Math.sin(inclinationRad);
    const equatorialKm = pastNodeKm * Math.cos(inclinationRad);
    const meridianKm = towardsNodeKm * Math.cos(turnedNodeRad) - equatorialKm * Math.sin(turnedNodeRad);
    const eastKm = towardsNodeKm * Math.sin(turnedNodeRad) + equatorialKm * Math.cos(turnedNodeRad);
    const northKm = polarKm * this.cosLatitude - meridianKm * this.sinLatitude;
    const upKm = polarKm * this.sinLatitude + meridianKm * this.cosLatitude - EARTH_RADIUS_KM;
    const rangeKm = Math.sqrt(northKm * northKm + eastKm * eastKm + upKm * upKm);
    return [northKm / rangeKm, eastKm / rangeKm, upKm / rangeKm];
  }
}

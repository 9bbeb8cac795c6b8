import type { NavMode } from '../../receiver/binary/index.js';
import type { MessageOf } from '../../receiver/message.js';
import { asBearing, bearingRadians, radians } from '../angles.js';
import type { GpsTime } from '../gps-time.js';
import type { Origin } from '../quantity.js';
import type { Sighting } from '../sky.js';
import type { ErrorStatistics, FixKind, NavigationState } from '../state.js';
import { readAttitude } from './attitude-sentences.js';
import { readPosition, velocityFromParts, velocityOf } from './fix.js';
import type { MessageTime, Reader, Readers } from './reader.js';

const FIX_BY_NAV_MODE: Record<NavMode, FixKind | null> = {
  noFix: null,
  fix2d: 'autonomous',
  fix3d: 'autonomous',
  differential2d: 'differential',
  differential3d: 'differential',
  rtkFloat: 'rtkFloat',
  sureFixRtkFloat: 'rtkFloat',
  artkFloat: 'rtkFloat',
  rtkFixed: 'rtkFixed',
  sureFixRtkFixed: 'rtkFixed',
  sureFixed: 'rtkFixed',
  artkFixed: 'rtkFixed',
  atlasConverged: 'precise',
  artkAtlasConverged: 'precise',
  atlasUnconverged: 'differential',
  artkAtlasUnconverged: 'differential',
};

type Solution = MessageOf<'Bin1' | 'Bin3'>;
type SkyBlock = MessageOf<'Bin19' | 'Bin69' | 'Bin89' | 'Bin99' | 'Bin209' | 'Bin309'>;
type Channel =
  MessageOf<'Bin19'>['signals'][number] | Exclude<SkyBlock, { type: 'Bin19' }>['satellites'][number];

function fixKind({ navMode }: Solution): FixKind | null {
  return typeof navMode === 'number' ? null : FIX_BY_NAV_MODE[navMode];
}

function solutionTime(solution: Solution, gpsTime: GpsTime): MessageTime | null {
  if (solution.gpsWeek === 0 || solution.manualMark) return null;
  const time = gpsTime.toUtc(solution.gpsWeek, solution.timeOfWeekSeconds);
  return fixKind(solution) === null ? { utcSeconds: time.utcSeconds, dateDays: null } : time;
}

function solutionPlace(solution: Solution): Solution | null {
  return fixKind(solution) === null || solution.manualMark ? null : solution;
}

function readSolution(solution: Solution, nav: NavigationState, origin: Origin): boolean {
  const kind = fixKind(solution);
  if (!readPosition(solution, kind, nav, origin)) return false;
  const isFlat = solution.navMode === 'fix2d' || solution.navMode === 'differential2d';
  nav.fixKind.offer(kind, origin);
  nav.fixDimensions.offer(isFlat ? 2 : 3, origin);
  nav.ellipsoidalHeightM.offer(solution.ellipsoidalHeightM, origin);
  nav.satellitesUsed.offer(solution.satellitesUsed, origin);
  nav.correctionAgeSeconds.offer(kind === 'autonomous' ? null : solution.correctionAgeSeconds, origin);
  return true;
}

function readDops(hdop: number | null, vdop: number | null, nav: NavigationState, origin: Origin): void {
  nav.hdop.offer(hdop, origin);
  nav.vdop.offer(vdop, origin);
  nav.pdop.offer(hdop === null || vdop === null ? null : Math.hypot(hdop, vdop), origin);
}

function sigma(variance: number | null): number | null {
  return variance !== null && variance > 0 ? Math.sqrt(variance) : null;
}

/** The axes of the error ellipse are the eigenvectors of the horizontal covariance. */
function errorStatistics(solution: MessageOf<'Bin3'>): ErrorStatistics | null {
  const {
    covarianceNorthNorthM2: north,
    covarianceEastEastM2: east,
    covarianceNorthEastM2: cross,
  } = solution;
  if (north === null || east === null || cross === null || north <= 0 || east <= 0) return null;
  const spread = Math.hypot((north - east) / 2, cross);
  return {
    rmsM: solution.horizontalRmsM,
    majorM: sigma((north + east) / 2 + spread),
    minorM: sigma((north + east) / 2 - spread),
    majorAxisRad: asBearing(Math.atan2(2 * cross, north - east)) / 2,
    latitudeM: sigma(north),
    longitudeM: sigma(east),
    altitudeM: sigma(solution.covarianceUpUpM2),
  };
}

function sightings(channels: readonly Channel[]): Sighting[] {
  return channels.flatMap((channel): Sighting[] => {
    const { system, prn } = channel;
    if (typeof system === 'number' || prn === null) return [];
    return [
      {
        system,
        prn,
        elevationRad: radians(channel.elevationDeg),
        azimuthRad: bearingRadians(channel.azimuthDeg),
        snrDb: channel.cn0DbHz,
        isTracked: channel.tracked,
        isUsed: 'used' in channel && channel.used,
        // A satellite outside the fix has a residual of 0, which is no measurement.
        residualM: 'residualM' in channel && channel.residualM !== 0 ? channel.residualM : null,
      },
    ];
  });
}

function skyTime(block: SkyBlock, gpsTime: GpsTime): MessageTime | null {
  if (!('gpsWeek' in block) || block.gpsWeek === 0 || ('fixMode' in block && block.fixMode === 'noTime'))
    return null;
  if ('leapSeconds' in block) gpsTime.reportOffset(block.leapSeconds);
  return { utcSeconds: gpsTime.toUtc(block.gpsWeek, block.timeOfWeekSeconds).utcSeconds, dateDays: null };
}

function pageOf(block: SkyBlock): number {
  return 'page' in block ? block.page : 0;
}

const SKY_READER: Reader<SkyBlock> = {
  kinds: ['satellites'],
  rank: 10,
  part: pageOf,
  time: skyTime,
  read(block, nav, origin) {
    if ('antenna' in block && block.antenna !== 0) return;
    const channels = block.type === 'Bin19' ? block.signals : block.satellites;
    const lastPage = 'pageCount' in block ? block.pageCount - 1 : 0;
    nav.skyLists.setInView(origin, pageOf(block), sightings(channels), lastPage);
    nav.sky.offer(nav.skyLists, origin);
  },
};

const SKY_WITH_RESIDUALS_READER: Reader<SkyBlock> = { ...SKY_READER, kinds: ['satellites', 'residuals'] };

export const BINARY_READERS: Readers = {
  Bin1: {
    kinds: ['position', 'velocity', 'date'],
    rank: 90,
    time: solutionTime,
    place: solutionPlace,
    speedMps: ({ velocityNorthMps, velocityEastMps }) =>
      velocityFromParts(velocityNorthMps, velocityEastMps)?.speedMps ?? null,
    read(solution, nav, origin) {
      if (solution.manualMark || !readSolution(solution, nav, origin)) return;
      nav.velocity.offer(velocityFromParts(solution.velocityNorthMps, solution.velocityEastMps), origin);
    },
  },
  Bin3: {
    kinds: ['position', 'velocity', 'date', 'heading', 'attitude', 'dops', 'errorStatistics'],
    rank: 85,
    time: solutionTime,
    place: solutionPlace,
    speedMps: ({ speedMps }) => speedMps,
    read(solution, nav, origin) {
      if (solution.manualMark) return;
      // The manual does not say whether a heading from the magnetic sensor is true or magnetic.
      readAttitude(solution.headingSource === 'magnetic' ? null : solution.headingDeg, solution, nav, origin);
      nav.isCoasting.offer(
        solution.headingDeg === null ? null : solution.headingSource === 'inertial',
        origin,
      );
      if (!readSolution(solution, nav, origin)) return;
      const { hdop, vdop } = solution;
      nav.velocity.offer(velocityOf(bearingRadians(solution.courseDeg), solution.speedMps), origin);
      readDops(hdop, vdop, nav, origin);
      nav.tdop.offer(solution.tdop, origin);
      nav.errors.offerStandIn(errorStatistics(solution), origin);
    },
  },
  Bin2: {
    kinds: ['dops'],
    rank: 20,
    time({ leapSeconds }, gpsTime) {
      gpsTime.reportOffset(leapSeconds);
      return null;
    },
    read({ hdop, vdop, usedGpsPrns, sbasSatellites }, nav, origin) {
      readDops(hdop, vdop, nav, origin);
      const numbers = [...usedGpsPrns, ...sbasSatellites.filter(({ used }) => used).map(({ prn }) => prn)];
      nav.skyLists.setUsed(origin, 0, { talker: '', systemId: null, numbers });
    },
  },
  Bin19: SKY_WITH_RESIDUALS_READER,
  Bin69: SKY_WITH_RESIDUALS_READER,
  Bin89: SKY_READER,
  Bin99: SKY_WITH_RESIDUALS_READER,
  Bin209: SKY_READER,
  Bin309: SKY_READER,
  Bin94: {
    // It gives no date, but decides how GPS time becomes one.
    kinds: [],
    rank: 0,
    time({ leapWeek, leapDay, leapSeconds, futureLeapSeconds }, gpsTime) {
      gpsTime.announceLeap(leapWeek, leapDay, leapSeconds, futureLeapSeconds);
      return null;
    },
  },
};

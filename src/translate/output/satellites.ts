import {
  encode,
  ResidualMode,
  satellitesInViewPgn,
  SatelliteStatus,
  SatelliteSystem,
  type Values,
} from '../../../pgn/index.js';
import type { Constellation } from '../../nav/satellite-numbers.js';
import type { Satellite } from '../../nav/sky.js';
import { type Output, sidOf } from './output.js';

/** What one fast packet holds. A sky split over several messages makes plotters alternate between the parts. */
const MOST_SATELLITES = 18;

/** GPS, SBAS and GLONASS are told apart by number, and leave the system field reserved as most devices do. */
const NUMBERING: Partial<Record<Constellation, { readonly offset: number; readonly system: number | null }>> =
  {
    gps: { offset: 0, system: null },
    sbas: { offset: -87, system: null },
    glonass: { offset: 64, system: null },
    galileo: { offset: 0, system: SatelliteSystem.galileo },
    beidou: { offset: 0, system: SatelliteSystem.beidou },
    qzss: { offset: 0, system: SatelliteSystem.qzss },
  };

type Entry = NonNullable<Values<typeof satellitesInViewPgn>['satellites']>[number];

function statusOf({ isUsed, isTracked }: Satellite): number {
  if (isUsed) return SatelliteStatus.used;
  return isTracked ? SatelliteStatus.tracked : SatelliteStatus.notTracked;
}

function byMerit(a: Satellite, b: Satellite): number {
  return (
    statusOf(b) - statusOf(a) ||
    (b.snrDb ?? 0) - (a.snrDb ?? 0) ||
    (b.elevationRad ?? 0) - (a.elevationRad ?? 0)
  );
}

function entryOf(satellite: Satellite): Entry {
  const numbering = NUMBERING[satellite.system];
  return {
    prn: numbering === undefined ? null : satellite.prn + numbering.offset,
    elevationRad: satellite.elevationRad,
    azimuthRad: satellite.azimuthRad,
    snrDb: satellite.snrDb,
    rangeResidualM: satellite.residualM,
    status: statusOf(satellite),
    system: numbering?.system ?? null,
  };
}

export const satellites: Output = {
  definition: satellitesInViewPgn,
  onByDefault: true,
  kinds: ['satellites'],
  extras: ['residuals'],
  triggers: (nav) => [nav.sky],
  payload({ nav }, epoch, nowMs) {
    const sky = nav.sky.at(nowMs);
    const inView = sky?.satellites(nowMs).filter(({ system }) => system in NUMBERING) ?? [];
    const best = new Set(inView.toSorted(byMerit).slice(0, MOST_SATELLITES));
    const residualMode = sky?.residualMode(nowMs) ?? null;
    return encode(satellitesInViewPgn, {
      sid: sidOf(epoch),
      residualMode: residualMode === null ? null : ResidualMode[residualMode],
      satellites: inView.filter((satellite) => best.has(satellite)).map(entryOf),
    });
  },
};

import {
  encode,
  gnssDopsPgn,
  GnssMode,
  Integrity,
  noiseStatisticsPgn,
  raimOutputPgn,
} from '../../../pgn/index.js';
import { type Output, sidOf } from './output.js';

const MODE_BY_DIMENSIONS = { 2: GnssMode.twoD, 3: GnssMode.threeD } as const;

export const dops: Output = {
  definition: gnssDopsPgn,
  onByDefault: true,
  kinds: ['dops'],
  extras: [],
  triggers: (nav) => [nav.hdop, nav.vdop],
  companions: (nav) => [nav.vdop, nav.tdop, nav.fixDimensions],
  payload({ nav }, epoch, nowMs) {
    const dimensions = nav.fixDimensions.at(nowMs);
    return encode(gnssDopsPgn, {
      sid: sidOf(epoch),
      setMode: nav.isFixModeAutomatic.at(nowMs) === true ? GnssMode.auto : null,
      actualMode: dimensions === null ? null : MODE_BY_DIMENSIONS[dimensions],
      hdop: nav.hdop.at(nowMs),
      vdop: nav.vdop.at(nowMs),
      tdop: nav.tdop.at(nowMs),
    });
  },
};

export const noiseStatistics: Output = {
  definition: noiseStatisticsPgn,
  onByDefault: true,
  kinds: ['errorStatistics'],
  extras: [],
  triggers: (nav) => [nav.errors],
  payload({ nav }, epoch, nowMs) {
    const errors = nav.errors.at(nowMs);
    return encode(noiseStatisticsPgn, {
      sid: sidOf(epoch),
      rmsPositionM: errors?.rmsM ?? null,
      sigmaMajorM: errors?.majorM ?? null,
      sigmaMinorM: errors?.minorM ?? null,
      majorAxisRad: errors?.majorAxisRad ?? null,
      sigmaLatitudeM: errors?.latitudeM ?? null,
      sigmaLongitudeM: errors?.longitudeM ?? null,
      sigmaAltitudeM: errors?.altitudeM ?? null,
    });
  },
};

export const raim: Output = {
  definition: raimOutputPgn,
  onByDefault: false,
  kinds: ['raim'],
  extras: [],
  triggers: (nav) => [nav.integrity],
  payload({ nav }, epoch, nowMs) {
    const check = nav.integrity.at(nowMs);
    return encode(raimOutputPgn, {
      sid: sidOf(epoch),
      integrity: Integrity[nav.integrityVerdict(nowMs) ?? 'notChecked'],
      latitudeErrorM: check?.latitudeErrorM ?? null,
      longitudeErrorM: check?.longitudeErrorM ?? null,
      altitudeErrorM: check?.altitudeErrorM ?? null,
      suspectSatellite: check?.suspectSatellite ?? null,
      missedDetectionProbability: check?.missedDetectionProbability ?? null,
      biasM: check?.biasM ?? null,
      sigmaBiasM: check?.sigmaBiasM ?? null,
    });
  },
};

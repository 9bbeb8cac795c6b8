import { MPS_PER_KNOT, RAD_PER_DEG } from '../../support/units.js';
import { bearing, dateParts, fixed, padded, position, timeOfDay, variation } from './fields.js';
import { ATTITUDE_DEVIATION_DEG, type Epoch, type Fix, GEOID_SEPARATION_M } from './instrument.js';

const SEPARATION = fixed(GEOID_SEPARATION_M, 3);

const RTK_QUALITY = { fixed: 4, float: 5 };
const quality = (fix: Fix | null): number =>
  fix === null ? 0 : fix.rtk ? RTK_QUALITY[fix.rtk] : fix.station === null ? 1 : 2;
const mode = (fix: Fix | null): string => 'NADPRF'.charAt(quality(fix));
const corrections = (fix: Fix): string => `${fixed(fix.correctionAgeS, 1)},${fix.station ?? ''}`;

/** The time, the position and the count of satellites start GGA and GNS alike. */
function fixFields(epoch: Epoch, fix: Fix, talker: string, status: string | number): string {
  const { sky, tuning, time } = epoch;
  const all = tuning.countsAllSystems || talker === 'GN';
  const count = all ? sky.used.length : sky.used.filter(({ system }) => system === 'GPS').length;
  return `${timeOfDay(time)},${position(epoch)},${status},${padded(count, 2)},${fixed(fix.dilution.hdop, 1)}`;
}

export function gga(epoch: Epoch, talker: string): string {
  const { fix } = epoch;
  if (fix === null) return `${talker}GGA,,,,,,0,,,,M,,M,,`;
  const start = fixFields(epoch, fix, talker, quality(fix));
  return `${talker}GGA,${start},${fixed(fix.altitudeM, 3)},M,${SEPARATION},M,${corrections(fix)}`;
}

export function gns(epoch: Epoch, talker: string): string {
  const { fix } = epoch;
  const modes = mode(fix).repeat(talker === 'GN' ? epoch.tuning.systems.length : 1);
  if (fix === null) return `${talker}GNS,,,,,,${modes},,,,,,,V`;
  const start = fixFields(epoch, fix, talker, modes);
  return `${talker}GNS,${start},${fixed(fix.altitudeM, 3)},${SEPARATION},${corrections(fix)},S`;
}

export function gll(epoch: Epoch, talker: string): string {
  return `${talker}GLL,${position(epoch)},${timeOfDay(epoch.time)},${epoch.fix ? 'A' : 'V'}`;
}

export function rmc(epoch: Epoch): string {
  const { fix, truth, time, tuning } = epoch;
  const status = (letter: string): string => (tuning.isOld ? '' : `,${letter}`);
  const [day, month, year] = dateParts(time);
  const date = day + month + year.slice(2);
  if (fix === null)
    return `GPRMC,${timeOfDay(time)},V,,,,,,,${tuning.geneqRmc ? ',' : ''}${date},,,N${status('V')}`;
  const motion = `${fixed(truth.speedMps / MPS_PER_KNOT, 2)},${bearing(truth.courseDeg)}`;
  return `GPRMC,${timeOfDay(time)},A,${position(epoch)},${motion},${date},${variation(epoch)},${mode(fix)}${status('S')}`;
}

export function vtg({ fix, truth: { courseDeg, speedMps }, tuning }: Epoch): string {
  if (fix === null) return 'GPVTG,,T,,M,,N,,K,N';
  const courses = `${bearing(courseDeg)},T,${bearing(courseDeg - tuning.variationDeg)},M`;
  return `GPVTG,${courses},${fixed(speedMps / MPS_PER_KNOT, 2)},N,${fixed(speedMps * 3.6, 2)},K,${mode(fix)}`;
}

export function zda({ time }: Epoch): string {
  return `GPZDA,${timeOfDay(time)},${dateParts(time).join(',')},00,00`;
}

/** Standard deviations of latitude, longitude and altitude. */
function deviations({ dilution, rangeDeviationM }: Fix, decimals: number): string {
  const { northNorth, eastEast, upUp } = dilution;
  return [northNorth, eastEast, upUp]
    .map((part) => fixed(rangeDeviationM * Math.sqrt(part), decimals))
    .join(',');
}

export function gst({ fix, time }: Epoch): string {
  if (fix === null) return `GPGST,${timeOfDay(time)},,,,,,,`;
  const { northNorth, northEast, eastEast } = fix.dilution;
  const spread = Math.hypot((northNorth - eastEast) / 2, northEast);
  const axis = (sign: number): string =>
    fixed(fix.rangeDeviationM * Math.sqrt((northNorth + eastEast) / 2 + sign * spread), 3);
  const majorAxisDeg = (Math.atan2(2 * northEast, northNorth - eastEast) / 2 / RAD_PER_DEG + 180) % 180;
  const ellipse = `${axis(1)},${axis(-1)},${fixed(majorAxisDeg, 1)}`;
  return `GPGST,${timeOfDay(time)},${fixed(fix.rangeDeviationM, 3)},${ellipse},${deviations(fix, 3)}`;
}

export function gbs({ fix, time, tuning }: Epoch): string {
  if (fix === null) return `PSAT,GBS,${timeOfDay(time)},,,,,,,,2,1,1`;
  const horizontalM = fix.rangeDeviationM * fix.dilution.hdop;
  // The chance that a circular normal error lies outside the protection radius.
  const probability = Math.exp(-((tuning.protectionRadiusM / horizontalM) ** 2));
  const flag = probability > 0.05 ? 1 : 0;
  return `PSAT,GBS,${timeOfDay(time)},${deviations(fix, 1)},,${fixed(probability, 5)},,,${flag},1,1`;
}

/** Position is in decimal degrees, as real receivers send it. The antenna vector and map grid stay empty. */
export function fvi({ fix, truth, attitude, sky, time }: Epoch): string {
  const start = `PSAT,FVI,${timeOfDay(time)}`;
  if (fix === null) return `${start}${','.repeat(25)}0,0,,`;
  const courseRad = truth.courseDeg * RAD_PER_DEG;
  const deviation = fixed(attitude && ATTITUDE_DEVIATION_DEG, 3);
  const speeds = [
    truth.speedMps * Math.sin(courseRad),
    truth.speedMps * Math.cos(courseRad),
    truth.climbMps,
    truth.speedMps,
  ];
  return [
    `${start},${fixed(truth.latitudeDeg, 9)},${fixed(truth.longitudeDeg, 9)}`,
    `${fixed(fix.altitudeM + GEOID_SEPARATION_M, 4)},${deviations(fix, 3)}`,
    `${bearing(attitude?.headingDeg)},${deviation}`,
    `${fixed(attitude?.pitchDeg, 3)},${deviation},${fixed(attitude?.rollDeg, 3)},${deviation}`,
    ...speeds.map((speedMps) => fixed(speedMps, 3)),
    ',,,,,',
    `${sky.used.length},${attitude ? sky.used.length : 0},${quality(fix)},${attitude ? 1 : 0}`,
    `,${fix.correctionAgeS ?? ''}`,
  ].join(',');
}

import { fixed, padded, timeOfDay } from './fields.js';
import type { Epoch } from './instrument.js';
import type { Satellite, System } from './sky.js';

const SYSTEM_IDS: Record<System, number> = { GPS: 1, SBAS: 1, GLONASS: 2, Galileo: 3, BeiDou: 5 };
const SLOTS = 12;
const SATELLITES_PER_GSV = 4;

function nmeaNumber({ system, number }: Satellite, { tuning }: Epoch): string {
  const offset = { GPS: 0, SBAS: -87, GLONASS: 64, Galileo: 0, BeiDou: tuning.beidouOffset }[system];
  return padded(number + offset, 2);
}

const usedOf = ({ sky }: Epoch, wanted: System): Satellite[] =>
  sky.used.filter(({ system }) => system === wanted);

const inSlots = (fields: string[]): string =>
  fields.join(',') + ','.repeat(SLOTS - Math.max(1, fields.length));

export function gsa(epoch: Epoch, talker: string, system: System): string {
  const { fix } = epoch;
  const modes = fix === null ? 'A,1' : fix.is3d ? 'A,3' : 'M,2';
  const numbers = inSlots(usedOf(epoch, system).map((satellite) => nmeaNumber(satellite, epoch)));
  const dops = [fix?.dilution.pdop, fix?.dilution.hdop, fix?.dilution.vdop].map((dop) => fixed(dop, 1));
  const systemField = epoch.tuning.isOld ? '' : `,${SYSTEM_IDS[system]}`;
  return `${talker}GSA,${modes},${numbers},${dops.join(',')}${systemField}`;
}

export function gsv(epoch: Epoch, talker: string, systems: readonly System[]): string[] {
  const groups = epoch.sky.tracked
    .filter(({ system }) => systems.includes(system))
    .map((satellite) => {
      const elevation = padded(Math.round(satellite.elevationDeg), 2);
      const azimuth = padded(Math.round(satellite.azimuthDeg) % 360, 3);
      return `,${nmeaNumber(satellite, epoch)},${elevation},${azimuth},${Math.round(satellite.snrDbHz)}`;
    });
  const total = Math.max(1, Math.ceil(groups.length / SATELLITES_PER_GSV));
  return Array.from({ length: total }, (_, index) => {
    const part = groups.slice(index * SATELLITES_PER_GSV, (index + 1) * SATELLITES_PER_GSV);
    return `${talker}GSV,${total},${index + 1},${padded(groups.length, 2)}${part.join('')}${epoch.tuning.isOld ? '' : ',1'}`;
  });
}

export function grs(epoch: Epoch): string {
  const residuals = usedOf(epoch, 'GPS').map(({ residualM }) => fixed(residualM, 1));
  return `GPGRS,${timeOfDay(epoch.time)},1,${inSlots(residuals)},1,1`;
}

export function rre(epoch: Epoch): string {
  const { fix } = epoch;
  const pairs = usedOf(epoch, 'GPS').map(
    (satellite) => `${nmeaNumber(satellite, epoch)},${fixed(satellite.residualM, 1)},`,
  );
  const errors = fix
    ? [fix.dilution.hdop, fix.dilution.vdop].map((dop) => fixed(dop * fix.rangeDeviationM, 1))
    : ['', ''];
  return `GPRRE,${pairs.length},${pairs.join('')}${errors.join(',')}`;
}

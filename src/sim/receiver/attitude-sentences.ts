import { bearing, fixed, padded, timeOfDay, variation } from './fields.js';
import { ATTITUDE_DEVIATION_DEG, type Epoch } from './instrument.js';

const trueHeading = ({ attitude, tuning }: Epoch): string =>
  bearing(attitude?.headingDeg, tuning.headingDigits);

const magneticHeading = ({ attitude, tuning }: Epoch): string =>
  attitude ? bearing(attitude.headingDeg - tuning.variationDeg, tuning.headingDigits) : '';

const heave = ({ fix, truth }: Epoch): string => fixed(fix && truth.heaveM, 2);

export function hdt(epoch: Epoch): string {
  return `${epoch.tuning.headingTalker}HDT,${trueHeading(epoch)},T`;
}

export function ths(epoch: Epoch): string {
  return `${epoch.tuning.headingTalker}THS,${trueHeading(epoch)},${epoch.attitude ? 'A' : 'V'}`;
}

export function hdg(epoch: Epoch): string {
  const fields = epoch.attitude ? `${magneticHeading(epoch)},0.00,E,${variation(epoch)}` : ',,,,';
  return `${epoch.tuning.headingTalker}HDG,${fields}`;
}

export function hdm(epoch: Epoch): string {
  return `${epoch.tuning.headingTalker === 'HE' ? 'HC' : 'GP'}HDM,${magneticHeading(epoch)},M`;
}

export function rot({ attitude, truth, tuning }: Epoch): string {
  return `${tuning.headingTalker}ROT,${attitude ? `${fixed(truth.turnDegPerS * 60, 1)},A` : ',V'}`;
}

export function hev(epoch: Epoch): string {
  return `GPHEV,${heave(epoch)}`;
}

export function hpr(epoch: Epoch): string {
  const { attitude, time } = epoch;
  const tilt = `${fixed(attitude?.pitchDeg, 2)},${fixed(attitude?.rollDeg, 2)}`;
  return `PSAT,HPR,${timeOfDay(time)},${trueHeading(epoch)},${tilt},${attitude ? (attitude.isFromGyro ? 'G' : 'N') : ''}`;
}

/** The tilt sensors need no satellites, and take no bias. */
export function intlt({ truth }: Epoch): string {
  return `PSAT,INTLT,${fixed(truth.pitchDeg, 2)},${fixed(truth.rollDeg, 2)}`;
}

export function pashr(epoch: Epoch): string {
  const { attitude, fix, time } = epoch;
  const motion = `${fixed(attitude?.rollDeg, 2)},${fixed(attitude?.pitchDeg, 2)},${heave(epoch)}`;
  const deviations = `${fixed(attitude && ATTITUDE_DEVIATION_DEG, 3)},`.repeat(3);
  return `PASHR,${timeOfDay(time)},${trueHeading(epoch)},T,${motion},${deviations}${fix ? 1 : 0}`;
}

/** A whole line, with zero accelerations. The format cannot say "unknown", so then there is none. */
export function tss1({ attitude, truth }: Epoch): string | null {
  if (attitude === null) return null;
  const hundredths = (value: number): string =>
    (value < 0 ? '-' : ' ') + padded(Math.round(Math.abs(value) * 100), 4);
  return `:000000 ${hundredths(truth.heaveM)}F${hundredths(attitude.rollDeg)} ${hundredths(attitude.pitchDeg)}`;
}

import { RAD_PER_DEG } from '../../support/units.js';
import { ATTITUDE_DEVIATION_DEG, type Epoch, type Fix, GEOID_SEPARATION_M } from './instrument.js';
import type { OutputBuffer } from './output-buffer.js';
import type { Satellite } from './sky.js';

// The data of the `$BIN` blocks, field by field as the manual lists them. Without a fix, values are zero.

const FIRST_SBAS_PRN = 120;
const BIN99_CHANNELS = 12;
const CHANNEL_BYTES = 24;
/** The status bits that a real receiver shows for a satellite that it tracks. */
const CHANNEL_LOCKED = 0x5f;
/** Heading and pitch from the antennas (1) and roll from the tilt sensor (2), or the other way about. */
const ATTITUDE_STATUS = { antennasGivePitch: 0x211, antennasGiveRoll: 0x121 };

function navigationMode(fix: Fix | null): number {
  if (fix?.rtk) return fix.rtk === 'float' ? 5 : 6;
  return fix === null ? 0 : (fix.is3d ? 2 : 1) + (fix.station === null ? 0 : 2);
}

function writePosition({ fix, truth }: Epoch, out: OutputBuffer): void {
  out.f64(fix ? truth.latitudeDeg : 0).f64(fix ? truth.longitudeDeg : 0);
  out.f32(fix ? fix.altitudeM + GEOID_SEPARATION_M : 0);
}

export function bin1(epoch: Epoch, out: OutputBuffer): void {
  const { fix, truth, sky, time } = epoch;
  const ageS = fix?.correctionAgeS ?? 0;
  const speedMps = fix ? truth.speedMps : 0;
  const courseRad = truth.courseDeg * RAD_PER_DEG;
  out.u8(ageS).u8(sky.used.length).u16(time.gpsWeek).f64(time.secondsOfWeek);
  writePosition(epoch, out);
  out.f32(speedMps * Math.cos(courseRad)).f32(speedMps * Math.sin(courseRad));
  out.f32(fix ? truth.climbMps : 0).f32(fix?.rangeDeviationM ?? 0);
  out.u16(navigationMode(fix)).u16(ageS);
}

export function bin2({ fix, sky, time }: Epoch, out: OutputBuffer): void {
  const gpsMask = (satellites: readonly Satellite[]): number =>
    satellites.reduce(
      (mask, { system, number }) => (system === 'GPS' ? mask | (1 << (number - 1)) : mask),
      0,
    );
  const sbasMask = sky.tracked
    .filter(({ system }) => system === 'SBAS')
    .reduce(
      (mask, { number }, index) => mask | (1 << index) | ((number - FIRST_SBAS_PRN) << (5 + 5 * index)),
      0,
    );
  out.u32(gpsMask(sky.tracked)).u32(gpsMask(sky.used)).u16(time.leapSeconds);
  for (const dop of [fix?.dilution.hdop, fix?.dilution.vdop]) out.u16(Math.round((dop ?? 0) * 10));
  out.u16(sbasMask);
}

export function bin3(epoch: Epoch, out: OutputBuffer): void {
  const { fix, truth, attitude, sky, time, tuning } = epoch;
  const writeFloats = (count: number, values: number[] | null): void => {
    for (let index = 0; index < count; index++) out.f32(values?.[index] ?? 0);
  };
  out.f64(time.secondsOfWeek).u16(time.gpsWeek).u16(sky.tracked.length).u16(sky.used.length);
  out.u8(navigationMode(fix)).u8(0);
  writePosition(epoch, out);
  writeFloats(3, fix && [truth.speedMps, truth.climbMps, truth.courseDeg]);
  writeFloats(3, attitude && [attitude.headingDeg, attitude.pitchDeg, attitude.rollDeg]);
  out.u16(fix?.correctionAgeS ?? 0);
  out.u16(attitude ? ATTITUDE_STATUS[tuning.antennasGiveRoll ? 'antennasGiveRoll' : 'antennasGivePitch'] : 0);
  writeFloats(2, attitude && [ATTITUDE_DEVIATION_DEG, ATTITUDE_DEVIATION_DEG]);
  writeFloats(11, fix && accuracyOf(fix));
}

function accuracyOf({ dilution, rangeDeviationM }: Fix): number[] {
  const { hdop, vdop, tdop, northNorth, northEast, northUp, eastEast, eastUp, upUp } = dilution;
  const covariances = [northNorth, northEast, northUp, eastEast, eastUp, upUp].map(
    (part) => part * rangeDeviationM ** 2,
  );
  return [hdop * rangeDeviationM, vdop * rangeDeviationM, hdop, vdop, tdop, ...covariances];
}

export function bin99({ fix, sky, time }: Epoch, out: OutputBuffer): void {
  // Real receivers flag corrections in bit 3, not in the manual's bit 7.
  const mode = fix === null ? 1 : (fix.is3d ? 3 : 2) | (fix.station === null ? 0 : 8);
  out.u8(mode).u8(time.leapSeconds).u16(time.gpsWeek).f64(time.secondsOfWeek);
  const satellites = sky.tracked.filter(({ system }) => system === 'GPS' || system === 'SBAS');
  for (let channel = 0; channel < BIN99_CHANNELS; channel++) {
    const end = out.length + CHANNEL_BYTES;
    const satellite = satellites[channel];
    out.u8(channel);
    if (satellite) writeChannel(satellite, out);
    while (out.length < end) out.u8(0);
  }
  out.u16(0).u16(0);
}

function writeChannel(
  { number, elevationDeg, azimuthDeg, snrDbHz, residualM }: Satellite,
  out: OutputBuffer,
): void {
  const [lastSubframe, valid, healthy] = [5, 2, 0];
  const codeLock = Math.round((10 ** ((snrDbHz - 30) / 10) * 80_000) / 4096);
  out.u8(number).u8(CHANNEL_LOCKED).u8(lastSubframe).u8(valid).u8(healthy).u8(valid).u8(healthy);
  out.u8(Math.round(elevationDeg)).u8(Math.round(azimuthDeg / 2) % 180);
  out.u16(0).u16(codeLock).u16(0);
  out.u16(Math.round(residualM * 10));
}

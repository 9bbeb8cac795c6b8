import type { Bridge } from '../bridge/bridge.js';
import { MPS_PER_KNOT, MS_PER_DAY, RAD_PER_DEG } from '../support/units.js';
import { isRival } from '../translate/other-source.js';
import type { BridgeSettings, DeviceStatus, NavigationStatus, SatelliteStatus } from './api.js';

function inUnits(value: number | null, unit: number): number | null {
  return value === null ? null : Math.round((100 * value) / unit) / 100;
}

function bearingDeg(bearingRad: number | null): number | null {
  const degrees = inUnits(bearingRad, RAD_PER_DEG);
  return degrees === 360 ? 0 : degrees;
}

/** As it goes on the bus, with the configured signs, altitude and reference point. */
export function readNavigation({ publisher: { context } }: Bridge, nowMs: number): NavigationStatus {
  const { nav, settings } = context;
  const position = context.position(nowMs);
  const velocity = context.velocity(nowMs);
  const [dateDays, seconds] = [context.dateDays(nowMs), nav.utcSeconds.at(nowMs)];
  const hasHadFix = nav.fixKind.epoch !== null;
  return {
    latitudeDeg: position?.latitudeDeg ?? null,
    longitudeDeg: position?.longitudeDeg ?? null,
    altitudeM: inUnits(context.altitudeM(nowMs), 1),
    altitudeAbove: settings.altitude,
    utc:
      dateDays === null || seconds === null
        ? null
        : new Date(dateDays * MS_PER_DAY + seconds * 1000).toISOString(),
    fix: position === null ? null : nav.fixKind.at(nowMs),
    fixAgeSeconds: hasHadFix
      ? inUnits(nowMs - (position === null ? nav.fixKind : nav.position).arrivedMs, 1000)
      : null,
    correctionAgeSeconds: nav.correctionAgeSeconds.at(nowMs),
    satellitesUsed: nav.allSatellitesUsed(nowMs),
    hdop: nav.hdop.at(nowMs),
    headingDeg: bearingDeg(nav.headingRad.at(nowMs)),
    magneticHeadingDeg: bearingDeg(context.magneticHeading(nowMs)?.headingRad ?? null),
    headingReference: settings.headingReference ?? 'true',
    courseDeg: velocity?.isCourseMagnetic === false ? bearingDeg(velocity.courseRad) : null,
    speedKnots: inUnits(velocity?.speedMps ?? null, MPS_PER_KNOT),
    rateOfTurnDegPerMinute: inUnits(nav.rateOfTurnRadPerSecond.at(nowMs), RAD_PER_DEG / 60),
    pitchDeg: inUnits(nav.pitchRad.at(nowMs), context.isInverted('invertPitch') ? -RAD_PER_DEG : RAD_PER_DEG),
    rollDeg: inUnits(nav.rollRad.at(nowMs), context.isInverted('invertRoll') ? -RAD_PER_DEG : RAD_PER_DEG),
  };
}

export function readSatellites({ navigator }: Bridge, nowMs: number): SatelliteStatus[] {
  return (navigator.state.sky.at(nowMs)?.satellites(nowMs) ?? []).map((satellite) => ({
    system: satellite.system,
    prn: satellite.prn,
    elevationDeg: inUnits(satellite.elevationRad, RAD_PER_DEG),
    azimuthDeg: inUnits(satellite.azimuthRad, RAD_PER_DEG),
    snrDb: inUnits(satellite.snrDb, 1),
    used: satellite.isUsed,
  }));
}

export function readSettings({ node, session, publisher: { context } }: Bridge): BridgeSettings {
  return {
    instance: node.name.deviceInstance,
    invertPitch: context.isInverted('invertPitch'),
    invertRoll: context.isInverted('invertRoll'),
    invertHeave: context.isInverted('invertHeave'),
    receiverBaud: session.status().baudRaise?.wantedBaud ?? null,
  };
}

export function readDevices({ devices, node }: Bridge, nowMs: number): DeviceStatus[] {
  return devices.devices(nowMs).map((device) => ({
    address: device.address,
    model: device.product?.modelId ?? null,
    manufacturerCode: device.name?.manufacturerCode ?? null,
    instance: device.name?.deviceInstance ?? null,
    rival: isRival(device, node.name),
  }));
}

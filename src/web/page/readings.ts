import type { AntennaStatus, NavigationStatus, Status } from '../api.js';
import { bearing, figure, NO_VALUE, row, show, showList, showRows } from './dom.js';

const FIX_NAMES: Record<string, string> = {
  autonomous: 'GNSS',
  differential: 'Differential',
  precise: 'Precise',
  rtkFixed: 'RTK fixed',
  rtkFloat: 'RTK float',
  deadReckoning: 'Dead reckoning',
  manual: 'Manual',
  simulated: 'Simulated',
};

function coordinate(degrees: number | null, hemispheres: string): string {
  if (degrees === null) return NO_VALUE;
  const parts = Math.round(Math.abs(degrees) * 600_000);
  const minutes = ((parts % 600_000) / 10_000).toFixed(4).padStart(7, '0');
  return `${Math.floor(parts / 600_000)}° ${minutes}′ ${hemispheres[degrees < 0 ? 1 : 0]}`;
}

function antennaText(antenna: AntennaStatus | null): string {
  if (antenna === null || (antenna.forwardM === 0 && antenna.starboardM === 0)) return '';
  if (!antenna.applied) return "This is the antenna's own position, not that of the reference point.";
  const { forwardM, starboardM } = antenna;
  const along = `${Math.abs(forwardM)} m ${forwardM < 0 ? 'aft' : 'forward'}`;
  const across = `${Math.abs(starboardM)} m to ${starboardM < 0 ? 'port' : 'starboard'}`;
  return `For the reference point. The antenna is ${along} and ${across}.`;
}

function showNavigation(now: NavigationStatus): void {
  show('position', `${coordinate(now.latitudeDeg, 'NS')}\n${coordinate(now.longitudeDeg, 'EW')}`);
  showList('fix', {
    Fix: FIX_NAMES[now.fix ?? ''] ?? 'None',
    Age: figure(now.fixAgeSeconds, 1, ' s'),
    Corrections: figure(now.correctionAgeSeconds, 0, ' s old'),
    Satellites: figure(now.satellitesUsed, 0, ' used'),
    HDOP: figure(now.hdop, 1),
    [now.altitudeAbove === 'ellipsoid' ? 'Above ellipsoid' : 'Above sea level']: figure(
      now.altitudeM,
      1,
      ' m',
    ),
    Date: now.utc?.slice(0, 10) ?? NO_VALUE,
    UTC: now.utc?.slice(11, 19) ?? NO_VALUE,
  });
  showList('motion', {
    ...(now.headingReference === 'magnetic' && { 'Sent, magnetic': bearing(now.magneticHeadingDeg) }),
    'Course ▼': `${bearing(now.courseDeg)} at ${figure(now.speedKnots, 1, ' kn')}`,
    Turn: figure(now.rateOfTurnDegPerMinute, 0, '°/min'),
    'Pitch, roll': `${figure(now.pitchDeg, 1, '°')}, ${figure(now.rollDeg, 1, '°')}`,
  });
}

export function showReadings(status: Status): void {
  const { model, serialNumber, baud } = status.receiver;
  show('identity', [model, serialNumber, baud && `${baud} baud`].filter(Boolean).join(' · '));
  show('antenna', antennaText(status.antenna));
  showNavigation(status.navigation);
  const devices = status.devices.map(({ address, model: name, instance, rival }) =>
    row(
      rival ? 'problem' : '',
      `Address ${address}`,
      `${name ?? 'Unnamed'}${rival ? ': a rival source' : ''}`,
      `instance ${instance ?? NO_VALUE}`,
    ),
  );
  showRows('devices', devices, 'None heard yet.');
}

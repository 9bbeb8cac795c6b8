import { signedDegrees } from '../../nav/angles.js';
import { RAD_PER_DEG } from '../../support/units.js';
import type { NavigationStatus, Status } from '../api.js';
import { bearing, show, svg } from './dom.js';

const METRES_PER_DEG = 111_195;

export function polar(degrees: number, radius: number): { x: number; y: number } {
  return { x: radius * Math.sin(degrees * RAD_PER_DEG), y: -radius * Math.cos(degrees * RAD_PER_DEG) };
}

export function cardinals(radius: number): SVGElement[] {
  return [...'NESW'].map((letter, index) => svg('text', polar(90 * index, radius), letter));
}

function pointer(degrees: number | null, shape: string, style: string): SVGElement[] {
  return degrees === null ? [] : [svg('path', { d: shape, class: style, transform: `rotate(${degrees})` })];
}

export function drawCompass({ headingDeg, courseDeg }: NavigationStatus): void {
  const ticks = Array.from({ length: 36 }, (_, index) =>
    pointer(index * 10, `M0-92v${index % 3 ? 4 : 9}`, 'tick'),
  );
  show(
    'compass',
    svg('circle', { r: 92, class: 'grid' }),
    ...ticks.flat(),
    ...cardinals(73),
    ...pointer(headingDeg, 'M0-91l11 36-11-7-11 7z', 'solid'),
    ...pointer(courseDeg, 'M0-93l7-14h-14z', 'course'),
    svg('text', { class: 'figure' }, bearing(headingDeg)),
    svg('text', { y: 24 }, 'true heading'),
  );
}

/** North is up. */
export function drawTrack({ track, navigation: { latitudeDeg, longitudeDeg } }: Status): void {
  const hasFix = latitudeDeg !== null && longitudeDeg !== null;
  const places = hasFix ? [...track, [latitudeDeg, longitudeDeg] as const] : track;
  const [latitude, longitude] = places[places.length - 1] ?? [0, 0];
  const metres = places.map(([north, east]) => ({
    x: signedDegrees(east - longitude) * METRES_PER_DEG * Math.cos(latitude * RAD_PER_DEG),
    y: (latitude - north) * METRES_PER_DEG,
  }));
  const furthestM = Math.max(10, ...metres.map(({ x, y }) => Math.hypot(x, y)));
  const decadeM = 10 ** Math.floor(Math.log10(furthestM));
  const rangeM = decadeM * ([1, 2, 5].find((step) => step * decadeM >= furthestM) ?? 10);
  show(
    'track',
    ...[92, 46].map((r) => svg('circle', { r, class: 'grid' })),
    ...cardinals(104),
    svg('text', { x: 84, y: 84 }, `${rangeM} m`),
    svg('polyline', {
      class: 'path',
      points: metres.map(({ x, y }) => `${(92 * x) / rangeM},${(92 * y) / rangeM}`).join(' '),
    }),
    svg('circle', { r: 4, class: hasFix ? 'course' : 'hollow' }),
  );
}

import type { SatelliteStatus } from '../api.js';
import { byId, show, svg } from './dom.js';
import { cardinals, polar } from './plots.js';
import { spreadApart } from './spread-apart.js';

const HORIZON = 92;
const MARKER_RADIUS = 8.6;
const BARS_IN_A_ROW = 14;
const BAR_PITCH = 23;
const ROW_HEIGHT = 56;
const STRONGEST_DB = 55;
const TALLEST_BAR = 30;

const LETTERS: Record<string, string> = {
  gps: 'G',
  sbas: 'S',
  glonass: 'R',
  galileo: 'E',
  beidou: 'C',
  qzss: 'J',
  navic: 'I',
};

const labelOf = ({ system, prn }: SatelliteStatus): string => `${LETTERS[system] ?? ''}${prn % 100}`;
const styleOf = ({ used }: SatelliteStatus): string => (used ? 'solid' : 'hollow');

function drawPlot(satellites: readonly SatelliteStatus[]): void {
  const placed = satellites.flatMap((satellite) => {
    const { elevationDeg, azimuthDeg } = satellite;
    if (elevationDeg === null || azimuthDeg === null) return [];
    return [{ satellite, ...polar(azimuthDeg, HORIZON * (1 - Math.max(0, elevationDeg) / 90)) }];
  });
  const markers = spreadApart(placed, 2 * MARKER_RADIUS, HORIZON).flatMap(({ x, y }, index) => {
    const { satellite } = placed[index]!;
    return [
      svg('circle', { cx: x, cy: y, r: MARKER_RADIUS, class: styleOf(satellite) }),
      svg('text', { x, y, class: 'tag' }, labelOf(satellite)),
    ];
  });
  const rings = [1, 2, 3].map((third) => svg('circle', { r: (HORIZON * third) / 3, class: 'grid' }));
  show('sky', ...rings, ...cardinals(106), ...markers);
}

function drawBars(satellites: readonly SatelliteStatus[]): void {
  const sorted = [...satellites].sort((a, b) =>
    labelOf(a).localeCompare(labelOf(b), 'en', { numeric: true }),
  );
  const bars = sorted.flatMap((satellite, index) => {
    const x = BAR_PITCH * ((index % BARS_IN_A_ROW) + 0.5);
    const base = ROW_HEIGHT * (Math.floor(index / BARS_IN_A_ROW) + 1) - 14;
    const db = Math.max(0, satellite.snrDb ?? 0);
    const height = TALLEST_BAR * Math.min(1, db / STRONGEST_DB);
    return [
      svg('rect', { x: x - 8, y: base - height, width: 16, height, class: styleOf(satellite) }),
      svg('text', { x, y: base - height - 6 }, db === 0 ? '–' : db.toFixed(0)),
      svg('text', { x, y: base + 7, class: 'label' }, labelOf(satellite)),
    ];
  });
  const rowCount = Math.max(1, Math.ceil(sorted.length / BARS_IN_A_ROW));
  byId('signals').setAttribute('viewBox', `0 0 ${BAR_PITCH * BARS_IN_A_ROW} ${ROW_HEIGHT * rowCount}`);
  show('signals', ...bars);
}

export function drawSky(satellites: readonly SatelliteStatus[]): void {
  drawPlot(satellites);
  drawBars(satellites);
}

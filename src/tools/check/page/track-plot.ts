import { EARTH_RADIUS_M } from '../../../health/sources/geometry.js';
import { signedDegrees } from '../../../nav/angles.js';
import { RAD_PER_DEG } from '../../../support/units.js';
import { type Markup, markup } from '../markup.js';
import { badge, BADGE_RADIUS, figure, line, type Mark, type Pen, px, roundStep, WIDTH } from './drawing.js';
import type { Fix, SourceHistory } from './history.js';
import type { Point } from './series.js';

const HEIGHT = 400;
const MARGIN = 48;
const SMALLEST_SPAN_M = 20;
const METRES_PER_DEGREE = EARTH_RADIUS_M * RAD_PER_DEG;
const MOST_BADGES_IN_A_ROW = 8;

function placeText({ latitudeDeg, longitudeDeg }: Fix): string {
  const part = (degrees: number, signs: string): string =>
    `${Math.abs(degrees).toFixed(5)}° ${signs[Number(degrees < 0)]}`;
  return `${part(latitudeDeg, 'NS')} ${part(longitudeDeg, 'EW')}`;
}

/** Fits the fixes into the plot, north up and with one scale for both directions. */
function projectionOf(fixes: readonly Fix[]): { toPixel: (fix: Fix) => Point; pixelsPerM: number } {
  const range = (values: number[]): { middle: number; span: number } => {
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return { middle: (least + most) / 2, span: most - least };
  };
  const eastOf = ({ longitudeDeg }: Fix): number => signedDegrees(longitudeDeg - fixes[0]!.longitudeDeg);
  const north = range(fixes.map(({ latitudeDeg }) => latitudeDeg));
  const east = range(fixes.map(eastOf));
  const eastM = METRES_PER_DEGREE * Math.abs(Math.cos(north.middle * RAD_PER_DEG));
  const pixelsPerM = Math.min(
    (WIDTH - 4 * MARGIN) / Math.max(SMALLEST_SPAN_M, east.span * eastM),
    (HEIGHT - 2 * MARGIN) / Math.max(SMALLEST_SPAN_M, north.span * METRES_PER_DEGREE),
  );
  const toPixel = (fix: Fix): Point => ({
    x: WIDTH / 2 + (eastOf(fix) - east.middle) * eastM * pixelsPerM,
    y: HEIGHT / 2 - (fix.latitudeDeg - north.middle) * METRES_PER_DEGREE * pixelsPerM,
  });
  return { toPixel, pixelsPerM };
}

/** Each source's positions, with the findings where the boat then was; nothing when there are none. */
export function trackPlot(
  sources: ReadonlyMap<number, SourceHistory>,
  penOf: (src: number) => Pen,
  marks: readonly Mark[],
): Markup | false {
  const tracks = [...sources]
    .map(([src, { track }]) => ({ src, fixes: [...new Set(track.buckets().flat())] }))
    .filter(({ fixes }) => fixes.length > 0)
    .sort((one, other) => one.src - other.src);
  const [first] = tracks;
  if (first === undefined) return false;
  const { toPixel, pixelsPerM } = projectionOf(tracks.flatMap(({ fixes }) => fixes));

  const lines = tracks.map(({ src, fixes }) => {
    const { x, y } = toPixel(fixes[0]!);
    return markup`${line(fixes.map(toPixel), penOf(src))}<circle cx="${px(x)}" cy="${px(y)}" r="4" fill="${penOf(src).colour}"/>`;
  });
  const taken: Point[] = [];
  const badges = marks.map((mark) => {
    const { fixes } = tracks.find(({ src }) => src === mark.src) ?? first;
    const spot = toPixel(
      fixes.reduce((best, fix) => (Math.abs(fix.x - mark.x) < Math.abs(best.x - mark.x) ? fix : best)),
    );
    const beside = Array.from({ length: MOST_BADGES_IN_A_ROW }, (_, index) => ({
      x: Math.min(WIDTH - BADGE_RADIUS, spot.x + (2 * BADGE_RADIUS + 2) * (index + 1)),
      y: spot.y - 2 * BADGE_RADIUS - 4,
    }));
    const at =
      beside.find(({ x, y }) =>
        taken.every((other) => Math.hypot(other.x - x, other.y - y) > 2 * BADGE_RADIUS),
      ) ?? beside[0]!;
    taken.push(at);
    const stem = markup`<path class="stem ${mark.severity}" d="M${px(spot.x)} ${px(spot.y)}L${px(at.x)} ${px(at.y)}"/>`;
    return { stem, badge: badge(mark, at) };
  });
  const barM = roundStep(60 / pixelsPerM);
  const bar = markup`<path class="bar" d="M16 ${HEIGHT - 20}v6h${px(barM * pixelsPerM)}v-6"/><text x="16" y="${HEIGHT - 26}">${
    barM >= 1000 ? `${barM / 1000} km` : `${barM} m`
  }</text>`;
  const border = markup`<rect class="grid" x="0.5" y="0.5" width="${WIDTH - 1}" height="${HEIGHT - 1}"/>`;
  return figure(
    'Track',
    HEIGHT,
    markup`${border}${bar}${lines}${badges.map(({ stem }) => stem)}${badges.map((part) => part.badge)}`,
    tracks.map(({ src }) => penOf(src)),
    `North is up, and a dot marks each start. Source ${first.src} starts at ${placeText(first.fixes[0]!)}.`,
  );
}

import { signedDegrees } from '../../../nav/angles.js';
import { type Markup, markup } from '../markup.js';
import { figure, line, type Pen, px, roundStep, ticks } from './drawing.js';
import type { Curve } from './series.js';
import { AXIS_HEIGHT, LEFT, RIGHT, type TimeAxis } from './time-axis.js';

const HEIGHT = 170;
const MOST_TICKS = 5;

export interface CurvePlot {
  readonly title: string;
  /** Follows each number on the scale. Degrees go round the circle; all else starts at 0. */
  readonly unit: '°' | ' kn' | ' %';
  readonly curves: readonly (readonly [Curve, Pen])[];
  /** A line is lifted over a longer time without values. */
  readonly longestStep: number;
  readonly note?: string;
}

const spanOf = (values: readonly number[]): number => Math.max(...values) - Math.min(...values);

/** Values over time; nothing when there are none. */
export function curvePlot(
  { title, unit, curves, longestStep, note }: CurvePlot,
  axis: TimeAxis,
): Markup | false {
  const drawn = curves
    .map(([curve, pen]) => ({ curve, pen, points: curve.points() }))
    .filter(({ points }) => points.length > 0);
  if (drawn.length === 0) return false;
  const isCircle = unit === '°';
  const values = drawn.flatMap(({ points }) => points.map(({ y }) => y));
  const isAboutNorth = isCircle && spanOf(values.map(signedDegrees)) < spanOf(values) - 20;
  const shown = (value: number): number => (isAboutNorth ? signedDegrees(value) : value);
  const [least, most] = [isCircle ? Math.min(...values.map(shown)) : 0, Math.max(...values.map(shown))];
  const step = isCircle && most - least > 180 ? 90 : roundStep(Math.max(most - least, 1) / MOST_TICKS);
  const low = step * Math.floor(least / step);
  const high = Math.max(low + step, step * Math.ceil(most / step));
  const bottom = axis.top + HEIGHT;
  const pixelOf = (value: number): number => bottom - (HEIGHT * (value - low)) / (high - low);

  const scale = ticks(low, high, step).map((tick) => {
    const label = tick < 0 ? Number((tick + 360).toFixed(3)) : tick;
    const y = px(pixelOf(tick));
    return markup`<path class="grid" d="M${LEFT} ${y}H${RIGHT}"/><text class="end" x="${LEFT - 8}" y="${px(y + 4)}">${label}${unit}</text>`;
  });
  const lines = drawn.map(({ curve, pen, points }) =>
    line(
      points.map(({ x, y }) => ({ x: axis.pixel(x), y: pixelOf(shown(y)) })),
      pen,
      (index) => {
        const [from, to] = [points[index - 1]!, points[index]!];
        const wraps = isCircle && Math.abs(shown(to.y) - shown(from.y)) > 270;
        return wraps || to.x - from.x > longestStep + 2 * curve.bucketWidth;
      },
    ),
  );
  const pens = drawn.map(({ pen }) => pen).filter(({ label }) => label !== '');
  return figure(title, bottom + AXIS_HEIGHT, axis.around(markup`${scale}${lines}`, bottom), pens, note);
}

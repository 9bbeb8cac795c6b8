import { type Markup, markup } from '../markup.js';
import { SHORTEST_HICCUP_MS, USUAL_INTERVALS_ALLOWED } from '../rules/gap.js';
import { figure, line, type Pen, px } from './drawing.js';
import type { Intervals, StreamHistory } from './history.js';
import { AXIS_HEIGHT, LEFT, RIGHT, type TimeAxis } from './time-axis.js';

const LANE_HEIGHT = 22;
const NARROWEST_GAP = 2;

const meanSeconds = ({ fromSeconds, toSeconds, count }: Intervals): number =>
  (toSeconds - fromSeconds) / count;

function lane({ pgn, intervals }: StreamHistory, pen: Pen, top: number, axis: TimeAxis): Markup {
  const buckets = intervals.buckets().filter((bucket) => meanSeconds(bucket) > 0);
  const usualSeconds = buckets.map(meanSeconds).sort((one, other) => one - other)[(buckets.length - 1) >> 1];
  const rate = usualSeconds === undefined ? '' : `, ${Number((1 / usualSeconds).toPrecision(2))} Hz`;
  const label = markup`<text class="end" x="${LEFT - 8}" y="${top + 16}">${pgn}${rate}</text>`;
  const bottom = top + LANE_HEIGHT;
  const ground = markup`<path class="grid" d="M${LEFT} ${bottom}H${RIGHT}"/>`;
  if (usualSeconds === undefined) return markup`${label}${ground}`;

  const points = buckets.flatMap((bucket) => {
    const y = bottom - (LANE_HEIGHT / 2) * Math.min(1.9, usualSeconds / meanSeconds(bucket));
    return [bucket.fromSeconds, bucket.toSeconds].map((seconds) => ({ x: axis.pixel(seconds), y }));
  });
  const gaps = buckets
    .filter(
      ({ longest }) =>
        longest.seconds > Math.max(SHORTEST_HICCUP_MS / 1000, USUAL_INTERVALS_ALLOWED * usualSeconds),
    )
    .map(({ longest: { endSeconds, seconds } }) => {
      const from = axis.pixel(endSeconds - seconds);
      return `M${px(from)} ${top + 1}h${px(Math.max(NARROWEST_GAP, axis.pixel(endSeconds) - from))}V${bottom}H${px(from)}z`;
    });
  const corners = points.filter(({ y }, index) => y !== points[index - 1]?.y || y !== points[index + 1]?.y);
  return markup`${label}${ground}${gaps.length > 0 && markup`<path class="gap" d="${gaps.join('')}"/>`}${line(corners, pen)}`;
}

/** A lane for each navigation PGN of each device; nothing when there are none. */
export function ratesPlot(
  streams: Iterable<StreamHistory>,
  penOf: (src: number) => Pen,
  axis: TimeAxis,
): Markup | false {
  const sorted = [...streams].sort((one, other) => one.src - other.src || one.pgn - other.pgn);
  if (sorted.length === 0) return false;
  const parts: Markup[] = [];
  let top = axis.top;
  for (const [index, stream] of sorted.entries()) {
    const pen = penOf(stream.src);
    if (sorted[index - 1]?.src !== stream.src) {
      parts.push(markup`<text class="source" x="0" y="${top + 18}">Source ${pen.label}</text>`);
      top += LANE_HEIGHT;
    }
    parts.push(lane(stream, pen, top, axis));
    top += LANE_HEIGHT;
  }
  const note = 'Each line is the rate of one PGN, with its usual rate at half height. Gaps are shaded red.';
  return figure('Rates and gaps', top + AXIS_HEIGHT, axis.around(markup`${parts}`, top), [], note);
}

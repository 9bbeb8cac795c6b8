import { type Markup, markup } from '../markup.js';
import { badge, BADGE_RADIUS, type Mark, px, roundStep, ticks, WIDTH } from './drawing.js';

export const LEFT = 150;
export const RIGHT = WIDTH - 24;
/** The room under a plot for its axis. */
export const AXIS_HEIGHT = 24;

const BADGE_PITCH = 2 * BADGE_RADIUS + 2;
const MOST_BADGE_ROWS = 5;
const MOST_TICKS = 8;
const CLOCK_STEPS_SECONDS = [15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];

function clockText(seconds: number): string {
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const parts = [
    hours > 0 && `${hours} h`,
    minutes > 0 && `${minutes} min`,
    seconds % 60 > 0 && `${seconds % 60} s`,
  ];
  return parts.filter(Boolean).join(' ') || '0 s';
}

/** The axis that all plots over time share, with the findings above it. */
export class TimeAxis {
  /** Where a plot begins, below the findings. */
  readonly top: number;
  private readonly placed: { readonly mark: Mark; readonly x: number; readonly y: number }[];

  /** `unit` is what the axis counts: `s`, or the positions of a log without times. */
  constructor(
    private readonly end: number,
    private readonly unit: string,
    marks: readonly Mark[],
  ) {
    const rowEnds: number[] = [];
    this.placed = marks
      .toSorted((one, other) => one.x - other.x)
      .map((mark) => {
        const x = this.pixel(mark.x);
        let row = rowEnds.findIndex((rowEnd) => x - rowEnd >= BADGE_PITCH);
        if (row < 0)
          row = rowEnds.length < MOST_BADGE_ROWS ? rowEnds.length : rowEnds.indexOf(Math.min(...rowEnds));
        rowEnds[row] = x;
        return { mark, x, y: (row + 0.5) * BADGE_PITCH };
      });
    this.top = rowEnds.length * BADGE_PITCH + 10;
  }

  pixel(x: number): number {
    return LEFT + (RIGHT - LEFT) * Math.min(1, x / this.end);
  }

  /** Puts the grid behind a plot that ends at `bottom`, and the findings in front of it. */
  around(plot: Markup, bottom: number): Markup {
    const grid = ticks(0, this.end, this.step()).map((tick) => {
      const x = px(this.pixel(tick));
      const label = this.unit === 's' ? clockText(tick) : `${this.unit} ${tick}`;
      return markup`<path class="grid" d="M${x} ${this.top}V${bottom}"/><text class="middle" x="${x}" y="${bottom + 16}">${label}</text>`;
    });
    const stems = this.placed.map(
      ({ mark, x, y }) => markup`<path class="stem ${mark.severity}" d="M${px(x)} ${y}V${bottom}"/>`,
    );
    return markup`${grid}${plot}${stems}${this.placed.map((at) => badge(at.mark, at))}`;
  }

  private step(): number {
    const least = this.end / MOST_TICKS;
    if (this.unit !== 's') return roundStep(Math.max(1, least));
    if (least <= 10) return roundStep(least);
    return CLOCK_STEPS_SECONDS.find((step) => step >= least) ?? 86_400 * Math.ceil(least / 86_400);
  }
}

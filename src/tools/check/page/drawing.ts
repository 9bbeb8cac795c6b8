// What all plots share.
import type { Severity } from '../finding.js';
import { type Markup, markup } from '../markup.js';
import type { Point } from './series.js';

export const WIDTH = 960;
export const BADGE_RADIUS = 9;

/** One occurrence of a finding, on the log's axis. */
export interface Mark {
  /** The finding's number on the page. */
  readonly number: number;
  readonly severity: Severity;
  readonly summary: string;
  readonly src: number | null;
  readonly x: number;
}

/** How one source looks in every plot. */
export interface Pen {
  readonly label: string;
  readonly colour: string;
  readonly isDashed?: boolean;
}

export const px = (value: number): number => Math.round(value * 10) / 10;

/** The least of 1, 2, 5, 10, 20 and so on that reaches `least`. */
export function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * [1, 2, 5, 10].find((factor) => decade * factor >= least * (1 - 1e-9))!;
}

/** The multiples of `step` from `from` to `to`. */
export function ticks(from: number, to: number, step: number): number[] {
  const first = Math.ceil(from / step - 1e-9);
  const count = Math.floor(to / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

/** A line through points in pixels, lifted before each point that `isBreak` names. A lone point shows as a dot. */
export function line(
  points: readonly Point[],
  pen: Pen,
  isBreak: (index: number) => boolean = () => false,
): Markup {
  const steps = points.map(({ x, y }, index) =>
    index === 0 || isBreak(index) ? `M${px(x)} ${px(y)}h0` : `L${px(x)} ${px(y)}`,
  );
  return markup`<path class="${pen.isDashed ? 'curve dashed' : 'curve'}" stroke="${pen.colour}" d="${steps.join('')}"/>`;
}

export function badge({ number, severity, summary }: Mark, { x, y }: Point): Markup {
  return markup`<a class="mark ${severity}" href="#finding-${number}"><title>${summary}</title><circle cx="${px(x)}" cy="${px(y)}" r="${BADGE_RADIUS}"/><text x="${px(x)}" y="${px(y + 4)}">${number}</text></a>`;
}

export function figure(
  title: string,
  height: number,
  content: Markup,
  pens: readonly Pen[],
  note = '',
): Markup {
  const keys = pens.map(
    ({ label, colour, isDashed }) =>
      markup`<li><i style="border-top:3px ${isDashed ? 'dashed' : 'solid'} ${colour}"></i>${label}</li>`,
  );
  return markup`<section class="plot"><h2>${title}</h2>${note !== '' && markup`<p class="note">${note}</p>`}
${keys.length > 0 && markup`<ul class="legend">${keys}</ul>`}
<div class="wide"><svg viewBox="0 0 ${WIDTH} ${Math.ceil(height)}" role="group" aria-label="${title}">${content}</svg></div></section>\n`;
}

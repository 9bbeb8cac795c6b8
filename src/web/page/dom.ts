// Everything on the page is built from nodes, so text from the bus or the receiver can never become markup.

import { bearingText, figureText } from '../../support/figures.js';

type Attributes = Record<string, string | number>;
type Child = Node | string;

export const NO_VALUE = '–';

export function byId<Kind extends Element = HTMLElement>(id: string): Kind {
  return document.querySelector(`#${id}`) as Kind;
}

function filled<Kind extends Element>(element: Kind, attributes: Attributes, children: Child[]): Kind {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes, ...children: Child[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** Leaves what has not changed alone, which keeps a selection and spares a screen reader. */
export function show(id: string, ...children: Child[]): void {
  const element = byId(id);
  const wanted = element.cloneNode() as Element;
  wanted.append(...children);
  if (!wanted.isEqualNode(element)) element.replaceChildren(...wanted.childNodes);
}

export function figure(value: number | null, decimals: number, unit: string = ''): string {
  return value === null ? NO_VALUE : `${figureText(value, decimals)}${unit}`;
}

export function bearing(degrees: number | null): string {
  return degrees === null ? NO_VALUE : bearingText(degrees);
}

export function row(style: string, ...cells: Child[]): HTMLElement {
  return html('tr', { class: style }, ...cells.map((cell) => html('td', {}, cell)));
}

export function showRows(id: string, rows: HTMLElement[], whenEmpty: string): void {
  show(id, ...(rows.length > 0 ? rows : [row('muted', whenEmpty)]));
}

export function showList(id: string, entries: Record<string, string>): void {
  show(
    id,
    ...Object.entries(entries).flatMap(([term, value]) => [html('dt', {}, term), html('dd', {}, value)]),
  );
}

// Numbers as people read them, on the web page and in a terminal.

/** Like `toFixed`, but never `-0.0`. */
export function figureText(value: number, decimals: number): string {
  return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
}

/** To a tenth of a degree, where 359.96° is north. A bearing beyond that is shown as wrong as it is. */
export function bearingText(degrees: number): string {
  const text = figureText(degrees, 1);
  return `${text === '360.0' ? '0.0' : text}°`;
}

/** Such as `2026-06-21 10:00:00`. */
export function utcText(utcMs: number): string {
  return new Date(utcMs).toISOString().replace('T', ' ').slice(0, 19);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

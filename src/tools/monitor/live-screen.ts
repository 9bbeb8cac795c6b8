import { emitKeypressEvents, type Key } from 'node:readline';
import type { Line } from './device-lines.js';

/** The alternate screen, without a cursor. Lines do not wrap, so the terminal cuts the long ones. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE = '\x1b[?7h\x1b[?25h\x1b[?1049l';
const STYLES = { heading: '\x1b[1m', plain: '', stale: '\x1b[2m', bar: '\x1b[7m' } as const;
const KEYS = '↑ ↓ PgUp PgDn scroll, q quits';

/** Shows lines that are redrawn in place, under a title and above a status line, and scrolls them. */
export class LiveScreen {
  private title = '';
  private lines: readonly Line[] = [];
  private status = '';
  private top = 0;

  constructor(private readonly onQuit: () => void) {
    process.stdout.write(ENTER);
    process.stdout.on('resize', this.draw);
    process.once('exit', this.close);
    if (!process.stdin.isTTY) return;
    emitKeypressEvents(process.stdin);
    process.stdin.setRawMode(true).on('keypress', this.onKey);
  }

  /** The text must be printable. */
  show(title: string, lines: readonly Line[], status: string): void {
    this.title = title;
    this.lines = lines;
    this.status = status;
    this.draw();
  }

  readonly close = (): void => {
    process.off('exit', this.close);
    process.stdout.off('resize', this.draw).write(LEAVE);
    if (process.stdin.isTTY) process.stdin.off('keypress', this.onKey).setRawMode(false).pause();
  };

  private get pageRows(): number {
    return Math.max(1, (process.stdout.rows || 24) - 2);
  }

  private readonly onKey = (_text: unknown, { name = '', ctrl }: Key): void => {
    if (name === 'q' || (ctrl && name === 'c')) return this.onQuit();
    const { pageRows, lines } = this;
    const steps: Record<string, number> = {
      up: -1,
      down: 1,
      pageup: -pageRows,
      pagedown: pageRows,
      home: -lines.length,
      end: lines.length,
    };
    this.top += steps[name] ?? 0;
    this.draw();
  };

  private readonly draw = (): void => {
    const { pageRows, lines } = this;
    const columns = process.stdout.columns || 80;
    this.top = Math.max(0, Math.min(this.top, lines.length - pageRows));
    const row = (text: string, style: keyof typeof STYLES): string =>
      `${STYLES[style]}${text.length > columns ? `${text.slice(0, columns - 1)}…` : text.padEnd(columns)}\x1b[0m`;
    const page = Array.from({ length: pageRows }, (_, index) => lines[this.top + index]);
    const range = lines.length > pageRows ? `${this.top + 1}-${this.top + pageRows} of ${lines.length}` : '';
    const rows = [
      row(this.title, 'bar'),
      ...page.map((line) => row(line?.text ?? '', line?.style ?? 'plain')),
      row([range, this.status || KEYS].filter(Boolean).join('  '), 'bar'),
    ];
    process.stdout.write(`\x1b[H${rows.join('\r\n')}`);
  };
}

import type { Timed } from '../../support/timed.js';
import { transferMs } from '../baud.js';
import type { CommandFailure } from './reply.js';
import type { UserCommand } from './user-command.js';

const MOST_WAITING = 16;
const LONGEST_QUEUED_MS = 5000;
/** Long enough for a save. */
const LONGEST_RUN_MS = 15_000;
/** Replies to users get this share of a serial port, beyond a burst, so that a flood cannot crowd out data. */
const USER_SHARE = 0.1;
const USER_BURST_BYTES = 4000;

const TIMED_OUT: CommandFailure = { status: 'timed-out', lines: [] };

/** Users' commands, of which one runs at a time. One that has waited too long is never sent. */
export class UserQueue implements Timed {
  running: UserCommand | null = null;
  private readonly waiting: { readonly command: UserCommand; readonly expiresMs: number }[] = [];
  private runsUntilMs = Infinity;
  private shareUsedUntilMs = -Infinity;
  private pacedUntilMs = -Infinity;

  /** The one that runs, or would be next. */
  get first(): UserCommand | null {
    return this.running ?? this.waiting[0]?.command ?? null;
  }

  get readyMs(): number {
    if (this.running !== null) return -Infinity;
    return this.waiting.length > 0 ? this.pacedUntilMs : Infinity;
  }

  get hasChanges(): boolean {
    return this.running?.isQuery === false || this.waiting.some(({ command }) => !command.isQuery);
  }

  add(command: UserCommand, nowMs: number): void {
    if (this.waiting.length >= MOST_WAITING) command.tell({ status: 'queue-full' }, nowMs);
    else this.waiting.push({ command, expiresMs: nowMs + LONGEST_QUEUED_MS });
  }

  run(nowMs: number): UserCommand {
    if (this.running === null) this.runsUntilMs = nowMs + LONGEST_RUN_MS;
    return (this.running ??= this.waiting.shift()!.command);
  }

  finish(): void {
    this.running = null;
    this.runsUntilMs = Infinity;
  }

  /** Tells the user of the one that runs. It goes on only if it has a setting to see through. */
  failRunning(failure: CommandFailure, nowMs: number): void {
    const { running } = this;
    this.runsUntilMs = Infinity;
    if (running?.changing === null) this.finish();
    running?.tell(failure, nowMs);
  }

  failAll(failure: CommandFailure, nowMs: number): void {
    const waiting = this.waiting.splice(0);
    this.failRunning(failure, nowMs);
    for (const { command } of waiting) command.tell(failure, nowMs);
  }

  charge(lines: readonly string[], baud: number | null, nowMs: number): void {
    const shareMs = (count: number): number => transferMs(count, baud) / USER_SHARE;
    const bytes = lines.reduce((sum, line) => sum + line.length + 2, 0);
    this.shareUsedUntilMs = Math.max(this.shareUsedUntilMs, nowMs) + shareMs(bytes);
    this.pacedUntilMs = this.shareUsedUntilMs - shareMs(USER_BURST_BYTES);
  }

  nextDueMs(): number {
    return Math.min(this.runsUntilMs, this.waiting[0]?.expiresMs ?? Infinity);
  }

  advance(nowMs: number): void {
    if (nowMs >= this.runsUntilMs) this.failRunning(TIMED_OUT, nowMs);
    while (nowMs >= (this.waiting[0]?.expiresMs ?? Infinity))
      this.waiting.shift()?.command.tell(TIMED_OUT, nowMs);
  }
}

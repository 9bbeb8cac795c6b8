import { Allowance } from '../../n2k/allowance.js';
import type { Notify } from '../../support/notice.js';
import type { CommandStatus } from './command-message.js';

const MAX_ENTRIES = 200;
const NOTICE_BURST = 30;
const NOTICES_PER_SECOND = 0.5;

export interface CommandLogEntry {
  /** Counts from 1, so a gap in the process log shows how many were left out. */
  readonly number: number;
  readonly atMs: number;
  readonly sender: string;
  /** Without passwords and licence keys. */
  readonly text: string;
  readonly status: CommandStatus | 'failed';
}

/** Who asked for what, and what came of it: the latest in memory, and in the process log at a bounded rate. */
export class CommandLog {
  private readonly latest: CommandLogEntry[] = [];
  private count = 0;
  /** Apart, so that a flood of refused commands cannot hide one that took effect. */
  private readonly notices = {
    info: new Allowance(NOTICES_PER_SECOND, NOTICE_BURST),
    warning: new Allowance(NOTICES_PER_SECOND, NOTICE_BURST),
  };

  constructor(private readonly notify: Notify) {}

  /** Oldest first. */
  get entries(): readonly CommandLogEntry[] {
    return this.latest;
  }

  add(sender: string, text: string, status: CommandLogEntry['status'], atMs: number): void {
    const number = ++this.count;
    if (this.latest.push({ number, atMs, sender, text, status }) > MAX_ENTRIES) this.latest.shift();
    const level = status === 'accepted' ? 'info' : 'warning';
    if (!this.notices[level].admits(atMs)) return;
    this.notify({ level, topic: 'command', text: `#${number} from ${sender}: ${text}: ${status}` });
  }
}

export function busSender(address: number): string {
  return `bus address ${address}`;
}

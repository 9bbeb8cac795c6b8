import { setTimeout as sleep } from 'node:timers/promises';
import { monotonicMs } from '../links/host-clock.js';
import { Allowance } from '../n2k/allowance.js';
import { errorText } from '../support/errors.js';
import { probeWrite, replaceFile } from './replace-file.js';

/** A flood of changes must not wear out an SD card: after a burst, writes are this far apart. */
const WRITE_SPACING_MS = 5000;
const BURST_WRITES = 50;

export const copyPathOf = (path: string): string => `${path}.copy`;

/** Work on the disk that must succeed before the state is overwritten. */
export type Preparation = () => Promise<void>;

/** Writes the state and its copy in the background, and keeps trying while that fails. */
export class StateWriter {
  /** Why the last attempt failed; null if it did not. */
  problem: string | null = null;

  private readonly closing = new AbortController();
  private readonly writes = new Allowance(1000 / WRITE_SPACING_MS, BURST_WRITES);
  private readonly preparations: Preparation[] = [];
  /** What the two files are known to hold. */
  private onDisk: { main: string | null; copy: string | null } = { main: null, copy: null };
  private wanted: string | null = null;
  private writing: Promise<void> | null = null;

  constructor(
    private readonly path: string,
    private readonly onProblemChange: () => void,
  ) {}

  /** Goes to the disk even with nothing to change, so that one that takes no writes shows before a setting is lost. */
  start(
    onDisk: StateWriter['onDisk'],
    wanted: string | null,
    preparations: readonly Preparation[] = [],
  ): void {
    this.onDisk = { ...onDisk };
    this.wanted = wanted;
    this.preparations.push(...preparations, () => probeWrite(this.path));
    this.writing ??= this.catchUp();
  }

  write(text: string): void {
    this.wanted = text;
    if (text !== this.onDisk.main) this.writing ??= this.catchUp();
  }

  /** Writes what is still unsaved. */
  async close(): Promise<void> {
    this.closing.abort();
    await this.writing;
  }

  private async catchUp(): Promise<void> {
    const { signal } = this.closing;
    do {
      const waitMs = this.problem === null ? this.writes.readyMs - monotonicMs() : WRITE_SPACING_MS;
      if (waitMs > 0) await sleep(waitMs, null, { signal }).catch(() => null);
      this.writes.spend(1, monotonicMs());
      const before = this.problem;
      this.problem = await this.attempt().then(() => null, errorText);
      if (this.problem !== before) this.onProblemChange();
    } while (this.problem === null ? this.wanted !== this.onDisk.main : !signal.aborted);
    this.writing = null;
  }

  private async attempt(): Promise<void> {
    for (const prepare of [...this.preparations]) {
      await prepare();
      this.preparations.shift();
    }
    const text = this.wanted;
    if (text === null) return;
    // The copy comes first and must succeed, so that it is never the older of the two, and never brings back an old bias.
    for (const [file, path] of [
      ['copy', copyPathOf(this.path)],
      ['main', this.path],
    ] as const) {
      if (this.onDisk[file] === text) continue;
      await replaceFile(path, text);
      this.onDisk[file] = text;
    }
  }
}

import { readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as v from 'valibot';
import { monotonicMs } from '../links/host-clock.js';
import { errorCode, errorText } from '../support/errors.js';
import { parseJson } from '../support/json.js';
import { Allowance } from '../n2k/allowance.js';
import type { Notify } from '../support/notice.js';
import { FRESH_STATE, type SavedState } from '../bridge/state/saved-state.js';
import { SAVED_STATE } from '../bridge/state/state-schema.js';
import { replaceFile } from './replace-file.js';

/** A flood of changes must not wear out an SD card: after a burst, writes are this far apart. */
const WRITE_SPACING_MS = 5000;
const BURST_WRITES = 50;

/** Keeps the saved state in one file, which is always either the old state or the new. No fault in it stops the bridge. */
export class StateFile {
  private readonly path: string;
  private readonly closing = new AbortController();
  private written = '';
  private wanted = '';
  private writing: Promise<void> | null = null;
  private readonly writes = new Allowance(1000 / WRITE_SPACING_MS, BURST_WRITES);
  private isOffLimits: boolean;
  private hasFailed = false;

  constructor(
    directory: string,
    private readonly notify: Notify,
    { isReadOnly = false } = {},
  ) {
    this.isOffLimits = isReadOnly;
    this.path = join(directory, 'state.json');
  }

  async load(): Promise<SavedState> {
    let text: string;
    try {
      text = await readFile(this.path, 'utf8');
    } catch (error) {
      if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return FRESH_STATE;
      return this.leaveAlone(`cannot be read (${errorText(error)})`);
    }
    const content = parseJson(text);
    const result = v.safeParse(SAVED_STATE, content);
    if (result.success) {
      this.written = this.wanted = text;
      return result.output;
    }
    if (v.is(v.object({ version: v.pipe(v.number(), v.minValue(FRESH_STATE.version + 1)) }), content)) {
      return this.leaveAlone(`has format ${content.version}, from a later release`);
    }
    const place =
      content === undefined ? 'it is not JSON' : `${v.getDotPath(result.issues[0]) ?? 'all of it'} is wrong`;
    if (this.isOffLimits) return this.leaveAlone(`is damaged (${place})`);
    const kept = await rename(this.path, `${this.path}.damaged`).then(
      () => ' It is kept as state.json.damaged.',
      () => '',
    );
    this.warn(`${this.path} is damaged (${place}), so settings made from the bus are lost.${kept}`);
    return FRESH_STATE;
  }

  /** Returns at once; the write follows. */
  save(state: SavedState): void {
    if (this.isOffLimits) return;
    this.wanted = `${JSON.stringify(state, null, 2)}\n`;
    if (this.wanted !== this.written) this.writing ??= this.catchUp();
  }

  /** Writes what is still unsaved. */
  async close(): Promise<void> {
    this.closing.abort();
    await this.writing;
  }

  private async catchUp(): Promise<void> {
    const { signal } = this.closing;
    do {
      const waitMs = this.hasFailed ? WRITE_SPACING_MS : this.writes.readyMs - monotonicMs();
      if (waitMs > 0) await sleep(waitMs, null, { signal }).catch(() => null);
      this.writes.spend(1, monotonicMs());
      await this.write(this.wanted);
    } while (this.written !== this.wanted && !(this.hasFailed && signal.aborted));
    this.writing = null;
  }

  private async write(text: string): Promise<void> {
    try {
      await replaceFile(this.path, text);
      this.written = text;
      if (this.hasFailed)
        this.notify({ level: 'info', topic: 'state', text: `${this.path} is saved again.` });
      this.hasFailed = false;
    } catch (error) {
      if (!this.hasFailed) {
        this.warn(
          `Cannot save ${this.path} (${errorText(error)}). The bridge runs on, but changes will not survive a ` +
            'restart. Free some space, or give --state-dir a writable directory.',
        );
      }
      this.hasFailed = true;
    }
  }

  private leaveAlone(problem: string): SavedState {
    this.isOffLimits = true;
    this.warn(`${this.path} ${problem}. It is left as it is, and nothing is saved.`);
    return FRESH_STATE;
  }

  private warn(text: string): void {
    this.notify({ level: 'warning', topic: 'state', text });
  }
}

import { readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { recoverState, type Recovery } from '../bridge/state/recovery.js';
import { FRESH_STATE, type SavedState } from '../bridge/state/saved-state.js';
import { adviceOf, type Condition, worstFirst } from '../health/condition.js';
import { describeLoss, STATE } from '../health/subjects/saved-state.js';
import { errorCode, errorText } from '../support/errors.js';
import type { Notify } from '../support/notice.js';
import { LossWarning } from './loss-warning.js';
import { replaceFile } from './replace-file.js';
import { copyPathOf, type Preparation, StateWriter } from './state-writer.js';

const textOf = (state: SavedState): string => `${JSON.stringify(state, null, 2)}\n`;

/** Keeps the saved state in a file and a copy, and says when settings may be lost. No fault in them stops the bridge. */
export class StateFile {
  private readonly path: string;
  private readonly writer: StateWriter;
  private readonly warning: LossWarning;
  /** Why nothing may be written, if that is so. */
  private offLimits: Condition | null;
  private restored: Condition | null = null;
  private listener: ((conditions: readonly Condition[]) => void) | null = null;

  constructor(
    directory: string,
    private readonly notify: Notify,
    { isReadOnly = false } = {},
  ) {
    this.path = join(directory, 'state.json');
    this.offLimits = isReadOnly ? STATE.shared(directory) : null;
    this.writer = new StateWriter(this.path, () => this.tell());
    this.warning = new LossWarning(`${this.path}.warning`, () => this.tell());
  }

  async load(): Promise<SavedState> {
    const [copy] = await Promise.all([
      readFile(copyPathOf(this.path), 'utf8').catch(() => null),
      this.warning.load(),
    ]);
    const state = await readFile(this.path).then(
      (bytes) => this.takeFile(bytes, copy),
      (error: unknown) => this.doWithoutFile(error, copy),
    );
    this.tell();
    return state;
  }

  /** Gives the listener all that is wrong with the saved state, now if anything is, and then at each change. */
  watch(listener: (conditions: readonly Condition[]) => void): void {
    this.listener = listener;
    if (this.conditions().length > 0) this.tell();
  }

  /** Returns at once; the write follows. */
  save(state: SavedState): void {
    if (this.offLimits === null) this.writer.write(textOf(state));
  }

  /** Writes what is still unsaved. */
  async close(): Promise<void> {
    const wasFailing = this.writer.problem !== null;
    await this.writer.close();
    this.warning.close();
    // The bridge has stopped, and logs no more conditions.
    const failure = wasFailing ? null : this.writeFailure();
    if (failure !== null) this.notify({ level: 'warning', topic: 'state', text: adviceOf(failure) });
  }

  private takeFile(bytes: Buffer, copy: string | null): SavedState {
    const text = bytes.toString();
    const recovery = recoverState(text, copy);
    if (recovery.outcome === 'later-format')
      this.offLimits ??= STATE.laterFormat(this.path, recovery.version);
    if (this.offLimits !== null) return recovery.state;
    if (recovery.outcome === 'sound') {
      this.writer.start({ main: text, copy }, text);
    } else {
      // It is copied and not moved: after a power cut, a missing file would pass for one that the user deleted.
      const keep = (): Promise<void> => replaceFile(`${this.path}.damaged`, bytes);
      this.writer.start({ main: null, copy }, textOf(recovery.state), [keep, ...this.noteDamage(recovery)]);
    }
    return recovery.state;
  }

  private noteDamage(recovery: Recovery): Preparation[] {
    if (recovery.outcome === 'restored') this.restored = STATE.restored(this.path, recovery.damage);
    if (recovery.outcome !== 'incomplete') return [];
    return [this.warning.raise(describeLoss(recovery.damage, recovery.hasCopy))];
  }

  private doWithoutFile(error: unknown, copy: string | null): SavedState {
    if (errorCode(error) !== 'ENOENT' && errorCode(error) !== 'ENOTDIR') {
      this.offLimits ??= STATE.unreadable(this.path, errorText(error));
      return recoverState('', copy).state;
    }
    // Deleting the file is how a user drops all settings, so the copy must not bring them back.
    if (this.offLimits === null)
      this.writer.start({ main: null, copy: null }, null, copy === null ? [] : [() => this.setCopyAside()]);
    return FRESH_STATE;
  }

  private async setCopyAside(): Promise<void> {
    try {
      await rename(copyPathOf(this.path), `${this.path}.deleted`);
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return;
      throw error;
    }
    const text =
      `${this.path} has been deleted, so the bridge starts without saved settings, and a heading bias may be ` +
      'lost. If that was not meant, stop the bridge and rename state.json.deleted to state.json.';
    this.notify({ level: 'info', topic: 'state', text });
  }

  private writeFailure(): Condition | null {
    const { problem } = this.writer;
    return problem === null ? null : STATE.unwritable(this.path, problem);
  }

  private conditions(): Condition[] {
    const { loss } = this.warning;
    const damaged = loss !== null && STATE.damaged(this.path, loss);
    return worstFirst([damaged, this.offLimits, this.writeFailure(), this.restored]);
  }

  private tell(): void {
    this.listener?.(this.conditions());
  }
}

import { access, readFile } from 'node:fs/promises';
import { describeLoss } from '../health/subjects/saved-state.js';
import { errorCode } from '../support/errors.js';
import { replaceFile } from './replace-file.js';
import type { Preparation } from './state-writer.js';

const LOOK_INTERVAL_MS = 2000;
const MOST_CHARACTERS = 500;
const UNKNOWN_LOSS = describeLoss('the details are lost', true);

/** Keeps in a file that settings may have been lost, so that the warning outlasts a restart. The user deletes it. */
export class LossWarning {
  /** Null while there is nothing to warn of. */
  loss: string | null = null;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly path: string,
    private readonly onEnd: () => void,
  ) {}

  /** Takes up the warning of an earlier run. */
  async load(): Promise<void> {
    if (await this.isGone()) return;
    const text = await readFile(this.path, 'utf8').catch(() => '');
    this.loss = text.trim().slice(0, MOST_CHARACTERS) || UNKNOWN_LOSS;
    this.awaitDeletion();
  }

  /** Warns from now on. The result puts the warning on the disk. */
  raise(loss: string): Preparation {
    this.close();
    this.loss = loss;
    return () => replaceFile(this.path, `${loss}\n`).then(() => this.awaitDeletion());
  }

  close(): void {
    clearInterval(this.timer);
  }

  private awaitDeletion(): void {
    const look = async (): Promise<void> => {
      if (!(await this.isGone())) return;
      this.close();
      this.loss = null;
      this.onEnd();
    };
    this.timer = setInterval(() => void look(), LOOK_INTERVAL_MS).unref();
  }

  private isGone(): Promise<boolean> {
    // In a directory that is closed to us, nothing shows that there is a warning.
    return access(this.path).then(
      () => false,
      (error: unknown) => this.loss === null || errorCode(error) === 'ENOENT',
    );
  }
}

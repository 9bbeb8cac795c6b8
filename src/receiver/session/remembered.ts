import type { Notify } from '../../notice.js';
import { parseCommand, type ReceiverCommand } from '../commands/parse.js';
import { describeFailure } from './command-queue.js';
import { insist, type Steps } from './steps.js';

const MOST_REMEMBERED = 64;

/** Settings that are applied again whenever the receiver may have lost them, so that its flash is spared. */
export class RememberedSettings {
  /** Oldest first. */
  private readonly byKey = new Map<string, ReceiverCommand>();

  constructor(
    saved: readonly string[],
    private readonly onChange: (commands: string[]) => void,
    private readonly notify: Notify,
  ) {
    for (const [index, text] of saved.entries())
      if (this.store(text) === null)
        this.warn(`Saved setting ${index + 1} is not a valid setting, and is ignored.`);
  }

  /** For display: passwords are hidden. */
  list(): string[] {
    return [...this.byKey.values()].map(({ logText }) => logText);
  }

  /**
   * Takes note of a command that the receiver accepted, and returns what is now remembered of it.
   * Even unasked it replaces a remembered value, which would otherwise come back over the newer one.
   */
  note({ setting }: ReceiverCommand, remember: boolean): ReceiverCommand | null {
    if (setting === null || !(remember || this.byKey.has(setting.key))) return null;
    const before = this.texts().join('\n');
    const stored = this.store(setting.text);
    if (this.texts().join('\n') !== before) this.onChange(this.texts());
    return stored;
  }

  forgetAll(): void {
    if (this.byKey.size === 0) return;
    this.byKey.clear();
    this.onChange([]);
  }

  *restore(): Steps<void> {
    const failures: string[] = [];
    for (const key of [...this.byKey.keys()]) {
      const command = this.byKey.get(key);
      if (command === undefined) continue;
      const outcome = yield* insist(command);
      if (outcome.status !== 'accepted') failures.push(`${command.logText} (${describeFailure(outcome)})`);
    }
    if (failures.length > 0) this.warn(`Could not apply again: ${failures.join(', ')}.`);
  }

  private texts(): string[] {
    return [...this.byKey.values()].map(({ text }) => text);
  }

  private store(text: string): ReceiverCommand | null {
    const parsed = parseCommand(text);
    if (!parsed.ok || parsed.command.setting === null || parsed.command.writesFlash) return null;
    const { key } = parsed.command.setting;
    this.byKey.delete(key);
    this.byKey.set(key, parsed.command);
    for (const [oldestKey, oldest] of this.byKey) {
      if (this.byKey.size <= MOST_REMEMBERED) break;
      this.byKey.delete(oldestKey);
      this.warn(`At most ${MOST_REMEMBERED} settings are remembered: ${oldest.logText} is forgotten.`);
    }
    return parsed.command;
  }

  private warn(text: string): void {
    this.notify({ level: 'warning', topic: 'receiver settings', text });
  }
}

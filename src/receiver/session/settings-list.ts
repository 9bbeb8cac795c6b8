import { parseCommand, type ReceiverCommand } from '../commands/parse.js';

/** The settings that were made for one receiver, as they are kept across restarts. */
export interface ReceiverSettings {
  /** Null for settings from a state of format 1, which wait for their receiver; empty for one that gives none. */
  readonly serialNumber: string | null;
  /** Oldest first. */
  readonly commands: readonly string[];
  /** Those of the commands that are known to be saved in the receiver too. */
  readonly saved: readonly string[];
  /** By command, what the receiver showed before that change. A command that is absent has no known earlier value. */
  readonly earlier?: Readonly<Record<string, readonly string[]>>;
  /** Those of the commands that the receiver cannot read back. */
  readonly unconfirmed?: readonly string[];
}

const MOST_SETTINGS = 64;

/** The latest value of each setting of one receiver. */
export class SettingsList {
  /** Oldest first. */
  readonly byKey = new Map<string, ReceiverCommand>();
  readonly saved: Set<string>;

  constructor(
    { commands, saved }: Omit<ReceiverSettings, 'serialNumber'>,
    private readonly warn: (text: string) => void,
  ) {
    this.saved = new Set(saved);
    for (const [index, text] of commands.entries())
      if (this.store(text) === null)
        warn(`Saved setting ${index + 1} is not a valid setting, and is ignored.`);
  }

  get commands(): ReceiverCommand[] {
    return [...this.byKey.values()];
  }

  /** Null for text that is no setting, or that would wear the flash. */
  store(text: string): ReceiverCommand | null {
    const parsed = parseCommand(text);
    if (!parsed.ok || parsed.command.setting === null || parsed.command.writesFlash) return null;
    const { key } = parsed.command.setting;
    const replaced = this.byKey.get(key)?.text;
    if (replaced !== undefined && replaced !== parsed.command.text) this.saved.delete(replaced);
    this.byKey.delete(key);
    this.byKey.set(key, parsed.command);
    for (const [oldestKey, oldest] of this.byKey) {
      if (this.byKey.size <= MOST_SETTINGS) break;
      this.byKey.delete(oldestKey);
      this.saved.delete(oldest.text);
      this.warn(`At most ${MOST_SETTINGS} settings are remembered: ${oldest.logText} is forgotten.`);
    }
    return parsed.command;
  }
}

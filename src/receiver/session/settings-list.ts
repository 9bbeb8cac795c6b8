import { parseCommand, type ReceiverCommand } from '../commands/parse.js';
import { type ReadBack, readBackOf } from './read-back.js';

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
  /** The source of corrections whose place our port has taken, as `$JDIFF` names it. */
  readonly earlierCorrectionSource?: string;
}

/** How a setting compares with the value that its receiver last showed. */
type Standing =
  | { readonly state: 'unchecked' | 'in-force' }
  /** It has been lost. Until it is back, any other value may be our own command, garbled. */
  | { readonly state: 'restoring' }
  /** It was in force when the receiver saved, if it still shows after this time. */
  | { readonly state: 'saving'; readonly sinceMs: number }
  | { readonly state: 'conflict'; readonly value: string };

export interface Setting {
  readonly key: string;
  readonly command: ReceiverCommand;
  readonly readBack: ReadBack | null;
  isSaved: boolean;
  isUnconfirmed: boolean;
  /** The values before our first unsaved change and before our last. A restart brings one of them back. */
  earlier: readonly string[];
  standing: Standing;
}

const MOST_SETTINGS = 64;

/** The latest value of each setting of one receiver. */
export class SettingsList {
  /** Oldest first. */
  readonly byKey = new Map<string, Setting>();
  earlierCorrectionSource: string | null;

  constructor(
    stored: Omit<ReceiverSettings, 'serialNumber'>,
    private readonly warn: (text: string) => void,
  ) {
    const { commands, saved, earlier = {}, unconfirmed = [] } = stored;
    this.earlierCorrectionSource = stored.earlierCorrectionSource ?? null;
    for (const [index, text] of commands.entries()) {
      const details = {
        isSaved: saved.includes(text),
        isUnconfirmed: unconfirmed.includes(text),
        earlier: Object.hasOwn(earlier, text) ? earlier[text]! : [],
      };
      if (this.store(text, details) === null)
        warn(`Saved setting ${index + 1} is not a valid setting, and is ignored.`);
    }
  }

  get settings(): Setting[] {
    return [...this.byKey.values()];
  }

  get isEmpty(): boolean {
    return this.byKey.size === 0 && this.earlierCorrectionSource === null;
  }

  /** Null for text that is no setting, or that would wear the flash. */
  store(text: string, details: Pick<Setting, 'isSaved' | 'isUnconfirmed' | 'earlier'>): Setting | null {
    const parsed = parseCommand(text);
    if (!parsed.ok || parsed.command.setting === null || parsed.command.writesFlash) return null;
    const { command } = parsed;
    const { key } = parsed.command.setting;
    const readBack = readBackOf(command);
    const setting: Setting = {
      key,
      command,
      readBack,
      isSaved: details.isSaved,
      isUnconfirmed: details.isUnconfirmed || readBack === null,
      earlier: details.earlier,
      standing: { state: 'unchecked' },
    };
    this.byKey.delete(key);
    this.byKey.set(key, setting);
    for (const oldest of this.settings.slice(0, -MOST_SETTINGS)) {
      this.byKey.delete(oldest.key);
      this.warn(`At most ${MOST_SETTINGS} settings are remembered: ${oldest.command.logText} is forgotten.`);
    }
    return setting;
  }

  toSaved(serialNumber: string | null): ReceiverSettings {
    const texts = (settings: Setting[]): string[] => settings.map(({ command }) => command.text);
    const { settings, earlierCorrectionSource } = this;
    const known = settings.filter(({ earlier }) => earlier.length > 0);
    return {
      serialNumber,
      commands: texts(settings),
      saved: texts(settings.filter(({ isSaved }) => isSaved)),
      earlier: Object.fromEntries(known.map(({ command, earlier }) => [command.text, earlier])),
      unconfirmed: texts(settings.filter(({ isUnconfirmed }) => isUnconfirmed)),
      ...(earlierCorrectionSource !== null && { earlierCorrectionSource }),
    };
  }
}

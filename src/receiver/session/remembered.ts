import { distance } from 'fastest-levenshtein';
import type { Notice, Notify } from '../../support/notice.js';
import type { ReceiverCommand } from '../commands/parse.js';
import { agree } from './belief.js';
import { SIMULATED_SERIAL_PREFIX } from './identity.js';
import type { Knowledge } from './knowledge.js';
import { outputSetBy, type ReadBack, turnDeg } from './read-back.js';
import { type ReceiverSettings, type Setting, SettingsList } from './settings-list.js';
import type { ConflictChoice, RememberedSetting } from './status.js';

export interface RememberedState {
  /** The one that was connected last comes last. */
  readonly receivers: readonly ReceiverSettings[];
  /** The commands of the real receiver that was connected last. */
  readonly receiverCommands: readonly string[];
}

/** A setting that the receiver has taken from a user. */
export interface MadeSetting {
  readonly command: ReceiverCommand;
  /** The value that it replaced; null where it cannot be read back. */
  readonly before: string | null;
}

const MOST_RECEIVERS = 16;
/** Stands for a receiver that takes commands but gives no serial number, and so may be any of the others. */
export const ANONYMOUS = '';
/** Somebody else's change that turns heading or attitude by more than this may be a mistake. */
const LARGEST_ADOPTED_TURN_DEG = 10;

export const isSimulated = (serialNumber: string | null): boolean =>
  serialNumber?.startsWith(SIMULATED_SERIAL_PREFIX) ?? false;

/** The settings that were made through the bridge. The receiver owns them: only what a restart took is put back. */
export class RememberedSettings {
  readonly lists = new Map<string | null, SettingsList>();
  /** That of the receiver that was connected last. */
  serialNumber: string | null = null;
  private reported: string;
  /** The keys of settings that a receiver took before it named itself. */
  private readonly unnamedKeys = new Set<string>();

  constructor(
    receivers: readonly ReceiverSettings[],
    private readonly knowledge: Knowledge,
    private readonly onChange: (state: RememberedState) => void,
    private readonly notify: Notify,
  ) {
    for (const settings of receivers) this.lists.set(settings.serialNumber, this.newList(settings));
    this.reported = JSON.stringify(this.state());
  }

  /** Those of the receiver that was connected last. */
  get settings(): Setting[] {
    return this.lists.get(this.serialNumber)?.settings ?? [];
  }

  get earlierCorrectionSource(): string | null {
    return this.lists.get(this.serialNumber)?.earlierCorrectionSource ?? null;
  }

  set earlierCorrectionSource(source: string | null) {
    const list = this.lists.get(this.serialNumber);
    if (list === undefined || list.earlierCorrectionSource === source) return;
    list.earlierCorrectionSource = source;
    this.report();
  }

  /** Whether one damaged byte could have made this of the serial number of another unit with settings. */
  resembles(serialNumber: string): boolean {
    return [...this.lists].some(
      ([other, { byKey }]) => byKey.size > 0 && other !== null && distance(other, serialNumber) === 1,
    );
  }

  describe(): RememberedSetting[] {
    return [...this.lists].flatMap(([serialNumber, list]) =>
      list.settings.map((setting): RememberedSetting => {
        const { key, command, isSaved, standing, readBack } = setting;
        const theirs = standing.state === 'conflict' ? standing.value : null;
        const isPresent = serialNumber !== null && serialNumber === this.serialNumber;
        return {
          serialNumber,
          key,
          command: command.logText,
          isSaved,
          state: isPresent ? this.stateOf(setting) : 'absent',
          receiverCommand: theirs && (readBack?.commandFor(theirs)?.logText ?? `$${command.name},${theirs}`),
        };
      }),
    );
  }

  isInForce({ readBack, command }: Setting): boolean {
    const { knowledge } = this;
    const output = outputSetBy(command);
    if (output !== null) return (knowledge.outputs.rates().get(output.name) ?? 0) >= output.hz;
    const value = readBack && knowledge.value(readBack.fact);
    return value !== null && readBack!.shows(value, knowledge.portName);
  }

  /** The receiver has named itself. */
  connect(serialNumber: string): void {
    if (serialNumber === this.serialNumber) return;
    const list = this.lists.get(serialNumber) ?? this.inherit(serialNumber) ?? this.newList();
    this.moveUnnamedTo(list);
    this.lists.delete(serialNumber);
    this.lists.set(serialNumber, list);
    this.serialNumber = serialNumber;
    for (const setting of list.settings) setting.standing = { state: 'unchecked' };
    for (const [number, other] of this.lists) if (other !== list && other.isEmpty) this.lists.delete(number);
    for (const oldest of [...this.lists.keys()].slice(0, -MOST_RECEIVERS)) {
      this.lists.delete(oldest);
      this.say(
        'warning',
        `Settings are kept for ${MOST_RECEIVERS} receivers: those of ${oldest} are forgotten.`,
      );
    }
  }

  /** Compares each setting with what the receiver shows. `busyKeys` are being changed by others just now. */
  review(busyKeys: readonly string[]): void {
    for (const setting of this.settings) {
      // The rates of outputs are planned together with ours.
      if (setting.readBack === null || outputSetBy(setting.command) || busyKeys.includes(setting.key))
        continue;
      this.compare(setting, setting.readBack);
    }
    this.report();
  }

  /** Even unasked it replaces a remembered value, which would otherwise come back over the newer one. */
  note({ command, before }: MadeSetting, remember: boolean, nowMs: number): void {
    const list = this.lists.get(this.serialNumber) ?? this.newList();
    const old = list.byKey.get(command.setting?.key ?? '');
    if (command.setting === null || !(remember || old)) return;
    this.lists.set(this.serialNumber, list);
    if (this.serialNumber === null) {
      this.unnamedKeys.add(command.setting.key);
      const text = `The receiver has not told its serial number. Until it does, ${command.logText} cannot be put back after a power cut.`;
      this.say('warning', text, command.setting.key);
    }
    const { text } = command.setting;
    const isUnsavedAlready = old !== undefined && !old.isSaved;
    const earlier = before === null || (isUnsavedAlready && old.earlier.length === 0) ? [] : [before];
    if (isUnsavedAlready) earlier.unshift(...old.earlier.slice(0, 1).filter((value) => value !== before));
    const isSaved = command.writesFlash || (old?.isSaved === true && old.command.text === text);
    list.store(text, { isSaved, isUnconfirmed: before === null, earlier });
    if (before === null) this.knowledge.noteSentByUser(command.setting.key, nowMs);
    this.report();
  }

  noteSave(nowMs: number): void {
    for (const setting of this.settings) {
      const { isUnconfirmed, command, standing, key } = setting;
      if (isUnconfirmed) setting.isSaved ||= this.knowledge.writesOf(key).taken > 0;
      else if (outputSetBy(command)) setting.isSaved = this.isInForce(setting);
      else if (standing.state === 'in-force') setting.standing = { state: 'saving', sinceMs: nowMs };
    }
    this.report();
  }

  noteFactoryReset(): void {
    this.lists.get(this.serialNumber)?.byKey.clear();
    this.report();
  }

  forget(serialNumber: string | null, key: string): boolean {
    const wasThere = this.lists.get(serialNumber)?.byKey.delete(key) ?? false;
    this.report();
    return wasThere;
  }

  settle(key: string, choice: ConflictChoice): boolean {
    const setting = this.settings.find((each) => each.key === key);
    if (setting?.standing.state !== 'conflict') return false;
    const { value } = setting.standing;
    if (choice === 'receiver') {
      this.adopt(setting, value);
    } else {
      // Whoever set the other value may have saved it.
      setting.earlier = [...setting.earlier.slice(0, 1), value];
      setting.isSaved = false;
      setting.standing = { state: 'restoring' };
    }
    this.report();
    return true;
  }

  private stateOf(setting: Setting): RememberedSetting['state'] {
    if (setting.standing.state === 'conflict') return 'conflict';
    if (setting.isUnconfirmed) return 'unconfirmed';
    return this.knowledge.serialNumber !== null && this.isInForce(setting) ? 'confirmed' : 'checking';
  }

  private compare(setting: Setting, readBack: ReadBack): void {
    const { knowledge } = this;
    const { command, standing, earlier, key } = setting;
    const value = knowledge.value(readBack.fact, standing.state === 'saving' ? standing.sinceMs : -Infinity);
    if (value === null) {
      // One that has an earlier value has been read before, and is still waited for.
      if (!setting.isUnconfirmed && earlier.length === 0 && knowledge.isUnreadable(readBack.fact)) {
        setting.isUnconfirmed = true;
        this.say(
          'info',
          `The receiver cannot read ${command.logText} back. It is sent, but not waited for.`,
          key,
        );
      }
    } else if (readBack.shows(value, knowledge.portName)) {
      if (standing.state === 'restoring') this.say('info', `Put back ${command.logText}.`, key);
      setting.isSaved ||= standing.state === 'saving';
      setting.isUnconfirmed = false;
      setting.standing = { state: 'in-force' };
      knowledge.noteInForce(key);
    } else if (standing.state !== 'restoring') {
      this.meetOtherValue(setting, value);
    }
  }

  private meetOtherValue(setting: Setting, value: string): void {
    const { command, earlier, isSaved } = setting;
    setting.isUnconfirmed = false;
    if (!isSaved && (earlier.length === 0 || earlier.some((each) => agree(each, value)))) {
      if (earlier.length === 0) setting.earlier = [value];
      setting.standing = { state: 'restoring' };
    } else if (turnDeg(command, value) > LARGEST_ADOPTED_TURN_DEG) {
      setting.standing = { state: 'conflict', value };
    } else {
      this.adopt(setting, value);
    }
  }

  /** The new value is watched in its turn. Nothing shows whether it was saved, so it is put back over no other. */
  private adopt(setting: Setting, value: string): void {
    const list = this.lists.get(this.serialNumber);
    const { key, command, readBack } = setting;
    const theirs = readBack?.commandFor(value);
    list?.byKey.delete(key);
    if (theirs) list?.store(theirs.text, { isSaved: false, isUnconfirmed: false, earlier: [value] });
    const outcome = theirs
      ? `${theirs.logText} is remembered in its place`
      : `it is now ${value}, and is forgotten`;
    this.say('warning', `Somebody else has changed ${command.logText} in the receiver: ${outcome}.`, key);
  }

  private moveUnnamedTo(list: SettingsList): void {
    const unnamed = this.lists.get(null);
    for (const setting of unnamed?.settings.filter(({ key }) => this.unnamedKeys.has(key)) ?? []) {
      unnamed?.byKey.delete(setting.key);
      list.store(setting.command.text, setting);
    }
    this.unnamedKeys.clear();
  }

  private inherit(serialNumber: string): SettingsList | undefined {
    const list = this.lists.get(null);
    if (list === undefined || serialNumber === ANONYMOUS || isSimulated(serialNumber)) return undefined;
    this.lists.delete(null);
    const settings = list.settings.map(({ command }) => command.logText).join(', ');
    this.say(
      'info',
      `The saved state named no receiver for ${settings}. They now belong to serial number ${serialNumber}.`,
    );
    return list;
  }

  private report(): void {
    const state = this.state();
    const text = JSON.stringify(state);
    if (text === this.reported) return;
    this.reported = text;
    this.onChange(state);
  }

  private state(): RememberedState {
    const all = [...this.lists].map(([serialNumber, list]) => list.toSaved(serialNumber));
    return {
      receivers: all.filter(({ serialNumber }) => !this.lists.get(serialNumber)?.isEmpty),
      receiverCommands: all.findLast(({ serialNumber }) => !isSimulated(serialNumber))?.commands ?? [],
    };
  }

  private newList(
    settings: Omit<ReceiverSettings, 'serialNumber'> = { commands: [], saved: [] },
  ): SettingsList {
    return new SettingsList(settings, (text) => this.say('warning', text));
  }

  private say(level: Notice['level'], text: string, key?: string): void {
    this.notify({ level, topic: key === undefined ? 'receiver settings' : `receiver setting ${key}`, text });
  }
}

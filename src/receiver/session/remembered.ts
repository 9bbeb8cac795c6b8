import type { Notice, Notify } from '../../support/notice.js';
import type { ReceiverCommand } from '../commands/parse.js';
import { describeFailure } from './command-queue.js';
import { readsBack, shapesHeading } from './heading-settings.js';
import { SIMULATED_SERIAL_PREFIX } from './identity.js';
import { type ReceiverSettings, SettingsList } from './settings-list.js';
import type { RememberedSetting } from './status.js';
import { insist, type Steps } from './steps.js';

export interface RememberedState {
  /** The one that was connected last comes last. */
  readonly receivers: readonly ReceiverSettings[];
  /** The commands of the real receiver that was connected last. */
  readonly receiverCommands: readonly string[];
}

const MOST_RECEIVERS = 16;
const MOST_DEFERRED = 64;
/** Stands for a receiver that takes commands but gives no serial number, and so may be any of the others. */
const ANONYMOUS = '';

const isSimulated = (serialNumber: string | null): boolean =>
  serialNumber?.startsWith(SIMULATED_SERIAL_PREFIX) ?? false;

/** Settings that are put back whenever their receiver may have lost them, so that its flash is spared. */
export class RememberedSettings {
  /** The last attempt left a setting that shapes heading unconfirmed. */
  hasFailed = false;

  private readonly lists = new Map<string | null, SettingsList>();
  private serialNumber: string | null = null;
  /** Null while it is not certain which receiver is connected. */
  private current: SettingsList | null = null;
  private readonly inForce = new Set<ReceiverCommand>();
  /** What users did while it was not certain. */
  private readonly deferred: (() => void)[] = [];
  private unconfirmed: { readonly text: string; readonly isFromTrial: boolean }[] = [];
  private reported: string;

  constructor(
    receivers: readonly ReceiverSettings[],
    private readonly onChange: (state: RememberedState) => void,
    private readonly notify: Notify,
  ) {
    for (const settings of receivers) this.lists.set(settings.serialNumber, this.newList(settings));
    this.reported = JSON.stringify(this.state());
    this.review();
  }

  /** A receiver has identified itself, and something would have to be looked at again if it restarted. */
  get isRelied(): boolean {
    return this.current !== null && [...this.lists.values()].some(({ byKey }) => byKey.size > 0);
  }

  /** A quick look, for every message, at whether `awaited` may have anything. */
  get awaitsAny(): boolean {
    return this.unconfirmed.length > 0;
  }

  /** For display: passwords are hidden. */
  list(): string[] {
    return this.lists.get(this.serialNumber)?.commands.map(({ logText }) => logText) ?? [];
  }

  describe(): RememberedSetting[] {
    return [...this.lists].flatMap(([serialNumber, list]) =>
      [...list.byKey].map(([key, command]): RememberedSetting => ({
        serialNumber,
        key,
        command: command.logText,
        isSaved: list.saved.has(command.text),
        state: list !== this.current ? 'absent' : this.inForce.has(command) ? 'confirmed' : 'checking',
        receiverCommand: null,
      })),
    );
  }

  forget(serialNumber: string | null, key: string): boolean {
    const list = this.lists.get(serialNumber);
    const command = list?.byKey.get(key);
    if (list === undefined || command === undefined) return false;
    list.byKey.delete(key);
    list.saved.delete(command.text);
    this.inForce.delete(command);
    this.changed();
    return true;
  }

  has(key: string): boolean {
    return this.current?.byKey.has(key) ?? false;
  }

  isAnother(serialNumber: string): boolean {
    return this.current !== null && serialNumber !== this.serialNumber;
  }

  /**
   * The settings that shape heading and may not be in force in whichever receiver is connected.
   * Those of an earlier trial with the simulator count only while its answer may yet come.
   */
  awaited(mayIdentify: boolean): string[] {
    return this.unconfirmed.filter(({ isFromTrial }) => mayIdentify || !isFromTrial).map(({ text }) => text);
  }

  /** The receiver may have restarted, or be another one. */
  doubt(): void {
    this.current = null;
    this.hasFailed = false;
    this.inForce.clear();
    this.review();
  }

  connect(serialNumber: string = ANONYMOUS): void {
    if (serialNumber !== this.serialNumber) this.inForce.clear();
    const list = this.lists.get(serialNumber) ?? this.inherit(serialNumber) ?? this.newList();
    this.lists.delete(serialNumber);
    this.lists.set(serialNumber, list);
    this.serialNumber = serialNumber;
    this.current = list;
    this.dropOldReceivers();
    for (const act of this.deferred.splice(0)) act();
    this.changed();
  }

  /**
   * Takes note of a command that the receiver accepted, and returns what is now remembered of it.
   * Even unasked it replaces a remembered value, which would otherwise come back over the newer one.
   */
  note(command: ReceiverCommand, remember: boolean): ReceiverCommand | null {
    if (this.current !== null) return this.apply(this.current, command, remember, true);
    if (this.deferred.length < MOST_DEFERRED)
      this.deferred.push(() => void (this.current && this.apply(this.current, command, remember, false)));
    return null;
  }

  /** Puts back what is not known to be in force, beginning with what heading waits for. */
  *restore(): Steps<void> {
    const list = this.current;
    const failures: string[] = [];
    const commands = list?.commands.toSorted((a, b) => Number(shapesHeading(b)) - Number(shapesHeading(a)));
    for (const { setting } of commands ?? []) {
      const command = list?.byKey.get(setting?.key ?? '');
      if (this.current !== list) return;
      if (command === undefined || this.inForce.has(command)) continue;
      const failure = yield* putBack(command);
      if (this.current !== list) return;
      // A user has given it a newer value meanwhile.
      if (list?.byKey.get(setting?.key ?? '') !== command) continue;
      if (failure === null) {
        this.inForce.add(command);
        this.say('info', `Put back ${command.logText}.`, `receiver setting ${command.name}`);
      } else {
        list.saved.delete(command.text);
        failures.push(`${command.logText} (${failure})`);
      }
      this.changed();
    }
    this.hasFailed = this.unconfirmed.length > 0;
    if (failures.length > 0) this.say('warning', `Could not apply again: ${failures.join(', ')}.`);
  }

  private apply(
    list: SettingsList,
    { name, setting }: ReceiverCommand,
    remember: boolean,
    isInForce: boolean,
  ): ReceiverCommand | null {
    if (name === 'JSAVE') for (const { text } of this.inForce) list.saved.add(text);
    if (name === 'JRESET') for (const part of [list.byKey, list.saved, this.inForce]) part.clear();
    const stored = setting && (remember || list.byKey.has(setting.key)) ? list.store(setting.text) : null;
    if (stored !== null && isInForce) this.inForce.add(stored);
    const kept = new Set(list.commands);
    for (const command of this.inForce) if (!kept.has(command)) this.inForce.delete(command);
    this.changed();
    return stored;
  }

  private inherit(serialNumber: string): SettingsList | undefined {
    const list = this.lists.get(null);
    if (list === undefined || serialNumber === ANONYMOUS || isSimulated(serialNumber)) return undefined;
    this.lists.delete(null);
    const settings = list.commands.map(({ logText }) => logText).join(', ');
    this.say(
      'info',
      `The saved state named no receiver for ${settings}. They now belong to serial number ${serialNumber}.`,
    );
    return list;
  }

  private dropOldReceivers(): void {
    for (const [serialNumber, list] of this.lists)
      if (list !== this.current && list.byKey.size === 0) this.lists.delete(serialNumber);
    for (const serialNumber of [...this.lists.keys()].slice(0, -MOST_RECEIVERS)) {
      this.lists.delete(serialNumber);
      this.say(
        'warning',
        `Settings are kept for ${MOST_RECEIVERS} receivers: those of ${serialNumber} are forgotten.`,
      );
    }
  }

  private changed(): void {
    this.review();
    const state = this.state();
    const text = JSON.stringify(state);
    if (text === this.reported) return;
    this.reported = text;
    this.onChange(state);
  }

  private review(): void {
    const isKnown = this.current !== null && this.serialNumber !== ANONYMOUS;
    this.unconfirmed = [...this.lists]
      .filter(([, list]) => !isKnown || list === this.current)
      .flatMap(([serialNumber, { commands, saved }]) => {
        const isFromTrial = isSimulated(serialNumber) && serialNumber !== this.serialNumber;
        return commands
          .filter(
            (command) => shapesHeading(command) && !saved.has(command.text) && !this.inForce.has(command),
          )
          .map(({ text }) => ({ text, isFromTrial }));
      });
  }

  private state(): RememberedState {
    const all = [...this.lists].map(([serialNumber, { commands, saved }]) => ({
      serialNumber,
      commands: commands.map(({ text }) => text),
      saved: [...saved],
    }));
    return {
      receivers: all.filter(({ commands }) => commands.length > 0),
      receiverCommands: all.findLast(({ serialNumber }) => !isSimulated(serialNumber))?.commands ?? [],
    };
  }

  private newList(
    settings: Omit<ReceiverSettings, 'serialNumber'> = { commands: [], saved: [] },
  ): SettingsList {
    return new SettingsList(settings, (text) => this.say('warning', text));
  }

  private say(level: Notice['level'], text: string, topic = 'receiver settings'): void {
    this.notify({ level, topic, text });
  }
}

/** Says why it did not work; null when it did. */
function* putBack(command: ReceiverCommand): Steps<string | null> {
  const outcome = yield* insist(command);
  if (outcome.status !== 'accepted') return describeFailure(outcome);
  return !shapesHeading(command) || (yield* readsBack(command)) ? null : 'the receiver does not read it back';
}

import type { Timed } from '../../support/timed.js';
import type { Notify } from '../../support/notice.js';
import type { ReceiverCommand } from '../commands/parse.js';
import type { CorrectionFormat } from '../corrections/format.js';
import type { ReceiverMessage } from '../message.js';
import type { DataKind, DataNeeds } from '../needs.js';
import type { ReceiverPort } from '../port.js';
import { BaudRaiser } from './baud-raiser.js';
import { type CommandOutcome, CommandQueue, type Done, type Request } from './command-queue.js';
import { Contact, SETTLE_MS } from './contact.js';
import { CorrectionFeed } from './correction-feed.js';
import type { HeadingHold } from './heading-hold.js';
import type { ReceiverIdentity } from './identity.js';
import { arrivalKeyOfMessage } from './outputs.js';
import { PortMeter } from './port-meter.js';
import { RememberedSettings, type RememberedState } from './remembered.js';
import { fieldsOf } from './reply-fields.js';
import { isRestartBanner } from './reply.js';
import { GAP_MS, type NeedsOutcome, SetUp } from './set-up.js';
import type { ReceiverSettings } from './settings-list.js';
import { type ReadOutcome, SettingsReader } from './settings-reader.js';
import type { Settings, SettingsTopic } from './settings.js';
import type { ConflictChoice, SessionPhase, SessionStatus } from './status.js';

export interface SessionEvents {
  write(bytes: Uint8Array): void;
  setBaud(baud: number): void;
  readonly notify: Notify;
  /** The receiver is identified for the first time, or is another one. */
  onIdentity?(identity: ReceiverIdentity): void;
  /** The remembered settings have changed. Give their `receivers` to the next session as `remembered`. */
  onRemembered?(state: RememberedState): void;
}

export interface SessionOptions {
  /** Writes nothing at all. */
  readonly passive?: boolean;
  /** Finds the receiver and carries commands, but neither identifies it nor sets it up. */
  readonly contactOnly?: boolean;
  readonly needs?: DataNeeds;
  readonly remembered?: readonly ReceiverSettings[];
  /** Turns `$JMODE,NULLNMEA` on. */
  readonly setNullNmea?: boolean;
  /** The rate to which a slower serial port is raised. */
  readonly raiseToBaud?: number | null;
  /** Makes the session ready to pass on corrections of this format. */
  readonly correctionFormat?: CorrectionFormat;
}

const CHANGES_OUTPUTS = /^(JASC|JBIN|JOFF|JRESET)\b/;
const BEACON_REPLY = /^(CRMS[KS]|PCSI)\b/;
const encoder = new TextEncoder();

/** All dealings with a receiver beyond reading its data. A callback may come before its call returns. */
export class ReceiverSession implements Timed {
  readonly corrections: CorrectionFeed | null;
  private readonly queue = new CommandQueue((text) => this.writeLine(text));
  private readonly reader = new SettingsReader((command, nowMs, done) => this.send(command, nowMs, done));
  private readonly contact: Contact;
  private readonly remembered: RememberedSettings;
  private readonly setUp: SetUp;
  private readonly meter = new PortMeter();
  private raiser: BaudRaiser | null;
  private lastMessageMs = -Infinity;
  private port: ReceiverPort | null = null;
  /** What we wrote at a wrong baud rate may lie in the receiver as the start of a line. */
  private lineMayBeSoiled = false;

  constructor(
    private readonly events: SessionEvents,
    private readonly options: SessionOptions = {},
  ) {
    const { notify } = events;
    this.contact = new Contact({
      onGained: (nowMs): void => {
        this.queue.holdUsers(false, nowMs);
        if (this.obstacle() === null) this.setUp.contactGained(nowMs);
      },
      onLost: (nowMs): void => this.startOver(nowMs),
      onRetune: (baud, nowMs): void => this.retune(baud, nowMs),
      mayRetune: (): boolean => !this.queue.isServingUser && !this.raiser?.isBusy,
      notify,
    });
    this.remembered = new RememberedSettings(
      options.remembered ?? [],
      (state) => events.onRemembered?.(state),
      notify,
    );
    this.raiser = this.createRaiser(options.raiseToBaud ?? null);
    this.setUp = new SetUp(
      {
        queue: this.queue,
        contact: this.contact,
        remembered: this.remembered,
        meter: this.meter,
        raiser: () => this.raiser,
        setNullNmea: options.setNullNmea ?? false,
        contactOnly: options.contactOnly ?? false,
        onIdentity: (identity): void => events.onIdentity?.(identity),
        notify,
      },
      options.needs ?? {},
    );
    const write = (bytes: Uint8Array): void => events.write(bytes);
    this.corrections = options.correctionFormat
      ? new CorrectionFeed(options.correctionFormat, { queue: this.queue, setUp: this.setUp, write, notify })
      : null;
  }

  /** Ask after `receive` and before the message is used: a heading may be the first sign of a restart. */
  get headingHold(): HeadingHold | null {
    if (!this.remembered.awaitsAny || this.obstacle() === 'passive') return null;
    const isUnanswered = this.setUp.phase === 'unanswered';
    const settings = this.remembered.awaited(!isUnanswered);
    if (settings.length === 0) return null;
    return {
      cause: isUnanswered ? 'unanswered' : this.remembered.hasFailed ? 'unconfirmed' : 'confirming',
      settings,
    };
  }

  linkUp(port: ReceiverPort, nowMs: number): void {
    this.port = port;
    if (this.obstacle() === 'passive') this.raiser?.ruleOut('nothing may be written to the receiver');
    this.queue.baud = port.serial?.baud ?? null;
    this.contact.linkUp(port, this.obstacle() === null, nowMs);
    this.queue.holdUsers(false, nowMs);
    this.startOver(nowMs);
  }

  linkDown(nowMs: number): void {
    this.port = null;
    this.contact.linkDown();
    this.setUp.abandon();
    this.remembered.doubt();
    this.reader.invalidate();
    this.queue.linkDown(nowMs);
    this.setUp.failWaiters('link-down', nowMs);
  }

  /** Takes every message from the receiver, replies and unknown ones too. */
  receive(message: ReceiverMessage, nowMs: number): void {
    const { type } = message;
    // A line that echoes our own commands is no sign of a receiver.
    if (type === 'unknown-sentence' && message.address.startsWith('J')) return;
    this.contact.hear(nowMs);
    this.raiser?.see(true, nowMs);
    // No timer can be relied on to have noticed the gap before the first heading after it.
    if (nowMs - this.lastMessageMs >= GAP_MS && this.remembered.isRelied) this.setUp.suspectRestart(nowMs);
    this.lastMessageMs = nowMs;
    if (type === 'reply') this.receiveReply(`$>${message.text}`, nowMs);
    else this.receiveData(message, nowMs);
  }

  /** Call before the parser gets the bytes. */
  noteBytes(count: number, nowMs: number): void {
    this.contact.hearBytes(count, nowMs);
    const wasFull = this.setUp.isPortFull;
    if (!this.meter.add(count, nowMs)) return;
    if (this.setUp.mayPortBeFull) this.queue.expectBacklog();
    if (!wasFull && this.setUp.isPortFull) this.setUp.recheck(nowMs);
  }

  /** The parser has dropped bytes: damaged ones, or sound ones of another protocol. */
  noteDiscarded(nowMs: number, isDamage = true): void {
    if (isDamage) this.raiser?.see(false, nowMs);
    this.contact.hearNoise(nowMs);
  }

  /** Changes the rate to which the port is raised. False while an earlier change is on trial. */
  raiseBaudTo(baud: number | null, nowMs: number): boolean {
    if (this.raiser?.isBusy) return false;
    this.raiser = this.createRaiser(baud);
    if (baud !== null && this.obstacle() === null) this.setUp.recheck(nowMs);
    return true;
  }

  /** The needs stay in force whatever the outcome, which speaks only of the kinds whose rate this call raises. */
  setNeeds(needs: DataNeeds, nowMs: number, done: Done<NeedsOutcome> = () => {}): void {
    this.setUp.setNeeds(needs, this.obstacle(), nowMs, done);
  }

  /** The most that could be had beside the other needs; null until the receiver has been set up. */
  highestRateHz(kind: DataKind): number | null {
    return this.setUp.highestRateHz(kind);
  }

  /** With `remember`, an accepted setting is applied again whenever the receiver may have lost it. */
  send(
    command: ReceiverCommand,
    nowMs: number,
    done: Done<CommandOutcome>,
    { remember = false }: { readonly remember?: boolean } = {},
  ): void {
    if (command.effect !== 'query') this.reader.invalidate();
    this.submit(command, nowMs, (outcome, atMs) => {
      if (outcome.status === 'accepted') this.accepted(command, remember, atMs);
      done(outcome, atMs);
    });
  }

  /** Sends one line unchecked, and gathers the replies that follow. */
  sendRaw(text: string, nowMs: number, done: Done<CommandOutcome>): void {
    this.reader.invalidate();
    this.submit({ text, reply: { kind: 'any' }, setting: null, writesFlash: true }, nowMs, done);
  }

  /** Asks the receiver for its real settings. */
  read<Topic extends SettingsTopic>(
    topic: Topic,
    nowMs: number,
    done: Done<ReadOutcome<Settings[Topic]>>,
  ): void {
    this.reader.read(topic, nowMs, done);
  }

  /** Leaves the receiver as it is. False when no such setting is remembered. */
  forget(serialNumber: string | null, key: string): boolean {
    return this.remembered.forget(serialNumber, key);
  }

  /** Ends a conflict of the connected receiver. False when that setting is in none. */
  settle(key: string, choice: ConflictChoice): boolean {
    return this.remembered.describe().some((each) => each.key === key && each.state === 'conflict' && choice);
  }

  status(): SessionStatus {
    const { identification, report, mounting, blanksLostFix, relief } = this.setUp;
    return {
      phase: this.phase(),
      baud: this.contact.baud,
      missedBaud: this.contact.missedBaud,
      unheard: this.contact.unheard,
      isPassive: this.obstacle() === 'passive',
      identity: identification?.identity ?? null,
      subscription: identification?.subscription ?? null,
      ...report,
      remembered: this.remembered.list(),
      rememberedSettings: this.remembered.describe(),
      headingHold: this.headingHold,
      unverifiedSettings: this.unverifiedSettings(),
      mounting,
      blanksLostFix,
      isPortOverloaded: this.contact.isHeard && this.setUp.isPortFull,
      relief,
      baudRaise: this.raiser?.status ?? null,
    };
  }

  nextDueMs(): number {
    return Math.min(
      this.queue.nextDueMs(),
      this.contact.nextDueMs(),
      this.setUp.nextDueMs(),
      this.raiser?.nextDueMs() ?? Infinity,
      this.corrections?.nextDueMs() ?? Infinity,
    );
  }

  advance(nowMs: number): void {
    while (nowMs >= this.nextDueMs()) {
      this.queue.advance(nowMs);
      this.contact.advance(nowMs);
      this.setUp.advance(nowMs);
      this.raiser?.advance(nowMs);
      this.corrections?.advance(nowMs);
    }
  }

  private createRaiser(baud: number | null): BaudRaiser | null {
    const writeBlind = (text: string): void => {
      this.lineMayBeSoiled = true;
      this.writeLine(text);
    };
    return baud
      ? new BaudRaiser(baud, { contact: this.contact, writeBlind, notify: this.events.notify })
      : null;
  }

  private phase(): SessionPhase {
    if (this.port === null) return 'link-down';
    if (!this.contact.isHeard) return 'searching';
    return this.obstacle() === null ? this.setUp.phase : 'listening';
  }

  private obstacle(): 'passive' | 'link-down' | null {
    if (this.options.passive || this.port?.writable === false) return 'passive';
    return this.port === null ? 'link-down' : null;
  }

  private unverifiedSettings(): string[] {
    return this.obstacle() === 'passive' ? this.remembered.awaited(false) : [];
  }

  private submit(command: Request['command'], nowMs: number, done: Done<CommandOutcome>): void {
    const status = this.obstacle();
    if (status === null) this.queue.submit({ command, done }, nowMs);
    else done({ status }, nowMs);
  }

  private writeLine(text: string): void {
    const bytes = encoder.encode(`${this.lineMayBeSoiled ? '\r\n' : ''}${text}\r\n`);
    this.lineMayBeSoiled = false;
    this.events.write(bytes);
  }

  private receiveData(message: ReceiverMessage, nowMs: number): void {
    this.setUp.seeData(arrivalKeyOfMessage(message), nowMs);
    if (this.queue.isAwaitingReply && 'text' in message && BEACON_REPLY.test(message.text))
      this.queue.receive(`$${message.text}`, nowMs);
  }

  private receiveReply(line: string, nowMs: number): void {
    if (isRestartBanner(line)) {
      this.setUp.noteRestartBanner();
      this.queue.interrupt(nowMs);
      return this.startOver(nowMs);
    }
    const serialNumber = fieldsOf([line], '$>JI')?.[0];
    if (serialNumber !== undefined && this.remembered.isAnother(serialNumber))
      this.setUp.suspectRestart(nowMs);
    if (this.queue.isServingUser) this.meter.discount(line.length + 2);
    this.queue.receive(line, nowMs);
    if (this.queue.isBehind) this.setUp.encourage(nowMs);
  }

  private startOver(nowMs: number): void {
    this.remembered.doubt();
    this.reader.invalidate();
    if (this.obstacle() === null) this.setUp.restart(nowMs);
  }

  private retune(baud: number, nowMs: number): void {
    this.setUp.abandon();
    this.queue.baud = baud;
    this.queue.holdUsers(this.contact.isAway, nowMs);
    this.queue.pauseUntil(nowMs + SETTLE_MS);
    this.queue.interrupt(nowMs);
    this.lineMayBeSoiled = true;
    this.events.setBaud(baud);
    this.startOver(nowMs);
  }

  private tellWhatIsSaved(): void {
    const raise = this.raiser?.status;
    const ours = [
      'its outputs',
      ...(this.options.setNullNmea && this.setUp.blanksLostFix ? ['$JMODE,NULLNMEA'] : []),
      ...(raise?.state === 'raised' ? [`${raise.wantedBaud} baud`] : []),
      ...(this.corrections?.source.isChanged ? ['this port as the source of corrections'] : []),
    ];
    const text = `$JSAVE has also saved what the bridge had set unsaved: ${ours.join(', ')}. The receiver now keeps that without the bridge.`;
    this.events.notify({ level: 'warning', topic: 'receiver save', text });
  }

  /** Follows up what a user's command has done to the receiver. */
  private accepted(command: ReceiverCommand, remember: boolean, nowMs: number): void {
    const { name, args, effect } = command;
    this.setUp.encourage(nowMs);
    if (this.options.contactOnly || effect === 'query') return;
    const stored = this.remembered.note(command, remember);
    if (stored !== null) this.queue.supersede(stored);
    if (/^JATT,(MSEP|NEGTILT)$/.test(name)) this.setUp.inspectSoon(nowMs);
    this.corrections?.source.noteCommand(command);
    if (name === 'JSAVE') this.tellWhatIsSaved();
    if (name === 'JK') this.setUp.identification = null;
    if (name === 'JBAUD' && args.slice(1).every((word) => word === 'SAVE' || word === this.setUp.portName)) {
      this.raiser?.ruleOut('a command has set another rate');
      this.contact.follow(Number(args[0]), nowMs);
    }
    if (name === 'JK' || CHANGES_OUTPUTS.test(name)) this.setUp.recheck(nowMs);
  }
}

import type { Timed } from '../../support/timed.js';
import type { ReceiverCommand } from '../commands/parse.js';
import { type Discard, isFault } from '../framing/discard.js';
import { DROPOUT_MS, LinkTiming } from '../link-timing.js';
import type { ReceiverMessage } from '../message.js';
import type { DataKind, DataNeeds } from '../needs.js';
import type { ReceiverPort } from '../port.js';
import { BaudRaiser } from './baud-raiser.js';
import { Contact, LONG_SILENCE_MS, SETTLE_MS } from './contact.js';
import { CorrectionFeed } from './correction-feed.js';
import { CorrectionSource } from './correction-source.js';
import { Dialogue } from './dialogue.js';
import type { Trace } from './exchange.js';
import { CORRECTION_SOURCE, NAVIGATION_FACTS, SERIAL_NUMBER } from './facts.js';
import { HeadingGuard } from './heading-hold.js';
import { activationOf, identityOf, type ReceiverIdentity } from './identity.js';
import { Knowledge, NO_TRIES } from './knowledge.js';
import { mountingOf } from './mounting.js';
import { OutputControl } from './output-control.js';
import { type NeedsOutcome, NeedsWaiters } from './port-plan.js';
import { RateMeter, type RateWindow } from './rate-meter.js';
import { type MadeSetting, RememberedSettings } from './remembered.js';
import { type CommandOutcome, type Done, isRestartBanner } from './reply.js';
import { SessionLog } from './session-log.js';
import type { SessionEvents, SessionOptions } from './session-options.js';
import { type ReadOutcome, SettingsReader } from './settings-reader.js';
import { navigationOf, type Settings, type SettingsTopic } from './settings.js';
import { SlipWatch } from './slips.js';
import type { ConflictChoice, HeadingHold, SessionPhase, SessionStatus } from './status.js';
import { UserCommand } from './user-command.js';
import { NULL_NMEA, type Wanted, wantedOf } from './wanted.js';

const DEFAULT_STALE_MS = 3000;
const CHANGES_OUTPUTS = /^(JASC|JBIN|JOFF)\b/;
const CHANGES_ALL = /^(JRESET|JBOOT|JAPP)$/;
const BEACON_REPLY = /^(CRMS[KS]|PCSI)\b/;
const encoder = new TextEncoder();

/** All dealings with a receiver beyond reading its data. A callback may come before its call returns. */
export class ReceiverSession implements Timed {
  readonly corrections: CorrectionFeed | null;
  private readonly trace: Trace;
  private readonly timing: LinkTiming;
  private readonly knowledge: Knowledge;
  private readonly contact: Contact;
  private readonly dialogue: Dialogue;
  private readonly remembered: RememberedSettings;
  private readonly guard: HeadingGuard;
  private readonly meter: RateMeter;
  private readonly control: OutputControl;
  private readonly source: CorrectionSource | null;
  private readonly slips: SlipWatch;
  private readonly log: SessionLog;
  private readonly reader = new SettingsReader((command, nowMs, done) => this.send(command, nowMs, done));
  private readonly waiters = new NeedsWaiters();
  private raiser: BaudRaiser | null;
  private port: ReceiverPort | null = null;
  private identity: ReceiverIdentity | null = null;
  private navigationAskedMs = -Infinity;

  constructor(
    private readonly events: SessionEvents,
    private readonly options: SessionOptions = {},
  ) {
    const { notify } = events;
    const trace: Trace = (text, nowMs) => {
      if (options.trace)
        notify({ level: 'info', topic: 'trace', text: `${(nowMs / 1000).toFixed(3)} ${text}` });
    };
    const timing = options.timing ?? new LinkTiming(DEFAULT_STALE_MS, true);
    const knowledge = new Knowledge(trace, (serialNumber) => this.remembered.resembles(serialNumber));
    timing.onDropout = (nowMs): void => this.doubt('epochs are missing', nowMs);
    this.trace = trace;
    this.timing = timing;
    this.knowledge = knowledge;
    this.slips = new SlipWatch(knowledge);
    this.log = new SessionLog(knowledge, notify);
    this.meter = new RateMeter(timing, (window, nowMs) => this.judgeWindow(window, nowMs));
    this.remembered = new RememberedSettings(
      options.remembered ?? [],
      knowledge,
      (state) => events.onRemembered?.(state),
      notify,
    );
    this.guard = new HeadingGuard(this.remembered, knowledge, timing);
    this.contact = new Contact({
      onGained: (nowMs): void => this.askAfresh(nowMs),
      onLost: (nowMs): void => this.askAfresh(nowMs),
      onRetune: (baud, nowMs): void => this.retune(baud, nowMs),
      mayRetune: (): boolean => !this.dialogue.isServingUser && !this.raiser?.isBusy,
      notify,
    });
    const { contact, remembered } = this;
    this.control = new OutputControl(options.needs ?? {}, {
      knowledge,
      timing,
      contact,
      remembered,
      trace,
      notify,
    });
    this.dialogue = new Dialogue({
      knowledge,
      timing,
      trace,
      contact,
      slips: this.slips,
      write: (data): void => events.write(typeof data === 'string' ? encoder.encode(`${data}\r\n`) : data),
      baud: () => this.control.portBaud,
      mayBeBacklogged: () => this.control.mayBeBacklogged(),
      wanted: () => this.wanted(),
      guard: this.guard,
      review: (nowMs): void => this.review(nowMs),
      onBaudAsked: (outcome, nowMs): void => this.raiser?.noteAsked(outcome, nowMs),
      onSet: ({ text }): void => {
        for (const setting of this.remembered.settings)
          if (setting.command.text === text) this.log.tellWrite(setting);
      },
      onMade: (made, remember, nowMs): void => this.followUp(made, remember, nowMs),
    });
    this.raiser = this.createRaiser(options.raiseToBaud ?? null);
    const format = options.correctionFormat;
    this.source = format ? new CorrectionSource(format, knowledge, this.remembered, notify) : null;
    this.corrections = format && this.source ? new CorrectionFeed(format, this.source, this.dialogue) : null;
  }

  /** Ask after `receive` and before the message is used: a heading may be the first sign of a restart. */
  get headingHold(): HeadingHold | null {
    const hold = this.guard.current;
    return hold === null || this.obstacle() === 'passive' ? null : hold;
  }

  linkUp(port: ReceiverPort, nowMs: number): void {
    this.port = port;
    if (this.obstacle() === 'passive') this.raiser?.ruleOut('nothing may be written to the receiver');
    this.contact.linkUp(port, this.obstacle() === null, nowMs);
    this.timing.noteLinkUp(port.writable, nowMs);
    this.doubt('the link is new', nowMs);
    this.askAfresh(nowMs);
  }

  linkDown(nowMs: number): void {
    this.port = null;
    this.contact.linkDown();
    this.dialogue.users.failAll({ status: 'link-down' }, nowMs);
    this.dialogue.interrupt(true, nowMs);
    this.doubt('the link is down', nowMs);
    this.waiters.fail('link-down', nowMs);
  }

  /** Takes every message from the receiver, replies and unknown ones too, with its length on the wire. */
  receive(message: ReceiverMessage, bytes: number, nowMs: number): void {
    // A line that echoes our own commands is no sign of a receiver.
    if (message.type === 'unknown-sentence' && message.address.startsWith('J')) return;
    this.contact.hear(nowMs);
    this.raiser?.see(true, nowMs);
    this.timing.arrive(nowMs);
    const key = this.meter.see(message, bytes, nowMs);
    if (message.type === 'reply') return this.receiveReply(`$>${message.text}`, nowMs);
    const heading = this.guard.compare(message, nowMs);
    if (heading === 'jump') this.doubt('the heading has jumped', nowMs);
    else if (heading === 'first') this.checkMounting(nowMs);
    if (key !== null && this.knowledge.outputs.see(key, this.timing.streamMs(nowMs), nowMs))
      this.dialogue.wake(nowMs);
    this.source?.see(message, nowMs);
    const { exchange } = this.dialogue;
    if (exchange.isBusy && 'text' in message && BEACON_REPLY.test(message.text))
      exchange.receive(`$${message.text}`, nowMs);
  }

  /** Call before the parser gets the bytes. */
  noteBytes(count: number, nowMs: number): void {
    this.contact.hearBytes(count, nowMs);
  }

  /** The parser has dropped bytes: damaged ones, or sound ones of another protocol. */
  noteDiscarded({ cause, length, detail }: Discard, nowMs: number): void {
    this.meter.noteDiscarded(length, isFault(cause));
    this.contact.hearNoise(nowMs);
    if (!isFault(cause)) return;
    this.raiser?.see(false, nowMs);
    this.dialogue.exchange.noteDamage(nowMs);
    if (detail === 'reply') this.trace(`< (a damaged reply of ${length} bytes)`, nowMs);
  }

  /** Changes the rate to which the port is raised. False while an earlier change is on trial. */
  raiseBaudTo(baud: number | null, nowMs: number): boolean {
    if (this.raiser?.isBusy) return false;
    this.raiser = this.createRaiser(baud);
    this.dialogue.wake(nowMs);
    return true;
  }

  /** The needs stay in force whatever the outcome, which speaks only of the kinds whose rate this call raises. */
  setNeeds(needs: DataNeeds, nowMs: number, done: Done<NeedsOutcome> = () => {}): void {
    const raised = Object.entries(needs).filter(
      ([kind, hz]) => hz > (this.control.needs[kind as DataKind] ?? 0),
    );
    const cause = this.obstacle();
    this.control.needs = needs;
    this.dialogue.wake(nowMs);
    if (raised.length === 0) done({ status: 'accepted' }, nowMs);
    else if (cause !== null) done({ status: 'failed', cause }, nowMs);
    else this.waiters.add(Object.fromEntries(raised), nowMs, done);
  }

  /** The most that could be had beside the other needs; null until the receiver has been surveyed. */
  highestRateHz(kind: DataKind): number | null {
    return this.control.highestRateHz(kind);
  }

  /** With `remember`, an accepted setting is put back whenever a restart takes it from the receiver. */
  send(
    command: ReceiverCommand,
    nowMs: number,
    done: Done<CommandOutcome>,
    { remember = false }: { readonly remember?: boolean } = {},
  ): void {
    this.submit(new UserCommand(command, command, remember, done), nowMs);
  }

  /** Sends one line unchecked, and gathers the replies that follow. */
  sendRaw(text: string, nowMs: number, done: Done<CommandOutcome>): void {
    const request = { text, logText: text, reply: { kind: 'any' }, writesFlash: true } as const;
    this.submit(new UserCommand(request, null, false, done), nowMs);
  }

  /** Gives the receiver's real settings. Those of navigation come at once, while they are confirmed. */
  read<Topic extends SettingsTopic>(
    topic: Topic,
    nowMs: number,
    done: Done<ReadOutcome<Settings[Topic]>>,
  ): void {
    const { knowledge, dialogue } = this;
    const isKnown = NAVIGATION_FACTS.every(
      (fact) => knowledge.value(fact) !== null || knowledge.isUnreadable(fact),
    );
    const isCurrent = this.contact.isHeard && !dialogue.isUnanswered && !dialogue.users.hasChanges;
    if (topic !== 'navigation' || !isKnown || !isCurrent || knowledge.value(CORRECTION_SOURCE) === null)
      return this.reader.read(topic, nowMs, done);
    this.navigationAskedMs = nowMs;
    dialogue.wake(nowMs);
    done(
      { status: 'accepted', value: navigationOf((fact) => knowledge.value(fact)) as Settings[Topic] },
      nowMs,
    );
  }

  /** Leaves the receiver as it is. False when no such setting is remembered. */
  forget(serialNumber: string | null, key: string): boolean {
    this.dialogue.wake(0);
    return this.remembered.forget(serialNumber, key);
  }

  /** Ends a conflict of the connected receiver. False when that setting is in none. */
  settle(key: string, choice: ConflictChoice): boolean {
    this.dialogue.wake(0);
    return this.remembered.settle(key, choice);
  }

  status(): SessionStatus {
    const { knowledge, contact, identity, remembered, control } = this;
    const { fact: nullNmea } = NULL_NMEA.readBack;
    const isPassive = this.obstacle() === 'passive';
    const blanks = knowledge.last(nullNmea) ?? (knowledge.isUnreadable(nullNmea) ? 'NO' : null);
    return {
      phase: this.phase(),
      baud: contact.baud,
      missedBaud: contact.missedBaud,
      unheard: contact.unheard,
      isPassive,
      identity,
      subscription: identity && activationOf(knowledge).subscription,
      ...control.report(),
      remembered: remembered.settings.map(({ command }) => command.logText),
      rememberedSettings: remembered.describe(),
      headingHold: this.headingHold,
      unverifiedSettings: isPassive ? this.guard.unsaved() : [],
      mounting: mountingOf(knowledge),
      blanksLostFix: blanks === null ? null : blanks === 'YES',
      isPortOverloaded: contact.isHeard && control.overload.isOverloaded(control.portBaud),
      relief: control.overload.relief,
      baudRaise: this.raiser?.status ?? null,
    };
  }

  nextDueMs(): number {
    return Math.min(
      this.timing.nextDueMs(),
      this.meter.nextDueMs(),
      this.contact.nextDueMs(),
      this.guard.nextDueMs(),
      this.waiters.nextDueMs(),
      this.dialogue.nextDueMs(),
      this.raiser?.nextDueMs() ?? Infinity,
      this.corrections?.nextDueMs() ?? Infinity,
    );
  }

  advance(nowMs: number): void {
    while (nowMs >= this.nextDueMs()) {
      this.timing.advance(nowMs);
      this.meter.advance(nowMs);
      this.contact.advance(nowMs);
      this.raiser?.advance(nowMs);
      if (nowMs >= Math.min(this.guard.nextDueMs(), this.waiters.nextDueMs())) this.dialogue.wake(nowMs);
      this.dialogue.advance(nowMs);
      this.corrections?.advance(nowMs);
    }
  }

  private phase(): SessionPhase {
    if (this.port === null) return 'link-down';
    if (!this.contact.isHeard) return 'searching';
    if (this.obstacle() !== null) return 'listening';
    if (this.dialogue.isUnanswered) return 'unanswered';
    if (this.knowledge.serialNumber === null) return 'identifying';
    return this.dialogue.isSettled ? 'ready' : 'configuring';
  }

  private obstacle(): 'passive' | 'link-down' | null {
    if (this.options.passive || this.port?.writable === false) return 'passive';
    return this.port === null ? 'link-down' : null;
  }

  private wanted(): Wanted | null {
    if (this.obstacle() !== null) return null;
    const { knowledge, source, remembered } = this;
    return wantedOf(
      {
        isContactOnly: this.options.contactOnly ?? false,
        isHeard: this.contact.isHeard,
        isExpected: this.dialogue.exchange.hasFence || remembered.lists.size > 0,
        ...this.control.wishes(),
        isDelayed: this.timing.isDelayed,
        baud: this.raiser?.wanted ?? null,
        remembered: remembered.settings,
        setNullNmea: this.options.setNullNmea ?? false,
        corrections: source?.wanted ?? { settings: [], facts: [] },
        slips: this.slips.wanted,
        busyKeys: this.busyKeys(),
        navigationAskedMs: this.navigationAskedMs,
      },
      knowledge,
    );
  }

  private busyKeys(): string[] {
    const key = this.dialogue.users.running?.changing?.setting?.key;
    return key === undefined ? this.slips.keys : [key, ...this.slips.keys];
  }

  /** Draws the conclusions from what is known now. */
  private review(nowMs: number): void {
    const { knowledge, dialogue, source, log } = this;
    const { outputs } = knowledge;
    const isSetUpLost = outputs.isSurveyed && outputs.takeLoss(nowMs);
    // The restart may have come after the mounting was read.
    if (isSetUpLost) knowledge.doubtMounting();
    // What is read just after a gap may be another unit's.
    if (knowledge.serialNumber !== null && !this.timing.mayHideDropout) {
      this.raiser?.noteAnswer(nowMs);
      this.remembered.connect(knowledge.serialNumber);
      source?.review(nowMs);
      this.slips.review();
      this.remembered.review([...this.busyKeys(), ...(source?.ownsSource ? [CORRECTION_SOURCE.key] : [])]);
      const identity = identityOf(knowledge);
      if (identity !== null && log.tellIdentity(identity))
        this.events.onIdentity?.((this.identity = identity));
      log.tellLostFix();
    }
    this.guard.update(dialogue.users.running?.changing ?? null, dialogue.isUnanswered, nowMs);
    const isPlanned = outputs.isSurveyed && dialogue.isSettled && !this.control.overload.isBacklogged;
    const isWhole = outputs.all.every(({ proof }) => proof.state !== 'asked' && proof.state !== 'probed');
    if (outputs.isSurveyed) log.tellLoss(isSetUpLost);
    if (isPlanned && isWhole && outputs.survey.state === 'known') log.tellOutputs(this.control.report());
    const isFast = outputs.all.some(({ hz, isArriving }) => isArriving && hz >= 1);
    if (outputs.isSurveyed) this.contact.quietLimitMs = isFast ? DROPOUT_MS : LONG_SILENCE_MS;
    if (dialogue.isUnanswered) this.waiters.fail('timed-out', nowMs);
    if (this.waiters.nextDueMs() < Infinity)
      this.waiters.review(isPlanned ? this.control.plan() : null, outputs, nowMs);
  }

  private judgeWindow(window: RateWindow, nowMs: number): void {
    const { control, dialogue } = this;
    // Part of a second that holds its burst always looks like too much.
    if (!window.isWhole && this.knowledge.outputs.raisedIn(window).size === 0) return;
    control.judgeLoad(window, nowMs);
    if (this.obstacle() !== null || this.options.contactOnly) return;
    if (control.judgeRates(window, dialogue.exchange.isBusy, nowMs))
      this.doubt('an output has fallen back', nowMs);
    dialogue.wake(nowMs);
  }

  /** The receiver may have restarted, or be another one. */
  private doubt(reason: string, nowMs: number): void {
    this.trace(`= all is in doubt: ${reason}`, nowMs);
    this.dialogue.interrupt(false, nowMs);
    this.knowledge.doubt(nowMs);
    this.meter.restart();
    this.reader.invalidate();
    this.review(nowMs);
  }

  private checkMounting(nowMs: number): void {
    this.knowledge.doubtMounting();
    this.dialogue.wake(nowMs);
    this.review(nowMs);
  }

  private askAfresh(nowMs: number): void {
    this.knowledge.silences = NO_TRIES;
    this.dialogue.wake(nowMs);
  }

  private submit(command: UserCommand, nowMs: number): void {
    const status = this.obstacle();
    if (status !== null) return command.tell({ status }, nowMs);
    if (!command.isQuery) this.reader.invalidate();
    this.dialogue.users.add(command, nowMs);
    // A user has reason to think that it answers now.
    this.knowledge.silences = { ...this.knowledge.silences, atMs: -Infinity };
    this.dialogue.wake(nowMs);
  }

  private receiveReply(line: string, nowMs: number): void {
    const { knowledge, dialogue } = this;
    const isAsked = dialogue.exchange.awaits('$JI');
    dialogue.exchange.receive(line, nowMs);
    if (isRestartBanner(line)) {
      this.timing.noteRestart();
      dialogue.interrupt(true, nowMs);
      knowledge.outputs.probeSoon(nowMs);
      this.control.overload.reset();
      this.askAfresh(nowMs);
      this.doubt('the receiver has restarted', nowMs);
      return this.log.tellRestart();
    }
    // An answer to a fence, or to another program, may name another unit too.
    const serialNumber = isAsked ? null : SERIAL_NUMBER.read([line], '$JI');
    if (serialNumber !== null && serialNumber !== (knowledge.serialNumber ?? serialNumber)) {
      knowledge.forget(SERIAL_NUMBER.key);
      this.review(nowMs);
    }
    dialogue.wake(nowMs);
  }

  private retune(baud: number, nowMs: number): void {
    const { dialogue } = this;
    dialogue.interrupt(true, nowMs);
    dialogue.exchange.soil(nowMs + SETTLE_MS);
    this.events.setBaud(baud);
    this.knowledge.forgetBaud();
    this.control.overload.reset();
    this.askAfresh(nowMs);
    this.doubt(`the port is now at ${baud} baud`, nowMs);
  }

  private createRaiser(baud: number | null): BaudRaiser | null {
    const writeBlind = (text: string, nowMs: number): void => {
      this.trace(`> ${text}`, nowMs);
      this.dialogue.writeData(encoder.encode(`\r\n${text}\r\n`), nowMs);
    };
    return baud
      ? new BaudRaiser(baud, { contact: this.contact, writeBlind, notify: this.events.notify })
      : null;
  }

  /** Follows up what a user's command has done to the receiver. */
  private followUp(made: MadeSetting | null, remember: boolean, nowMs: number): void {
    if (this.options.contactOnly || made?.command.effect === 'query') return;
    if (made === null) return this.doubt('raw text may have changed anything', nowMs);
    const { knowledge, remembered } = this;
    const { name, args, setting } = made.command;
    remembered.note(made, remember, nowMs);
    if (setting !== null) this.slips.clear(setting.key);
    this.source?.noteCommand(made.command);
    if (name === 'JSAVE') this.noteSave(made.command, nowMs);
    if (name === 'JRESET') remembered.noteFactoryReset();
    if (name === 'JK') knowledge.forgetActivations();
    if (CHANGES_OUTPUTS.test(name)) knowledge.outputs.doubt(nowMs);
    if (CHANGES_ALL.test(name)) this.doubt(`$${name} was sent`, nowMs);
    if (name === 'JBAUD' && args.slice(1).every((word) => word === 'SAVE' || word === knowledge.portName)) {
      this.raiser?.ruleOut('a command has set another rate');
      this.contact.follow(Number(args[0]), nowMs);
    }
  }

  private noteSave(command: ReceiverCommand, nowMs: number): void {
    const raise = this.raiser?.status;
    this.remembered.noteSave(nowMs);
    this.log.tellSave(command, [
      'its outputs',
      ...(this.options.setNullNmea && this.status().blanksLostFix ? ['$JMODE,NULLNMEA'] : []),
      ...(raise?.state === 'raised' ? [`${raise.wantedBaud} baud`] : []),
      ...(this.source?.isChanged ? ['this port as the source of corrections'] : []),
    ]);
  }
}

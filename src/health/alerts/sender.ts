import {
  AlertCommand,
  alertPgn,
  alertResponsePgn,
  alertTextPgn,
  decode,
  type PgnDefinition,
} from '../../../pgn/index.js';
import { BROADCAST_ADDRESS, type N2kMessage } from '../../n2k/frame.js';
import { PgnError } from '../../n2k/group-function.js';
import type { N2kNode } from '../../n2k/node.js';
import type { Condition } from '../condition.js';
import type { NavigationFacts, RaisedAlert } from '../facts.js';
import { Alert, type AlertStateName } from './alert.js';
import { encodeStatus, encodeText, identityOf } from './messages.js';
import { ALERT_RULES } from './rules.js';

const STATUS_INTERVAL_MS = 1000;
const TEXT_INTERVAL_MS = 5000;
/** A display that missed the end of an alert might show it for good. These outlast the time to notice a dead bus. */
const ENDINGS = 5;
/** A bus that was dead for this long had been switched off. */
const SWITCHED_OFF_MS = 60_000;

/** An alert, and what the bus has been told of it. */
interface Told {
  readonly alert: Alert;
  state: AlertStateName;
  /** Null until the text of this occurrence has gone out. */
  text: string | null;
  statusDueMs: number;
  textDueMs: number;
  endingsLeft: number;
}

/** Raises alerts on the bus for the conditions that it is shown, and takes the displays' answers. */
export class AlertSender {
  private readonly all: readonly Told[];
  private onBusMs: number;

  /** `off` names the kinds that are never raised. */
  constructor(
    private readonly node: N2kNode,
    off: readonly string[],
    startMs: number,
  ) {
    this.onBusMs = startMs;
    this.all = ALERT_RULES.filter(({ name }) => !off.includes(name)).map((rule) => ({
      alert: new Alert(rule, startMs),
      state: 'normal',
      text: null,
      statusDueMs: 0,
      textDueMs: 0,
      endingsLeft: 0,
    }));
    this.serve(alertPgn, encodeStatus);
    this.serve(alertTextPgn, encodeText);
  }

  get raised(): RaisedAlert[] {
    return this.all.flatMap(({ alert: { rule, text, state } }) =>
      state === 'normal' ? [] : [{ name: rule.name, text, state }],
    );
  }

  /** Call about twice a second. */
  follow(conditions: readonly Condition[], navigation: NavigationFacts, nowMs: number): void {
    const isOnBus = this.node.address !== null;
    const wasSwitchedOff = nowMs - this.onBusMs >= SWITCHED_OFF_MS;
    if (isOnBus) this.onBusMs = nowMs;
    for (const told of this.all) {
      if (wasSwitchedOff) told.alert.startOver(nowMs);
      told.alert.follow(conditions, navigation, nowMs);
      if (told.alert.state === 'normal') told.text = null;
    }
    if (!isOnBus) return;
    this.sendOneText(nowMs);
    for (const told of this.all) this.sendStatus(told, nowMs);
  }

  /** Takes any message of another device. */
  observe({ pgn, data }: N2kMessage, nowMs: number): void {
    if (pgn !== alertResponsePgn.pgn) return;
    const { id, system, sourceName, occurrence, command, acknowledgerName } = decode(alertResponsePgn, data);
    const told = this.all.find(({ alert }) => alert.rule.id === id);
    if (told === undefined) return;
    const ours = identityOf(told.alert, this.node.name);
    if (sourceName !== ours.sourceName || system !== ours.system || occurrence !== ours.occurrence) return;
    if (command === AlertCommand.acknowledge) told.alert.acknowledge(acknowledgerName);
    else if (command === AlertCommand.silence) told.alert.silence(acknowledgerName, nowMs);
    this.sendStatus(told, nowMs);
  }

  /** A text takes up to 16 frames, so only one at a time may stand before the next measurement. */
  private sendOneText(nowMs: number): void {
    const raised = this.all.filter(({ alert }) => alert.state !== 'normal');
    const told =
      raised.find(({ text }) => text === null) ??
      raised.find(({ alert, text, textDueMs }) => text !== alert.text || nowMs >= textDueMs);
    if (told === undefined || !this.send(alertTextPgn, encodeText(told.alert, this.node.name), nowMs)) return;
    told.text = told.alert.text;
    told.textDueMs = nowMs + TEXT_INTERVAL_MS;
  }

  private sendStatus(told: Told, nowMs: number): void {
    const { state } = told.alert;
    // Some displays drop an alert whose text they lack.
    if (state !== 'normal' && told.text === null) return;
    const isRepeatDue = nowMs >= told.statusDueMs && (state !== 'normal' || told.endingsLeft > 0);
    if (state === told.state && !isRepeatDue) return;
    if (!this.send(alertPgn, encodeStatus(told.alert, this.node.name), nowMs)) return;
    told.state = state;
    told.statusDueMs = nowMs + STATUS_INTERVAL_MS;
    told.endingsLeft = state === 'normal' ? told.endingsLeft - 1 : ENDINGS;
  }

  private serve(definition: PgnDefinition, encodeAlert: typeof encodeStatus): void {
    const payloads = (): Uint8Array[] =>
      this.all.flatMap(({ alert }) => (alert.state === 'normal' ? [] : [encodeAlert(alert, this.node.name)]));
    this.node.serve({
      definition,
      read: (nowMs, done) => done(this.raised.length > 0 ? payloads() : PgnError.unavailable, nowMs),
      // The usual answer would let each alert replace the one before it in the queue.
      sendNow: (nowMs) => payloads().forEach((data) => this.send(definition, data, nowMs)),
    });
  }

  private send({ pgn, priority }: PgnDefinition, data: Uint8Array, nowMs: number): boolean {
    return this.node.send({ pgn, priority, dst: BROADCAST_ADDRESS, data }, nowMs);
  }
}

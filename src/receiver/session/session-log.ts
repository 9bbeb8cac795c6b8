import type { Notice, Notify } from '../../support/notice.js';
import type { ReceiverCommand } from '../commands/parse.js';
import { describeOutputs, type ProfileReport } from '../plan/report.js';
import { activationOf, describeIdentity, type ReceiverIdentity } from './identity.js';
import type { Knowledge } from './knowledge.js';
import type { Setting } from './settings-list.js';
import { NULL_NMEA } from './wanted.js';

const FAILED_WRITES = 4;

/** Tells in the log what has become of the receiver, once for each change. */
export class SessionLog {
  private readonly said = new Map<string, string>();
  private isRestartTold = false;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly notify: Notify,
  ) {}

  /** True when it is news. */
  tellIdentity(identity: ReceiverIdentity): boolean {
    const text = describeIdentity(identity, activationOf(this.knowledge).subscription);
    return this.sayOnce({ level: 'info', topic: 'receiver', text });
  }

  tellOutputs(report: ProfileReport): void {
    this.sayOnce(describeOutputs(report));
  }

  tellRestart(): void {
    this.isRestartTold = true;
    this.notify({ level: 'warning', topic: 'receiver', text: 'The receiver has restarted.' });
  }

  /** Call when a survey is complete. */
  tellLoss(hasLostOutputs: boolean): void {
    if (hasLostOutputs && !this.isRestartTold)
      this.notify({
        level: 'warning',
        topic: 'receiver',
        text: 'The receiver has lost its set-up: doing it again.',
      });
    this.isRestartTold = false;
  }

  tellLostFix(): void {
    const { knowledge } = this;
    const { fact } = NULL_NMEA.readBack;
    const { count } = knowledge.writesOf(fact.key);
    const isOn = knowledge.value(fact) === 'YES';
    if (count === 0 || !(isOn || count >= FAILED_WRITES || knowledge.isUnreadable(fact))) return;
    if (isOn) knowledge.noteInForce(fact.key);
    this.sayOnce({
      level: 'info',
      topic: 'receiver lost fix',
      text: isOn
        ? `Turned $${fact.key} on, unsaved, so that no port repeats the last position after the fix is lost. set_null_nmea = false forbids this.`
        : `The receiver does not confirm ${NULL_NMEA.command.text}, so it may repeat its last position after the fix is lost. The bridge watches for that.`,
    });
  }

  /** The loop has written a remembered setting. */
  tellWrite({ key, command, isUnconfirmed }: Setting): void {
    const { count, taken } = this.knowledge.writesOf(key);
    const topic = `receiver setting ${key}`;
    if (isUnconfirmed && taken === 1 && count === 1)
      this.notify({
        level: 'info',
        topic,
        text: `Sent ${command.logText} again. The receiver cannot read it back.`,
      });
    if ((isUnconfirmed ? count - taken : count) === FAILED_WRITES)
      this.notify({
        level: 'warning',
        topic,
        text: `Could not put back ${command.logText}. It is tried again.`,
      });
  }

  tellSave(command: ReceiverCommand, ours: readonly string[]): void {
    const text = `${command.text} has also saved what the bridge had set unsaved: ${ours.join(', ')}. The receiver now keeps that without the bridge.`;
    this.notify({ level: 'warning', topic: 'receiver save', text });
  }

  private sayOnce(notice: Notice): boolean {
    if (this.said.get(notice.topic) === notice.text) return false;
    this.said.set(notice.topic, notice.text);
    this.notify(notice);
    return true;
  }
}

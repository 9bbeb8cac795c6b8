import type { Notice, Notify } from '../../support/notice.js';
import { checkedCommand, parseCommand, type ReceiverCommand } from '../commands/parse.js';
import { ATLAS_STATIONS, type CorrectionFormat, KINDS_FROM_A_PORT, needsRtk } from '../corrections/format.js';
import type { ReceiverMessage } from '../message.js';
import { CORRECTION_KIND, CORRECTION_SOURCE, PORT_NAME } from './facts.js';
import { activationOf, identityOf } from './identity.js';
import type { Knowledge } from './knowledge.js';
import { inclusionOf, isOurPort, readBackOf } from './read-back.js';
import type { RememberedSettings } from './remembered.js';
import type { WantedSetting, Wishes } from './wanted.js';

/**
 * Whether the receiver takes corrections on our port. `beside-atlas`: Atlas is left as its source.
 * `overridden`: a user's command has chosen another source.
 */
export type SourceState = 'unasked' | 'confirmed' | 'unconfirmed' | 'beside-atlas' | 'overridden';

type Choice =
  /** The receiver keeps the source that it has. */
  | { readonly name: 'idle' | 'overridden' }
  /** Any other source turns Atlas off, so corrections are first tried beside it. */
  | { readonly name: 'beside-atlas'; readonly untilMs: number }
  /** `earlier` is null where the receiver did not say, or had our port already. */
  | { readonly name: 'ours'; readonly earlier: string | null; readonly untilMs: number }
  | { readonly name: 'giving-back'; readonly earlier: ReceiverCommand };

const ATLAS = 'LBAND';
const CHECK_MS = 10_000;
/** After this long without corrections, the receiver is better off with its earlier source. */
const GIVE_BACK_MS = 60_000;
/** With a fix and corrections, RTK gives at least a float solution well within this. */
const RTK_WAIT_MS = 60_000;
/** Atlas takes up to half an hour to converge, so it is not turned off again sooner than this. */
const ATLAS_RETRY_MS = 6 * 3_600_000;
const RECENT_MS = 5000;
const FAILED_WRITES = 2;

const settingOf = (command: ReceiverCommand): WantedSetting => ({
  command,
  readBack: readBackOf(command),
  mayWrite: true,
});
const OUR_PORT = settingOf(checkedCommand('$JDIFF,THIS'));

function earlierOf(choice: Choice): string | null {
  if (choice.name === 'giving-back') return choice.earlier.args[0]!;
  return choice.name === 'ours' ? choice.earlier : null;
}

/** Wants our port as the receiver's source of corrections while there are any. */
export class CorrectionSource {
  private choice: Choice = { name: 'idle' };
  private readonly inclusion: WantedSetting;
  private cameMs = -Infinity;
  private fixMs = -Infinity;
  private usedMs = -Infinity;
  private atlasSafeUntilMs = -Infinity;

  constructor(
    private readonly format: CorrectionFormat,
    private readonly knowledge: Knowledge,
    private readonly remembered: Pick<RememberedSettings, 'earlierCorrectionSource'>,
    private readonly notify: Notify,
  ) {
    this.inclusion = { ...inclusionOf(format.toUpperCase()), mayWrite: true };
  }

  get state(): SourceState {
    const { choice, knowledge } = this;
    if (choice.name === 'overridden') return choice.name;
    if (knowledge.serialNumber === null || choice.name === 'idle' || choice.name === 'giving-back')
      return 'unasked';
    if (choice.name === 'beside-atlas') return choice.name;
    if (this.isOurs(knowledge.value(CORRECTION_SOURCE))) return 'confirmed';
    return knowledge.writesOf(CORRECTION_SOURCE.key).count >= FAILED_WRITES ? 'unconfirmed' : 'unasked';
  }

  /** The kind of correction that the receiver last said that it uses; null where it does not say. */
  get kindInUse(): string | null {
    return this.choice.name === 'idle' ? null : this.knowledge.last(CORRECTION_KIND) || null;
  }

  get lacksSubscription(): boolean {
    const { knowledge } = this;
    return needsRtk(this.format) && identityOf(knowledge) !== null && !activationOf(knowledge).hasRtk;
  }

  /** The receiver's source is one that we chose. */
  get isChanged(): boolean {
    return 'earlier' in this.choice && this.choice.earlier !== null;
  }

  /** The source is ours to mind, whatever a remembered setting says. Our port may be left from an earlier run. */
  get ownsSource(): boolean {
    const { name } = this.choice;
    return name !== 'overridden' && (name !== 'idle' || this.isOurs(this.knowledge.last(CORRECTION_SOURCE)));
  }

  get wanted(): Wishes['corrections'] {
    const { choice, inclusion } = this;
    if (this.needsPortName) return { settings: [], facts: [{ fact: PORT_NAME }] };
    if (choice.name === 'giving-back') return { settings: [settingOf(choice.earlier)], facts: [] };
    if (choice.name !== 'ours' && choice.name !== 'beside-atlas') return { settings: [], facts: [] };
    const isKnown = !this.knowledge.isUnreadable(inclusion.readBack!.fact);
    return {
      settings: [{ ...inclusion, mayWrite: isKnown }, ...(choice.name === 'ours' ? [OUR_PORT] : [])],
      facts: [{ fact: CORRECTION_KIND, refreshMs: CHECK_MS }],
    };
  }

  /** The source is shown as a port, which may be ours. */
  private get needsPortName(): boolean {
    const { knowledge } = this;
    const isPort = knowledge.last(CORRECTION_SOURCE)?.startsWith('PORT') ?? false;
    return isPort && knowledge.portName === null && !knowledge.isUnreadable(PORT_NAME);
  }

  /** Corrections have come. True when they are the first for a while. */
  want(nowMs: number): boolean {
    const isNews = nowMs - this.cameMs >= GIVE_BACK_MS;
    this.cameMs = nowMs;
    return isNews;
  }

  see(message: ReceiverMessage, nowMs: number): void {
    if (message.type !== 'GGA' || !message.quality) return;
    this.fixMs = nowMs;
    const isCorrected = (needsRtk(this.format) ? [4, 5] : [2]).includes(message.quality);
    const isAtlas =
      message.stationId === null ? this.choice.name !== 'ours' : ATLAS_STATIONS.includes(message.stationId);
    if (isCorrected && !isAtlas) this.usedMs = nowMs;
  }

  /** The receiver has taken a user's command. */
  noteCommand({ name, args }: ReceiverCommand): void {
    if (name !== 'JDIFF') return;
    this.choice = { name: this.isOurs(args[0] ?? null) ? 'idle' : 'overridden' };
    this.remembered.earlierCorrectionSource = null;
  }

  review(nowMs: number): void {
    const { knowledge, choice, remembered } = this;
    const source = knowledge.value(CORRECTION_SOURCE);
    if (choice.name === 'overridden' || (source === null && !knowledge.isUnreadable(CORRECTION_SOURCE)))
      return;
    if (this.needsPortName) return;
    const earlier = remembered.earlierCorrectionSource;
    if (choice.name === 'idle' && earlier !== null && this.isOurs(source)) {
      // An earlier run has left our port in place. The corrections get their usual time to come.
      this.choice = { name: 'ours', earlier, untilMs: nowMs + RTK_WAIT_MS };
      this.cameMs = nowMs;
    }
    this.tellOfInclusion();
    this.decide(source, nowMs);
    remembered.earlierCorrectionSource = earlierOf(this.choice);
  }

  private decide(source: string | null, nowMs: number): void {
    const { choice } = this;
    if (nowMs - this.cameMs >= GIVE_BACK_MS)
      return this.giveBack(source, 'No corrections have come for a minute');
    if (choice.name === 'giving-back' && this.isOurs(source) && nowMs < this.atlasSafeUntilMs) return;
    const isUsed = nowMs - this.usedMs < RECENT_MS || KINDS_FROM_A_PORT.test(this.kindInUse ?? '');
    // The wait counts only while the receiver has all that it needs.
    const mayCome = nowMs - Math.min(this.fixMs, this.cameMs) < RECENT_MS && !this.lacksSubscription;
    const untilMs = 'untilMs' in choice && mayCome && !isUsed ? choice.untilMs : nowMs + RTK_WAIT_MS;
    if (source === ATLAS && !(choice.name === 'ours' && choice.earlier === ATLAS)) {
      // Once they have worked beside Atlas, the source is not what keeps them out.
      if (isUsed) this.atlasSafeUntilMs = Infinity;
      this.tryBesideAtlas(untilMs, nowMs);
    } else if (choice.name === 'ours' && choice.earlier === ATLAS && nowMs >= untilMs) {
      this.atlasSafeUntilMs = nowMs + ATLAS_RETRY_MS;
      this.giveBack(source, 'The corrections have not helped in place of Atlas either');
    } else {
      this.choose(source, untilMs);
    }
  }

  private isOurs(source: string | null): boolean {
    return isOurPort(source, this.knowledge.portName);
  }

  private tryBesideAtlas(untilMs: number, nowMs: number): void {
    if (this.choice.name !== 'beside-atlas')
      this.say('info', 'The receiver uses Atlas, which stays on: corrections are passed on beside it.');
    this.choice = { name: 'beside-atlas', untilMs };
    if (nowMs < untilMs || nowMs < this.atlasSafeUntilMs) return;
    this.say(
      'warning',
      'The receiver has not used the corrections beside Atlas for a minute, so Atlas is turned off for them, unsaved.',
    );
    this.choice = { name: 'ours', earlier: ATLAS, untilMs: nowMs + RTK_WAIT_MS };
  }

  private choose(source: string | null, untilMs: number): void {
    const { knowledge } = this;
    const earlier = this.isOurs(source) ? earlierOf(this.choice) : source;
    this.choice = { name: 'ours', earlier, untilMs };
    if (!this.isOurs(source) || knowledge.writesOf(CORRECTION_SOURCE.key).count === 0) return;
    knowledge.noteInForce(CORRECTION_SOURCE.key);
    const instead = earlier === null ? '' : ` in place of ${earlier === 'X' ? 'e-Dif' : earlier}`;
    this.say('info', `The receiver now takes corrections on this port${instead}: $JDIFF,THIS, unsaved.`);
  }

  private giveBack(source: string | null, reason: string): void {
    const { choice } = this;
    const earlier = choice.name === 'ours' ? parseCommand(`$JDIFF,${choice.earlier}`) : null;
    if (choice.name === 'giving-back' && this.isOurs(source)) return;
    if (choice.name === 'ours' && choice.earlier === null && this.isOurs(source))
      this.say(
        'warning',
        `${reason}, and this port stays the receiver's source, since no earlier one is known. Switching the receiver off and on brings its saved source back.`,
      );
    this.knowledge.noteInForce(CORRECTION_SOURCE.key);
    this.choice =
      earlier?.ok && this.isOurs(source)
        ? { name: 'giving-back', earlier: earlier.command }
        : { name: 'idle' };
    if (this.choice.name === 'giving-back')
      this.say(
        'info',
        `${reason}: the receiver gets its earlier source back, with ${this.choice.earlier.text}.`,
      );
  }

  private tellOfInclusion(): void {
    const { command, readBack } = this.inclusion;
    const { key } = readBack!.fact;
    if (this.knowledge.value(readBack!.fact) !== 'YES' || this.knowledge.writesOf(key).count === 0) return;
    this.knowledge.noteInForce(key);
    const text = `The receiver had ${command.args[0]} excluded: sent ${command.text}, unsaved.`;
    this.notify({ level: 'info', topic: 'receiver correction kinds', text });
  }

  private say(level: Notice['level'], text: string): void {
    this.notify({ level, topic: 'receiver correction source', text });
  }
}

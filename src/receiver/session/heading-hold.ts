import type { ReceiverCommand } from '../commands/parse.js';
import type { ReceiverMessage } from '../message.js';
import { JumpDetector } from './jump-detector.js';
import type { Knowledge } from './knowledge.js';
import { type ReadBack, readBackOf, shapesHeading } from './read-back.js';
import { ANONYMOUS, isSimulated, type RememberedSettings } from './remembered.js';
import type { Setting } from './settings-list.js';
import type { HeadingHold } from './status.js';
import type { LinkTiming } from '../link-timing.js';

/** A board that is upside down without knowing it may turn and heave the wrong way. */
export function awaitsBoardOrientation({ settings }: HeadingHold): boolean {
  return settings.some((text) => text.startsWith('$JATT,FLIPBRD'));
}

/** A saved setting outlasts a restart, so heading waits for its check no longer than this. */
const SAVED_WAIT_MS = 2000;
/** So many writes or questions without the value are more than a poor line explains. */
const FAILED_TRIES = 6;
/** The next heading comes within this, even at 1 Hz. */
const NEXT_HEADING_MS = 1200;

const textsOf = (settings: readonly Setting[]): string[] => settings.map(({ command }) => command.text);

/** Lets heading out only while the settings that shape it are known to be in force. */
export class HeadingGuard {
  private hold: HeadingHold | null = null;
  /** What holds heading for as long as a gap in the data is not explained. */
  private gapHold: HeadingHold | null = null;
  private heldSinceMs = Infinity;
  private dueMs = Infinity;
  private releasedMs = -Infinity;
  private readonly jumps = new JumpDetector();

  constructor(
    private readonly remembered: RememberedSettings,
    private readonly knowledge: Knowledge,
    private readonly timing: LinkTiming,
  ) {}

  get current(): HeadingHold | null {
    return this.hold ?? (this.timing.mayHideDropout ? this.gapHold : null);
  }

  /** The unsaved settings that shape heading, of any real receiver. */
  unsaved(): string[] {
    return textsOf(this.candidates(false).filter(({ isSaved }) => !isSaved));
  }

  /**
   * A heading that is near the last one has the same settings. `jump`: it is so far off that one may have changed.
   * `first`: no heading came while they were read, so a restart since then would show no jump.
   */
  compare(message: ReceiverMessage, nowMs: number): 'jump' | 'first' | null {
    const headingDeg = 'headingTrueDeg' in message ? message.headingTrueDeg : null;
    if (headingDeg === null || this.gapHold === null) return null;
    const finding = this.jumps.see(headingDeg, nowMs);
    return this.hold === null ? finding : null;
  }

  /** Until when the check that a `first` heading starts is to be expected. */
  get checkExpectedUntilMs(): number {
    return this.gapHold !== null && this.jumps.lastMs === null
      ? this.releasedMs + NEXT_HEADING_MS
      : -Infinity;
  }

  /** `changing` is a user's command that has been written and not yet read back. */
  update(changing: ReceiverCommand | null, isUnanswered: boolean, nowMs: number): void {
    const { knowledge, remembered } = this;
    const candidates = this.candidates(!isUnanswered);
    const savedUntilMs = isUnanswered ? -Infinity : knowledge.doubtedMs + SAVED_WAIT_MS;
    const awaited = candidates.filter((setting) => this.isAwaited(setting, nowMs < savedUntilMs));
    const isChanging = changing !== null && shapesHeading(changing);
    const settings = [...new Set([...textsOf(awaited), ...(isChanging ? [changing.text] : [])])];
    this.gapHold = candidates.length === 0 ? null : { cause: 'checking', settings: textsOf(candidates) };
    this.heldSinceMs = settings.length === 0 ? Infinity : Math.min(this.heldSinceMs, nowMs);
    const staleMs = this.heldSinceMs + this.timing.staleAfterMs;
    const hasFailed = ({ key, readBack }: Setting): boolean =>
      Math.max(knowledge.writesOf(key).count, knowledge.readingsOf(readBack!.fact).count) >= FAILED_TRIES;
    const own = awaited.filter((setting) => remembered.settings.includes(setting));
    let cause: HeadingHold['cause'] = 'confirming';
    if (own.some(({ standing }) => standing.state === 'conflict')) cause = 'conflict';
    else if (nowMs < staleMs) cause = 'checking';
    else if (isUnanswered) cause = 'unanswered';
    else if (own.some(hasFailed)) cause = 'unconfirmed';
    if (this.hold !== null) this.releasedMs = nowMs;
    this.hold = settings.length === 0 ? null : { cause, settings };
    // A heading may have been made with another value, or be too old for a jump to show.
    const isOld = nowMs - (this.jumps.lastMs ?? nowMs) > NEXT_HEADING_MS;
    const isSuspect = ({ readBack, standing }: Setting): boolean =>
      !this.wasShown(readBack!) &&
      (isOld || standing.state === 'restoring' || knowledge.belief(readBack!.fact).state !== 'unknown');
    if (awaited.some(isSuspect) || (isChanging && !this.wasShown(readBackOf(changing)!))) this.jumps.reset();
    this.dueMs = Math.min(...[staleMs, savedUntilMs].filter((atMs) => atMs > nowMs));
  }

  /** Call `update` then. */
  nextDueMs(): number {
    return this.dueMs;
  }

  /**
   * The settings that shape heading in whichever receiver may be connected. Those of an earlier trial with the
   * simulator count only while its answer may yet come.
   */
  private candidates(mayIdentify: boolean): Setting[] {
    const { serialNumber } = this.knowledge;
    const isKnown = serialNumber !== null && serialNumber !== ANONYMOUS;
    const mayBeConnected = (number: string | null): boolean =>
      isKnown
        ? number === serialNumber
        : !isSimulated(number) ||
          (mayIdentify && serialNumber === null) ||
          number === this.remembered.serialNumber;
    return [...this.remembered.lists]
      .flatMap(([number, list]) => (mayBeConnected(number) ? list.settings : []))
      .filter(({ command, isUnconfirmed }) => shapesHeading(command) && !isUnconfirmed);
  }

  /** The latest reading, confirmed or not, had the wanted value. */
  private wasShown(readBack: ReadBack): boolean {
    const belief = this.knowledge.belief(readBack.fact);
    return belief.state !== 'unknown' && readBack.shows(belief.value, null);
  }

  private isAwaited(setting: Setting, awaitsSaved: boolean): boolean {
    const { knowledge, remembered } = this;
    const isOwn = knowledge.serialNumber !== null && remembered.settings.includes(setting);
    if (isOwn && remembered.isInForce(setting)) return false;
    if (!setting.isSaved || awaitsSaved || setting.standing.state === 'conflict') return true;
    const isRead = knowledge.belief(setting.readBack!.fact).state !== 'unknown';
    return isOwn && isRead && !this.wasShown(setting.readBack!);
  }
}

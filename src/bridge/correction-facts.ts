import type { CorrectionFacts } from '../health/correction-facts.js';
import type { NavigationState } from '../nav/state.js';
import { KINDS_FROM_A_PORT } from '../receiver/corrections/format.js';
import type { ReceiverSession } from '../receiver/session/session.js';
import type { Config } from './config/config.js';

/** The receiver has been given none for this long, so whatever its fix says is not their doing. */
const PASSING_MS = 15_000;

/** Null while corrections are off. */
export function correctionFacts(
  { corrections: settings }: Config,
  session: ReceiverSession,
  nav: NavigationState,
  nowMs: number,
): CorrectionFacts | null {
  if (!settings?.from || session.corrections === null) return null;
  const { usableMs, lateMs, unreadableSinceMs, passingSinceMs, passedMs, ...status } =
    session.corrections.status();
  const ageMs = (atMs: number | null): number => nowMs - (atMs ?? -Infinity);
  const isPassing = ageMs(passedMs) < PASSING_MS;
  const fixKind = nav.position.at(nowMs) === null ? null : nav.fixKind.at(nowMs);
  // A differential fix may be that of SBAS, on which a current receiver falls back.
  const isOurs =
    status.sourceState === 'confirmed' &&
    (status.kindInUse === null || KINDS_FROM_A_PORT.test(status.kindInUse));
  return {
    ...status,
    // A program that embeds the bridge may have left the account in.
    source: settings.from.replace(/\/\/.*@/s, '//'),
    usableAgeMs: ageMs(usableMs),
    lateAgeMs: ageMs(lateMs),
    unreadableForMs: nowMs - (unreadableSinceMs ?? nowMs),
    passingForMs: isPassing ? ageMs(passingSinceMs) : 0,
    isInUse:
      isPassing &&
      (fixKind === 'rtkFixed' || fixKind === 'rtkFloat' || (fixKind === 'differential' && isOurs)),
  };
}

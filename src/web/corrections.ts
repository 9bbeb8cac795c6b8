import type { Bridge } from '../bridge/bridge.js';
import { correctionFacts } from '../bridge/correction-facts.js';
import type { CorrectionsStatus } from './api.js';

export function readCorrections(
  { setup, session, navigator }: Bridge,
  nowMs: number,
): CorrectionsStatus | null {
  const facts = correctionFacts(setup.config, session, navigator.state, nowMs);
  if (facts === null) return null;
  const { source, format, link, usableAgeMs, isInUse, receivedBytes, passed, dropped } = facts;
  return {
    source,
    format,
    link: link.state,
    sendsPosition: link.state === 'connected' && link.sendsPosition,
    ageSeconds: usableAgeMs === Infinity ? null : Math.round(usableAgeMs / 1000),
    isInUse,
    receivedBytes,
    passed,
    dropped,
  };
}

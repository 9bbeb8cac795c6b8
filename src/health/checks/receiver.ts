import { KINDS_BY_MESSAGE } from '../../nav/sources.js';
import type { DataKind } from '../../receiver/needs.js';
import { SOURCES } from '../../receiver/plan/outputs.js';
import type { Output } from '../../translate/output/output.js';
import { linkCondition } from '../fault.js';
import { OUTPUTS } from '../subjects/receiver-outputs.js';
import { RECEIVER } from '../subjects/receiver.js';
import type { Reception, Unreachable } from './facts.js';
import type { Outcome } from './outcome.js';

/** One damaged message in this many is more than chance. */
const TOLERATED_DAMAGE = 100;

/** `outputs` are the PGNs that are turned on. */
export function judgeReception(reception: Reception | Unreachable, outputs: readonly Output[]): Outcome[] {
  if (reception.kind === 'unreachable')
    return [{ check: 'receiver', found: linkCondition('receiver', reception.fault) }];
  if (reception.countsByType.size === 0) return [judgeNothing(reception)];
  return [...judgeBaud(reception), ...judgeMessages(reception), ...judgePgns(reception, outputs)];
}

function judgeNothing({ hadBytes, isWritable }: Reception): Outcome {
  return {
    check: 'messages',
    found: hadBytes ? RECEIVER.unreadable() : RECEIVER.silent(isWritable ? 'not-asked' : 'cannot-ask'),
  };
}

function judgeBaud({ givenBaud, foundBaud }: Reception): Outcome[] {
  if (foundBaud === null) return [];
  const found =
    givenBaud === null || givenBaud === foundBaud
      ? `The receiver talks at ${foundBaud} baud.`
      : RECEIVER.otherBaud(foundBaud, givenBaud);
  return [{ check: 'baud', found }];
}

function judgeMessages({ countsByType, damagedCount, seconds }: Reception): Outcome[] {
  const counts = [...countsByType].map(([type, count]) => `${count} ${type}`).join(', ');
  const outcomes: Outcome[] = [
    { check: 'messages', found: `${seconds === null ? 'Read' : `In ${seconds} s came`}: ${counts}.` },
  ];
  const total = [...countsByType.values()].reduce((sum, count) => sum + count, damagedCount);
  if (damagedCount > 1 && damagedCount * TOLERATED_DAMAGE > total)
    outcomes.push({ check: 'messages', found: RECEIVER.damaged(damagedCount, total) });
  return outcomes;
}

function judgePgns({ countsByType, isWritable }: Reception, outputs: readonly Output[]): Outcome[] {
  const arriving = new Set<DataKind>(
    [...countsByType.keys()].flatMap((type) => KINDS_BY_MESSAGE[type] ?? []),
  );
  const isFed = ({ kinds }: Output): boolean => kinds.some((kind) => arriving.has(kind));
  const fed = outputs.filter(isFed);
  const empty = outputs.filter((output) => !isFed(output));
  const outcomes: Outcome[] =
    fed.length === 0 ? [] : [{ check: 'pgns', found: `They feed ${pgnList(fed)}.` }];
  if (empty.length > 0) {
    const missing = new Set(
      empty.flatMap(({ kinds: [kind] }) => (kind ? SOURCES[kind].ask.slice(0, 1) : [])),
    );
    outcomes.push({ check: 'pgns', found: OUTPUTS.emptyPgns(pgnList(empty), [...missing], isWritable) });
  }
  return outcomes;
}

function pgnList(outputs: readonly Output[]): string {
  return outputs
    .map(({ definition }) => definition.pgn)
    .sort((a, b) => a - b)
    .join(', ');
}

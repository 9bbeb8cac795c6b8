import { KINDS_BY_MESSAGE } from '../../../nav/sources.js';
import type { DataKind } from '../../../receiver/needs.js';
import { SOURCES } from '../../../receiver/session/outputs.js';
import type { Output } from '../../../translate/output/output.js';
import type { Reception, Unreachable } from '../facts.js';
import { failed, ok, type Verdict, warning } from '../finding.js';

/** One damaged message in this many is more than chance. */
const TOLERATED_DAMAGE = 100;

/** `outputs` are the PGNs that are turned on. */
export function judgeReception(reception: Reception | Unreachable, outputs: readonly Output[]): Verdict[] {
  if (reception.kind === 'unreachable') return [failed('receiver', reception.fault)];
  if (reception.countsByType.size === 0) return [judgeNothing(reception)];
  return [...judgeBaud(reception), ...judgeMessages(reception), ...judgePgns(reception, outputs)];
}

function judgeNothing({ hadBytes, isWritable }: Reception): Verdict {
  if (hadBytes) {
    return failed('messages', {
      problem: 'Bytes arrive, but no receiver message can be read in them.',
      cure: 'On RS-422 swap A and B; an RS-232 port needs an RS-232 adapter, not a TTL one. Check the ground wire, and that the device is the receiver.',
    });
  }
  return failed('messages', {
    problem: 'Nothing arrives.',
    cure: isWritable
      ? "Check the receiver's power, and that its transmit wire reaches our receive wire. A receiver with no output turned on is silent until `gnss2n2k run` sets it up; `gnss2n2k send --receiver SRC '$JI'` shows whether it answers."
      : 'Check that the receiver has outputs turned on, and sends them here.',
  });
}

function judgeBaud({ givenBaud, foundBaud }: Reception): Verdict[] {
  if (foundBaud === null) return [];
  if (givenBaud === null || givenBaud === foundBaud)
    return [ok('baud', `The receiver talks at ${foundBaud} baud.`)];
  const problem = `The receiver talks at ${foundBaud} baud, not ${givenBaud}.`;
  return [
    warning('baud', { problem, cure: `Write @${foundBaud} after the port's name, or leave the rate out.` }),
  ];
}

function judgeMessages({ countsByType, damagedCount, seconds }: Reception): Verdict[] {
  const counts = [...countsByType].map(([type, count]) => `${count} ${type}`).join(', ');
  const verdicts = [ok('messages', `${seconds === null ? 'Read' : `In ${seconds} s came`}: ${counts}.`)];
  const total = [...countsByType.values()].reduce((sum, count) => sum + count, damagedCount);
  if (damagedCount > 1 && damagedCount * TOLERATED_DAMAGE > total) {
    verdicts.push(
      warning('messages', {
        problem: `${damagedCount} of ${total} messages were damaged.`,
        cure: 'Check the ground wire and the screen, keep the cable away from motors and radios, or lower the baud rate on a long cable.',
      }),
    );
  }
  return verdicts;
}

function judgePgns({ countsByType, isWritable }: Reception, outputs: readonly Output[]): Verdict[] {
  const arriving = new Set<DataKind>(
    [...countsByType.keys()].flatMap((type) => KINDS_BY_MESSAGE[type] ?? []),
  );
  const isFed = ({ kinds }: Output): boolean => kinds.some((kind) => arriving.has(kind));
  const fed = outputs.filter(isFed);
  const empty = outputs.filter((output) => !isFed(output));
  const verdicts = fed.length === 0 ? [] : [ok('pgns', `They feed ${pgnList(fed)}.`)];
  if (empty.length > 0) {
    const missing = new Set(
      empty.flatMap(({ kinds: [kind] }) => (kind ? SOURCES[kind].ask.slice(0, 1) : [])),
    );
    const commands = [...missing].map((name) => `$JASC,${name},1`).join(' ');
    verdicts.push(
      warning('pgns', {
        problem: `They leave ${pgnList(empty)} empty.`,
        cure: isWritable
          ? `\`gnss2n2k run\` turns on what the receiver can give. With --passive, do it yourself (the number is the rate in Hz): ${commands}`
          : `Commands cannot reach the receiver this way. Give these on its port (the number is the rate in Hz): ${commands}`,
      }),
    );
  }
  return verdicts;
}

function pgnList(outputs: readonly Output[]): string {
  return outputs
    .map(({ definition }) => definition.pgn)
    .sort((a, b) => a - b)
    .join(', ');
}

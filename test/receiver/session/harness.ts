import { DEFAULT_CONFIG } from '../../../src/bridge/config/config.js';
import { Navigator } from '../../../src/nav/navigator.js';
import { LinkTiming } from '../../../src/receiver/link-timing.js';
import { ConditionLog } from '../../../src/health/condition-log.js';
import { worstFirst } from '../../../src/health/condition.js';
import { mountingSubject } from '../../../src/health/subjects/mounting.js';
import { receiverOutputsSubject } from '../../../src/health/subjects/receiver-outputs.js';
import { receiverSubject } from '../../../src/health/subjects/receiver.js';
import { VirtualClock } from '../../../src/support/virtual-clock.js';
import type { Notice } from '../../../src/support/notice.js';
import { checkedCommand, parseCommand } from '../../../src/receiver/commands/parse.js';
import type { DataNeeds } from '../../../src/receiver/needs.js';
import type { ReceiverPort } from '../../../src/receiver/port.js';
import type { CommandOutcome } from '../../../src/receiver/session/reply.js';
import type { ReceiverIdentity } from '../../../src/receiver/session/identity.js';
import { ReceiverLine } from '../../../src/receiver/receiver-line.js';
import type { SessionOptions } from '../../../src/receiver/session/session-options.js';
import { type Script, StandIn, type Unit } from './stand-in.js';

export const TCP: ReceiverPort = { writable: true, serial: null };
export const serial = (baud: number | null): ReceiverPort => ({
  writable: true,
  serial: { baud: baud ?? 19200, baudWasGiven: baud !== null },
});

/** What the manual's default NMEA 2000 rates call for. */
export const USUAL_NEEDS: DataNeeds = {
  position: 10,
  velocity: 4,
  date: 1,
  dops: 1,
  satellites: 1,
  errorStatistics: 1,
  variation: 1,
  heading: 10,
  rateOfTurn: 10,
  attitude: 1,
};

/** `remembered` is as a state of format 1 has it. */
export type HarnessOptions = Omit<SessionOptions, 'remembered'> & { remembered?: string[] };

export const changesIn = (commands: string[]) =>
  commands.filter((text) => {
    const parsed = parseCommand(text);
    return !parsed.ok || parsed.command.effect !== 'query';
  });

/** A session behind the real parser, with a record of all that it does. */
export function sessionHarness(
  { remembered: commands = [], ...options }: HarnessOptions,
  far: { write(bytes: Uint8Array): void; setBaud?(baud: number): void },
) {
  const clock = new VirtualClock();
  const written: { text: string; atMs: number }[] = [];
  const heard: { type: string; atMs: number }[] = [];
  const notices: Notice[] = [];
  const identities: ReceiverIdentity[] = [];
  const saves: string[][] = [];
  const bauds: number[] = [];
  // As in a bridge, the navigator tells the timing what time each message holds.
  const timing = new LinkTiming(DEFAULT_CONFIG.navigation.staleAfterMs, true);
  const navigator = new Navigator(DEFAULT_CONFIG.navigation, timing, () => {});
  const line = new ReceiverLine(
    {
      write(bytes) {
        written.push({ text: Buffer.from(bytes).toString().trim(), atMs: clock.nowMs });
        far.write(bytes);
      },
      setBaud(baud) {
        bauds.push(baud);
        far.setBaud?.(baud);
      },
      notify: (notice) => notices.push(notice),
      onMessage(message, atMs) {
        heard.push({ type: message.type, atMs });
        navigator.accept(message, atMs);
      },
      onIdentity: (identity) => identities.push(identity),
      onRemembered: ({ receiverCommands }) => saves.push([...receiverCommands]),
    },
    {
      ...options,
      timing,
      remembered: commands.length > 0 ? [{ serialNumber: null, commands, saved: [] }] : [],
    },
  );
  const { session } = line;
  clock.add(line, conditionLogOf(session, notices));
  return {
    clock,
    session,
    written,
    heard,
    notices,
    identities,
    saves,
    bauds,
    feed: (bytes: Uint8Array | string) => line.push(Buffer.from(bytes), clock.nowMs),
    /** The commands written since the last call. */
    takeCommands: () => written.splice(0).map(({ text }) => text),
    navigator,
    /** Those of them that are no questions. Raw text counts too. */
    takeChanges: () => changesIn(written.splice(0).map(({ text }) => text)),
    warnings: () => notices.filter(({ level }) => level !== 'info').map(({ text }) => text),
    /** Sends a command, and returns the list that its outcome will be put in. */
    send(text: string, remember = false) {
      const outcomes: CommandOutcome[] = [];
      session.send(checkedCommand(text), clock.nowMs, (outcome) => outcomes.push(outcome), { remember });
      return outcomes;
    },
  };
}

/** A session with the stand-in on its line. The script overrides its answers, and may be changed later. */
export function scripted(
  changes: Script = {},
  { unit = {}, ...options }: HarnessOptions & { unit?: Unit } = {},
  port = TCP,
) {
  const script = { ...changes };
  const receiver = new StandIn(script, unit, (text) => harness.feed(text));
  const harness = sessionHarness(options, {
    write: (bytes): void => receiver.write(bytes, harness.clock.nowMs),
  });
  harness.clock.add(receiver);
  harness.session.linkUp(port, 0);
  return { ...harness, script, receiver };
}

/** The same, once its set-up is over. */
export function settled(...args: Parameters<typeof scripted>) {
  const harness = scripted(...args);
  harness.clock.runFor(10_000);
  return { ...harness, setUpCommands: harness.takeCommands() };
}

/** Logs what the judge of health makes of a session, as a bridge does. */
function conditionLogOf(session: ReceiverLine['session'], notices: Notice[]) {
  const log = new ConditionLog((notice) => notices.push(notice));
  let dueMs = 0;
  return {
    nextDueMs: () => dueMs,
    advance(nowMs: number) {
      dueMs = nowMs + 500;
      const facts = { session: session.status(), reported: [] };
      const subjects = [receiverSubject, receiverOutputsSubject, mountingSubject];
      log.follow(worstFirst(subjects.flatMap(({ judge }) => judge(facts))), nowMs);
    },
  };
}

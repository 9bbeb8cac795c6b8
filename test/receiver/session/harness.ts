import { ConditionLog } from '../../../src/health/condition-log.js';
import { worstFirst } from '../../../src/health/condition.js';
import { mountingSubject } from '../../../src/health/subjects/mounting.js';
import { receiverOutputsSubject } from '../../../src/health/subjects/receiver-outputs.js';
import { receiverSubject } from '../../../src/health/subjects/receiver.js';
import { VirtualClock } from '../../../src/support/virtual-clock.js';
import type { Notice } from '../../../src/support/notice.js';
import { checkedCommand } from '../../../src/receiver/commands/parse.js';
import type { DataNeeds } from '../../../src/receiver/needs.js';
import type { ReceiverPort } from '../../../src/receiver/port.js';
import type { CommandOutcome } from '../../../src/receiver/session/command-queue.js';
import type { ReceiverIdentity } from '../../../src/receiver/session/identity.js';
import { ReceiverLine } from '../../../src/receiver/receiver-line.js';
import type { SessionOptions } from '../../../src/receiver/session/session.js';
import { sentence } from '../../support/bytes.js';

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
      onMessage: ({ type }, atMs) => heard.push({ type, atMs }),
      onIdentity: (identity) => identities.push(identity),
      onRemembered: ({ receiverCommands }) => saves.push([...receiverCommands]),
    },
    { ...options, remembered: commands.length > 0 ? [{ serialNumber: null, commands, saved: [] }] : [] },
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
    warnings: () => notices.filter(({ level }) => level !== 'info').map(({ text }) => text),
    /** Sends a command, and returns the list that its outcome will be put in. */
    send(text: string, remember = false) {
      const outcomes: CommandOutcome[] = [];
      session.send(checkedCommand(text), clock.nowMs, (outcome) => outcomes.push(outcome), { remember });
      return outcomes;
    },
  };
}

/** Reply lines by command; a number is a pause in milliseconds. */
export type Script = Record<string, (string | number)[]>;

const VECTOR: Script = {
  $JI: ['$>JI,20771234,20,1,11022020,01/01/1900,01/01/3001,6.0Ab03,0'],
  $JT: ['$>JT,SX2a,MX31rev=28'],
  '$JK,SHOW': ['$>JK,SHOW,1,0,01/01/3000,0,OPT=,20Hz'],
  '$JATT,SUMMARY': [
    '$>JATT,SUMMARY,TAU:H=0.40,HR=2.00,COG=0.00,SPD=0.00,BIAS:H=-1.50,P=0.75, FLAG_HEX:GN-RMTL=2A',
  ],
  $JSHOW: [
    '$>JSHOW,BAUD,19200',
    '$>JSHOW,DIFF,WAAS',
    '$>JSHOW,ALT,NEVER',
    '$>JSHOW,MASK,7',
    '$>JSHOW,AGE,900',
    '$>JSHOW,THISPORT,PORTI',
  ],
};

/** A receiver that answers in the manual's formats, with a bare `$>` where the script has nothing, and sends HDT and what is turned on. */
export function scripted(changes: Script = {}, options: HarnessOptions = {}, port = TCP) {
  const script = { ...VECTOR, ...changes };
  const pending: { line: string; atMs: number }[] = [];
  const receiver = { mute: false, nextHeadingMs: 0 };
  const turnedOn = new Set<string>();
  const harness = sessionHarness(options, {
    write(bytes) {
      if (receiver.mute) return;
      // A receiver works through its commands in order.
      let atMs = Math.max(harness.clock.nowMs, pending.at(-1)?.atMs ?? 0) + 20;
      const command = Buffer.from(bytes).toString().trim();
      for (const item of script[command] ?? ['$>']) {
        const output = /^\$(?:JASC|>JSHOW,ASC),G.(...),[\d.]+$/.exec(
          item === '$>' ? command : String(item),
        )?.[1];
        if (output) turnedOn.add(output);
        if (typeof item === 'number') atMs += item;
        else pending.push({ line: item, atMs });
      }
    },
  });
  harness.clock.add({
    nextDueMs: () => Math.min(receiver.nextHeadingMs, pending[0]?.atMs ?? Infinity),
    advance(nowMs) {
      if (nowMs < receiver.nextHeadingMs) return harness.feed(`${pending.shift()?.line}\r\n`);
      receiver.nextHeadingMs = nowMs + 100;
      harness.feed(sentence('GPHDT,81.20,T'));
      for (const type of turnedOn) harness.session.receive({ type, talker: 'GP' } as never, nowMs);
    },
  });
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

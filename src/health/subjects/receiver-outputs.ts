import type { DataKind } from '../../receiver/needs.js';
import { type Lowered, RADAR } from '../../receiver/plan/plan.js';
import type { BaudRaise } from '../../receiver/session/baud-raiser.js';
import { type Found, kind, type Subject } from '../condition.js';
import type { HealthFacts } from '../facts.js';

/** Autopilots expect a heading about ten times a second. */
const LONGEST_HEADING_GAP_MS = 500;

/** While the receiver is being set up, what it gives changes several times. */
const SETTLE_MS = 3000;

/** What a boat is steered by. Less of anything else is only worth a note. */
const STEERED_BY: readonly DataKind[] = ['heading', 'position', 'velocity', 'rateOfTurn'];

const RAISE_FAILURES: Partial<Record<BaudRaise['state'], string>> = {
  'fell-back': 'the line does not carry that rate',
  refused: 'the receiver refuses it',
  impossible: 'the link is no serial port or is passive, or a command has set another rate',
};

function listOf(lowered: readonly Lowered[]): string {
  return lowered
    .map(({ kind: data, wantedHz, givenHz }) => {
      const words = data.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
      return `${words} from ${Number(wantedHz.toFixed(2))} to ${givenHz} Hz`;
    })
    .join(', ');
}

const raiseTo = (baud: number): string =>
  `${baud} baud would carry it all: run with --receiver-baud ${baud}, or set the receiver's port to that rate.`;

export const OUTPUTS = {
  overloaded: kind(
    {
      code: 'port-overloaded',
      severity: 'warning',
      stage: 'receiver',
      log: {
        topic: 'receiver load',
        ended: 'The port is no longer overloaded.',
        afterMs: 5000,
        lingerMs: 30_000,
      },
    },
    () => ({
      summary: 'Its port is overloaded',
      cause: "The receiver's port is never idle, so its data falls behind or is dropped.",
      cure: 'Turn some of its outputs off, or raise its baud rate.',
    }),
  ),
  slowed: kind(
    {
      code: 'port-too-slow',
      severity: 'warning',
      stage: 'receiver',
      log: { topic: 'receiver bandwidth', afterMs: SETTLE_MS },
    },
    (lowered: string, baudNeeded: number | null) => ({
      summary: 'Some data is slowed',
      cause:
        lowered === ''
          ? 'The port is asked for more than it carries.'
          : `Lowered to fit the port: ${lowered}.`,
      cure:
        baudNeeded === null
          ? 'Raise the baud rate if it is below 115200. Otherwise lower the rates of the PGNs, or turn outputs of the receiver off.'
          : raiseTo(baudNeeded),
      about: lowered,
    }),
    'position from 10 to 2 Hz',
    38_400,
  ),
  leftOut: kind(
    {
      code: 'details-left-out',
      severity: 'note',
      stage: 'receiver',
      log: { topic: 'receiver details', afterMs: SETTLE_MS },
    },
    (details: string, servesRadar: boolean, baudNeeded: number | null) => ({
      summary: 'Some details are slowed or left out',
      cause: `Slowed or left out so that heading ${servesRadar ? `keeps its ${RADAR.headingHz} Hz` : 'is not held up'}: ${details}.`,
      cure: `Nothing need be done, since nobody steers by them.${baudNeeded === null ? '' : ` ${raiseTo(baudNeeded)}`}`,
      about: details,
    }),
    'residuals from 1 to 0 Hz, GLGSV',
    false,
    115_200,
  ),
  notRaised: kind(
    { code: 'baud-not-raised', severity: 'warning', stage: 'receiver', log: null },
    (baud: number, reason: string) => ({
      summary: 'The baud rate is not raised',
      cause: `The port is not raised to ${baud} baud: ${reason}.`,
      cure: 'Give --receiver-baud a lower rate, or leave it out.',
    }),
    115_200,
    'the line does not carry that rate',
  ),
  emptyPgns: kind(
    { code: 'pgns-empty', severity: 'warning', stage: 'receiver', log: null },
    (pgns: string, outputs: readonly string[], isWritable: boolean) => {
      const commands = outputs.map((name) => `$JASC,${name},1`).join(' ');
      return {
        summary: 'Some PGNs have no data',
        cause: `The receiver's messages leave ${pgns} empty.`,
        cure: isWritable
          ? `\`gnss2n2k run\` turns on what the receiver can give. With --passive, do it yourself (the number is the rate in Hz): ${commands}`
          : `Commands cannot reach the receiver this way. Give these on its port (the number is the rate in Hz): ${commands}`,
      };
    },
    '127251',
    ['GPROT'],
    true,
  ),
  headingGaps: kind(
    { code: 'heading-gaps', severity: 'note', stage: 'receiver', log: null },
    (gapMs: number) => ({
      summary: 'Heading comes in fits and starts',
      cause: `Headings come up to about ${gapMs / 1000} s apart, because they wait behind other messages.`,
      cure: 'If an autopilot steers by them, run with --receiver-baud 115200.',
    }),
    600,
  ),
  radarGaps: kind(
    {
      code: 'radar-heading-gaps',
      severity: 'note',
      stage: 'receiver',
      log: { topic: 'radar heading', afterMs: SETTLE_MS },
    },
    (gapMs: number) => ({
      summary: 'Heading may be too uneven for a radar',
      cause: `Headings come up to about ${gapMs} ms apart, and some radars reject gaps over ${RADAR.longestGapMs} ms.`,
      cure: 'Run with --receiver-baud 115200, and turn off what else the port sends. Outputs from an earlier run of the bridge go when the receiver is switched off and on.',
    }),
    140,
  ),
  limited: kind(
    {
      code: 'receiver-limited',
      severity: 'note',
      stage: 'receiver',
      log: { topic: 'receiver limits', afterMs: SETTLE_MS },
    },
    (lowered: string) => ({
      summary: 'The receiver gives less than is asked',
      cause: `Lowered to what the receiver can give: ${lowered}.`,
      cure: 'Its model or its subscription allows no more. Lower the rates of those PGNs, or turn them off.',
      about: lowered,
    }),
    'position from 20 to 10 Hz',
  ),
  missing: kind(
    {
      code: 'outputs-missing',
      severity: 'note',
      stage: 'receiver',
      log: { topic: 'missing outputs', afterMs: SETTLE_MS },
    },
    (names: string) => ({
      summary: 'Some outputs do not arrive',
      cause: `Asked for, but not arriving: ${names}.`,
      cure: 'This model or firmware may not have them. Nothing need be done unless a PGN that you want stays empty.',
      about: names,
    }),
    'GPHEV',
  ),
  relieved: kind(
    { code: 'port-relieved', severity: 'note', stage: 'receiver', log: null },
    (changes: string) => ({
      summary: 'Other outputs were slowed',
      cause: `The port was asked for more than it carries, so its data fell behind. Slowed, unsaved: ${changes}.`,
      cure: 'If other equipment needs those outputs, raise the baud rate or give it another port.',
      about: changes,
    }),
    'GPGSV from 5 to 1 Hz',
  ),
  mayRepeat: kind({ code: 'fix-may-freeze', severity: 'note', stage: 'receiver', log: null }, () => ({
    summary: 'It may repeat an old position',
    cause:
      '$JMODE,NULLNMEA is not known to be on, so the receiver may repeat its last position after the fix is lost.',
    cure: 'The bridge watches for that, but other equipment on the receiver may not.',
  })),
};

function judge({ session }: Pick<HealthFacts, 'session'>): Found {
  const { phase, lowered, baudNeeded, baudRaise, headingGapMs, outputs, silent, relief } = session;
  // The rest is as it was last known, and says nothing of a receiver that is gone.
  if (phase === 'link-down' || phase === 'searching') return [];
  const { servesRadar, omitted } = session;
  const forBandwidth = lowered.filter(({ cause }) => cause === 'bandwidth');
  const slowed = listOf(forBandwidth.filter(({ kind: data }) => STEERED_BY.includes(data)));
  const details = [listOf(forBandwidth.filter(({ kind: data }) => !STEERED_BY.includes(data))), ...omitted]
    .filter(Boolean)
    .join(', ');
  const limited = listOf(lowered.filter(({ cause }) => cause === 'receiver'));
  const isTooSlow = slowed !== '' || (session.portLoad ?? 0) > 1;
  const raiseFailure = baudRaise && RAISE_FAILURES[baudRaise.state];
  const isHeadingFast = Object.entries(outputs).some(([name, hz]) => /HDT|HPR|THS/.test(name) && hz > 2);
  return [
    session.isPortOverloaded && OUTPUTS.overloaded(),
    isTooSlow && OUTPUTS.slowed(slowed, baudNeeded),
    details !== '' && OUTPUTS.leftOut(details, servesRadar, isTooSlow ? null : baudNeeded),
    servesRadar &&
      headingGapMs !== null &&
      headingGapMs > RADAR.longestGapMs &&
      OUTPUTS.radarGaps(headingGapMs),
    baudRaise && typeof raiseFailure === 'string' && OUTPUTS.notRaised(baudRaise.wantedBaud, raiseFailure),
    isHeadingFast &&
      headingGapMs !== null &&
      headingGapMs > LONGEST_HEADING_GAP_MS &&
      OUTPUTS.headingGaps(headingGapMs),
    limited !== '' && OUTPUTS.limited(limited),
    silent.length > 0 && OUTPUTS.missing(silent.join(', ')),
    relief.length > 0 && OUTPUTS.relieved(relief.join(', ')),
    session.blanksLostFix === false && OUTPUTS.mayRepeat(),
  ];
}

export const receiverOutputsSubject = {
  title: "The receiver's outputs",
  kinds: OUTPUTS,
  judge,
} satisfies Subject<HealthFacts>;

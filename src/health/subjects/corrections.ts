import type { CorrectionFailure } from '../../receiver/corrections/link-state.js';
import {
  type Condition,
  type ConditionKind,
  type Found,
  kind,
  type LogRule,
  type Subject,
} from '../condition.js';
import type { HealthFacts } from '../facts.js';

/** A connection that breaks and is back by then has cost nothing. */
const STOPPED_MS = 15_000;
const UNREADABLE_MS = 5000;
const UNUSED_MS = 120_000;

const LINK_LOG: LogRule = {
  topic: 'corrections',
  lingerMs: 15_000,
  ended: 'The source of corrections no longer fails.',
};
const RECEIVER_LOG: LogRule = { topic: 'corrections in the receiver', lingerMs: 30_000 };

function warning<Details extends unknown[]>(
  name: string,
  log: LogRule,
  words: (...details: Details) => Pick<Condition, 'summary' | 'cause' | 'cure' | 'about'>,
  ...example: NoInfer<Details>
): ConditionKind & ((...details: Details) => Condition) {
  return kind({ code: `corrections-${name}`, severity: 'warning', stage: 'fix', log }, words, ...example);
}

const CASTER = 'ntrip://caster.example:2101/KIEL';
const nextTry = (retryAfterMs: number): string =>
  `The bridge waits ${retryAfterMs < 120_000 ? `${retryAfterMs / 1000} s` : `${retryAfterMs / 60_000} minutes`} before it tries again, since casters ban those who keep failing.`;

type Mountpoints = Omit<Extract<CorrectionFailure, { cause: 'mountpoint' }>, 'cause'>;

function suggestions({ similar, nearest }: Mountpoints): string {
  const places = nearest.map(({ name, distanceKm }) => `${name} (${distanceKm} km)`);
  return (
    (similar.length > 0 ? ` It has ${similar.join(', ')}.` : '') +
    (places.length > 0 ? ` Nearest to the boat: ${places.join(', ')}.` : '')
  );
}

const LINK = {
  password: warning(
    'password',
    LINK_LOG,
    (source: string, retryAfterMs: number) => ({
      summary: 'The caster refuses the login',
      cause: `${source} refuses the user name or password. ${nextTry(retryAfterMs)}`,
      cure: 'Check both, that the account covers this mountpoint, and that nothing else is logged in with it. Restart the bridge to try at once.',
    }),
    CASTER,
    300_000,
  ),
  passwordFile: warning(
    'password-file',
    LINK_LOG,
    (code: string) => ({
      summary: "The caster's password cannot be read",
      cause: `The file that corrections.password_file names cannot be read (${code}).`,
      cure: "Check its path, and that the bridge's user may read it.",
    }),
    'EACCES',
  ),
  mountpoint: warning(
    'mountpoint',
    LINK_LOG,
    (source: string, known: Mountpoints, retryAfterMs: number) => ({
      summary: 'The caster does not have the mountpoint',
      cause: `The caster does not serve ${source}: the name is wrong, or its base is off.${suggestions(known)} ${nextTry(retryAfterMs)}`,
      cure: 'Correct the name, in which capitals matter, and restart the bridge.',
      about: known.nearest.length > 0 ? 'with the nearest' : undefined,
    }),
    CASTER,
    { similar: ['KIEL0'], nearest: [{ name: 'KIEL0', distanceKm: 28 }] },
    300_000,
  ),
  redirect: warning(
    'redirect',
    LINK_LOG,
    (source: string, host: string | null) => ({
      summary: 'The caster sends the bridge elsewhere',
      cause:
        host === null
          ? `${source} answers with redirects that lead nowhere.`
          : `${source} redirects to ${host}. The bridge takes the password to no other host, and never out of TLS.`,
      cure: "A marina's network may want a login in a browser first. If the caster has moved, give its new address.",
    }),
    CASTER,
    'login.marina.example',
  ),
  tls: warning(
    'tls',
    LINK_LOG,
    (source: string, code: string) => ({
      summary: 'No secure connection to the caster',
      cause: `TLS with ${source} fails (${code}), so no password was sent.`,
      cure: "Check this computer's date, and that the port is one for TLS. For a private certificate, name its authority's file in NODE_EXTRA_CA_CERTS.",
    }),
    'ntrips://caster.example:443/KIEL',
    'CERT_HAS_EXPIRED',
  ),
  noCaster: warning(
    'no-caster',
    LINK_LOG,
    (source: string, status: number | null) => ({
      summary: 'The caster gives no corrections',
      cause:
        status === null
          ? `What answers at ${source} is no NTRIP caster.`
          : `${source} answers with status ${status}.`,
      cure: "Check the host and the port, or ask the caster's operator. A plain stream needs tcp://, and a marina's network may want a login in a browser.",
    }),
    CASTER,
    503,
  ),
  unreachable: warning(
    'unreachable',
    LINK_LOG,
    (source: string, how: string) => ({
      summary: 'The source of corrections cannot be reached',
      cause: `The connection to ${source} ${how}.`,
      cure: "Check the address, and the boat's connection to the network.",
    }),
    CASTER,
    'fails (ENOTFOUND)',
  ),
  radio: warning(
    'radio',
    LINK_LOG,
    (text: string) => ({
      summary: "The correction radio's port is not open",
      cause: text,
      cure: 'The bridge opens it as soon as it can.',
    }),
    'Serial port /dev/ttyUSB1 has gone. Check its cable.',
  ),
  silent: warning(
    'silent',
    LINK_LOG,
    (source: string) => ({
      summary: 'The source of corrections is silent',
      cause: `${source} opens, but sends nothing.`,
      cure: "Check that the base is on and in range. For a virtual base whose table does not ask for the boat's position, set corrections.send_position = true.",
    }),
    CASTER,
  ),
  tooFast: warning(
    'flood',
    LINK_LOG,
    (source: string) => ({
      summary: 'The source of corrections sends far too much',
      cause: `${source} sends more than 128 kB a second, as no stream of corrections does.`,
      cure: 'Check the address and the port.',
    }),
    'tcp://192.168.1.20:9000',
  ),
  unreadable: warning(
    'unreadable',
    LINK_LOG,
    (source: string, format: string) => ({
      summary: 'The corrections cannot be read',
      cause: `What comes from ${source} is not in the format "${format}", so none of it is passed on.`,
      cure: "Check a radio's baud rate. For RTCM 2, CMR or ROX, set corrections.format.",
    }),
    '/dev/ttyUSB1@9600',
    'rtcm3',
  ),
  awaitingPosition: kind(
    {
      code: 'corrections-await-fix',
      severity: 'note',
      stage: 'fix',
      log: { topic: 'caster position', afterMs: 30_000 },
    },
    () => ({
      summary: 'The caster waits for a position',
      cause: "The caster needs the boat's position, and there is no fix yet.",
      cure: 'Corrections begin after the first fix.',
    }),
  ),
};

const STREAM = {
  stopped: warning(
    'stopped',
    { topic: 'correction stream', lingerMs: 15_000, ended: 'Corrections come again.' },
    (source: string) => ({
      summary: 'The corrections have stopped',
      cause: `No usable corrections have come from ${source} for over ${STOPPED_MS / 1000} s, so the fix is losing accuracy.`,
      cure: 'Check the network or the radio, and the base.',
    }),
    CASTER,
  ),
  late: warning('late', { topic: 'correction delay', lingerMs: 60_000, afterMs: 10_000 }, () => ({
    summary: 'Corrections arrive late',
    cause: 'The network holds corrections up for more than 5 s, so they are dropped.',
    cure: 'Improve the connection, or choose a mountpoint that sends less.',
  })),
  portTooSlow: warning(
    'port-slow',
    { topic: 'correction rate', lingerMs: 60_000 },
    (baud: number) => ({
      summary: "The receiver's port is too slow for the corrections",
      cause: `More corrections come than ${baud} baud carry, so some are dropped.`,
      cure: 'Run with --receiver-baud 115200, or choose a mountpoint that sends less, such as one with MSM4.',
    }),
    19_200,
  ),
  noSubscription: warning(
    'no-subscription',
    RECEIVER_LOG,
    (format: string) => ({
      summary: 'The receiver has no RTK subscription',
      cause: `The receiver is not activated for RTK, which corrections in the format "${format}" need.`,
      cure: 'Get an activation from its dealer, or choose a DGPS stream and set corrections.format = "rtcm2".',
    }),
    'rtcm3',
  ),
  notTaken: warning('not-taken', { ...RECEIVER_LOG, afterMs: 10_000 }, () => ({
    summary: 'The receiver does not take the corrections',
    cause: 'Corrections come, but the receiver does not confirm this port as their source ($JDIFF,THIS).',
    cure: 'Check the wire to its input, and that it is a Hemisphere receiver.',
  })),
  overridden: warning('overridden', RECEIVER_LOG, () => ({
    summary: 'Another source of corrections was chosen',
    cause:
      'A command from the bus or the page has chosen another source of corrections, so the bridge passes on none.',
    cure: 'To go back, restart the bridge or send $JDIFF,THIS.',
  })),
  unused: warning('unused', { ...RECEIVER_LOG, afterMs: 30_000 }, () => ({
    summary: 'The receiver does not use the corrections',
    cause: 'Corrections have gone to the receiver for two minutes, and its fix does not use them.',
    cure: 'Choose a nearer base whose messages the receiver knows. $JQUERY,RTKSTAT says what it makes of them.',
  })),
};

function judgeFailure(source: string, failure: CorrectionFailure, retryAfterMs: number): Condition {
  switch (failure.cause) {
    case 'password':
      return LINK.password(source, retryAfterMs);
    case 'password-file':
      return LINK.passwordFile(failure.code);
    case 'mountpoint':
      return LINK.mountpoint(source, failure, retryAfterMs);
    case 'redirect':
      return LINK.redirect(source, failure.host);
    case 'tls':
      return LINK.tls(source, failure.code);
    case 'not-a-caster':
      return LINK.noCaster(source, null);
    case 'refused':
      return LINK.noCaster(source, failure.status);
    case 'unreachable':
      return LINK.unreachable(source, `fails (${failure.code})`);
    case 'closed':
      return LINK.unreachable(source, 'is closed by the far end');
    case 'serial':
      return LINK.radio(failure.text);
    case 'silent':
      return LINK.silent(source);
    case 'too-fast':
      return LINK.tooFast(source);
  }
}

function judge({ corrections, session, navigation }: HealthFacts): Found {
  if (corrections === null) return [];
  const { source, format, link, sourceState, isInUse, usableAgeMs, baud } = corrections;
  const isFlowing = usableAgeMs <= STOPPED_MS;
  const lacksSubscription = corrections.lacksSubscription && !isInUse;
  const isUnused = !isInUse && corrections.passingForMs > UNUSED_MS && navigation.hasPosition;
  const isNotTaken = !isInUse && (sourceState === 'unconfirmed' || session.phase === 'unanswered');
  return [
    !isFlowing && link.state === 'failed' && judgeFailure(source, link.failure, link.retryAfterMs),
    corrections.unreadableForMs > UNREADABLE_MS && !isFlowing && LINK.unreadable(source, format),
    corrections.lateAgeMs < STOPPED_MS && STREAM.late(),
    !isFlowing && usableAgeMs < Infinity && STREAM.stopped(source),
    link.state === 'awaiting-position' && LINK.awaitingPosition(),
    lacksSubscription && STREAM.noSubscription(format),
    sourceState === 'overridden' && STREAM.overridden(),
    isFlowing && isNotTaken && STREAM.notTaken(),
    isFlowing && baud !== null && corrections.portLoad > 1 && STREAM.portTooSlow(baud),
    isUnused && !lacksSubscription && !isNotTaken && STREAM.unused(),
  ];
}

export const correctionsSubject: Subject<HealthFacts> = {
  title: 'Corrections from a caster or a radio',
  kinds: { ...LINK, ...STREAM },
  judge,
};

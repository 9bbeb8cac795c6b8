import { type Found, kind, type Subject } from '../condition.js';
import type { HealthFacts } from '../facts.js';

const WIRING = "Check the receiver's power, and that its transmit wire reaches our receive wire.";
const CONTACT = { topic: 'receiver contact' };

/** `not-asked`: we only listened, though commands could reach it. */
type Asking = 'asked' | 'not-asked' | 'cannot-ask';

const SILENCE_CURES: Record<Asking, string> = {
  asked: WIRING,
  'not-asked': `A receiver fresh from the factory sends nothing until \`gnss2n2k run\` sets it up; \`gnss2n2k send --receiver SRC '$JI'\` shows whether it answers. If it does not: ${WIRING}`,
  'cannot-ask':
    "Check the receiver's power and cable, and that it has outputs turned on and sends them here.",
};

export const RECEIVER = {
  linkDown: kind({ code: 'receiver-link-down', severity: 'fault', stage: 'receiver', log: null }, () => ({
    summary: 'Not connected',
    cause: 'The port or connection to the receiver is not open.',
    cure: 'Check the cable, and the name or address; `gnss2n2k doctor` lists the ports.',
  })),
  searching: kind({ code: 'receiver-sought', severity: 'fault', stage: 'receiver', log: null }, () => ({
    summary: 'Nothing readable arrives',
    cause: 'The bridge has just begun to look for the receiver.',
    cure: 'Wait a few seconds.',
  })),
  silent: kind(
    { code: 'receiver-silent', severity: 'fault', stage: 'receiver', log: CONTACT },
    (asking: Asking) => ({
      severity: asking === 'not-asked' ? 'warning' : 'fault',
      summary: 'Nothing arrives',
      cause: 'The receiver is silent.',
      cure: SILENCE_CURES[asking],
    }),
    'asked',
  ),
  unreadable: kind(
    { code: 'receiver-unreadable', severity: 'fault', stage: 'receiver', log: CONTACT },
    () => ({
      summary: 'Nothing readable arrives',
      cause: 'Only unreadable bytes arrive. On a serial port, every baud rate is tried.',
      cure: 'On RS-422 swap A and B; an RS-232 port needs an RS-232 adapter, not a TTL one. Check the ground wire, the baud rate of any converter, and that the device is the receiver.',
    }),
  ),
  unanswered: kind(
    {
      code: 'receiver-unanswered',
      severity: 'warning',
      stage: 'receiver',
      log: { topic: 'receiver', lingerMs: 10_000 },
    },
    () => ({
      summary: 'Talks, but does not answer',
      cause: 'The receiver does not answer commands, so its output is used as it is.',
      cure: 'If it is a Hemisphere, check the wire to its input. Otherwise set its outputs by hand and run with --passive.',
    }),
  ),
  damaged: kind(
    { code: 'messages-damaged', severity: 'warning', stage: 'receiver', log: null },
    (damaged: number, total: number) => ({
      summary: 'Messages arrive damaged',
      cause: `${damaged} of ${total} messages were damaged.`,
      cure: 'Check the ground wire and the screen, keep the cable away from motors and radios, or lower the baud rate on a long cable.',
    }),
    5,
    35,
  ),
  otherBaud: kind(
    { code: 'baud-differs', severity: 'warning', stage: 'receiver', log: { topic: 'given baud rate' } },
    (baud: number, givenBaud: number) => ({
      summary: 'It is at another baud rate',
      cause: `The receiver is at ${baud} baud, not at the ${givenBaud} that was given.`,
      cure: `Write @${baud} after the port's name, or leave the rate out.`,
      about: String(baud),
    }),
    115_200,
    19_200,
  ),
};

function judge({ session, reported }: Pick<HealthFacts, 'session' | 'reported'>): Found {
  const { phase, baud, unheard, missedBaud } = session;
  if (phase === 'link-down') {
    const isExplained = reported.some(({ stage, severity }) => stage === 'receiver' && severity === 'fault');
    return [!isExplained && RECEIVER.linkDown()];
  }
  if (phase === 'searching') {
    if (unheard === null) return [RECEIVER.searching()];
    return [
      unheard === 'noise'
        ? RECEIVER.unreadable()
        : RECEIVER.silent(session.isPassive ? 'cannot-ask' : 'asked'),
    ];
  }
  return [
    phase === 'unanswered' && RECEIVER.unanswered(),
    baud !== null && missedBaud !== null && RECEIVER.otherBaud(baud, missedBaud),
  ];
}

export const receiverSubject = {
  title: 'Contact with the receiver',
  kinds: RECEIVER,
  judge,
} satisfies Subject<HealthFacts>;

import { type Found, kind, type Subject } from '../condition.js';
import type { HealthFacts } from '../facts.js';

export const RECEIVER = {
  linkDown: kind({ code: 'receiver-link-down', severity: 'fault', stage: 'receiver', log: null }, () => ({
    summary: 'Not connected',
    cause: 'The port or connection to the receiver is not open.',
    cure: 'Check the cable and the name of the port; `gnss2n2k doctor` lists the ports.',
  })),
  searching: kind({ code: 'receiver-sought', severity: 'fault', stage: 'receiver', log: null }, () => ({
    summary: 'Nothing readable arrives',
    cause: 'The bridge is looking for the receiver.',
    cure: "If that lasts, check the receiver's power, and that its transmit wire reaches our receive wire.",
  })),
  unanswered: kind(
    { code: 'receiver-unanswered', severity: 'warning', stage: 'receiver', log: null },
    () => ({
      summary: 'Talks, but does not answer',
      cause: 'The receiver does not answer commands, so its output is used as it is.',
      cure: 'If it is a Hemisphere, check the wire to its input. Otherwise set its outputs by hand and run with --passive.',
    }),
  ),
};

function judge({ session: { phase }, reported }: Pick<HealthFacts, 'session' | 'reported'>): Found {
  const isExplained = reported.some(({ stage, severity }) => stage === 'receiver' && severity === 'fault');
  return [
    phase === 'link-down' && !isExplained && RECEIVER.linkDown(),
    phase === 'searching' && RECEIVER.searching(),
    phase === 'unanswered' && RECEIVER.unanswered(),
  ];
}

export const receiverSubject = {
  title: 'Contact with the receiver',
  kinds: RECEIVER,
  judge,
} satisfies Subject<HealthFacts>;

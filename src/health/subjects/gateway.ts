import type { Sending } from '../../n2k/sending.js';
import { type Condition, kind, type Subject } from '../condition.js';
import type { HealthFacts } from '../facts.js';
import { NO_ACKNOWLEDGE_CURE } from './bus.js';

const FULL_NODES = 'a CAN interface, an SLCAN adapter, a Yacht Devices gateway or an Actisense NGX-1';

// The link logs these itself, so that the tools which have no bridge tell of them too.
export const GATEWAY = {
  noEcho: kind({ code: 'sending-unconfirmed', severity: 'fault', stage: 'bus', log: null }, () => ({
    summary: 'Sending is not confirmed',
    cause: 'The gateway echoes none of our frames and no device answers, so nothing may be reaching the bus.',
    cure: "Set the gateway's server to RAW in both directions. Check that the backbone has power and another device on.",
  })),
  rewritten: kind(
    { code: 'gateway-rewrites-address', severity: 'fault', stage: 'bus', log: null },
    (gatewayAddress: number) => ({
      summary: 'The gateway uses its own address',
      cause: `The gateway would send our frames from its own address ${gatewayAddress}, so nothing is sent.`,
      cure: "Update the gateway's firmware and restart it, or use a CAN interface or an SLCAN adapter.",
    }),
    68,
  ),
  noAnswer: kind({ code: 'bus-unanswered', severity: 'fault', stage: 'bus', log: null }, () => ({
    summary: 'Sending is not confirmed',
    cause: 'No device is heard, even when asked, so nothing may be reaching the bus.',
    cure: NO_ACKNOWLEDGE_CURE,
  })),
  refused: kind({ code: 'adapter-refuses', severity: 'fault', stage: 'bus', log: null }, () => ({
    summary: 'Takes no frames',
    cause: 'The adapter refuses every frame, as it does when nobody acknowledges.',
    cure: NO_ACKNOWLEDGE_CURE,
  })),
  listener: kind(
    { code: 'gateway-only-listens', severity: 'warning', stage: 'bus', log: null },
    (gateway: string, mayGainRawMode: boolean = false) => ({
      summary: 'The gateway can only listen',
      cause: `${gateway} owns its address and NAME, so gnss2n2k cannot be a device of its own through it.`,
      cure: `It serves monitor and doctor. To send, ${mayGainRawMode ? 'update an NGX-1 to firmware 3.078 or later, or ' : ''}use ${FULL_NODES}.`,
    }),
    'An NGT-1 or iKonvert',
  ),
  listenerSilent: kind({ code: 'gateway-silent', severity: 'warning', stage: 'bus', log: null }, () => ({
    summary: 'The gateway passes nothing',
    cause: 'Nothing readable comes from the gateway.',
    cure: "Check that the backbone has power. Set an iKonvert's DIP switches to RAW mode.",
  })),
  untested: kind({ code: 'sending-untested', severity: 'warning', stage: 'bus', log: null }, () => ({
    summary: 'Sending was not tested',
    cause: 'Listening does not show whether frames reach the bus.',
    cure: 'Run doctor without --listen-only.',
  })),
};

export function judgeSending(sending: Sending | null): Condition | null {
  switch (sending?.state) {
    case 'no-echo':
      return GATEWAY.noEcho();
    case 'rewritten':
      return GATEWAY.rewritten(sending.gatewayAddress);
    case 'no-answer':
      return GATEWAY.noAnswer();
    case 'refused':
      return GATEWAY.refused();
    case 'listener':
      return GATEWAY.listener('This gateway');
    default:
      return null;
  }
}

export const gatewaySubject: Subject<HealthFacts> = {
  title: 'Gateways and adapters',
  kinds: GATEWAY,
  judge: ({ node }) => [judgeSending(node.sending)],
};

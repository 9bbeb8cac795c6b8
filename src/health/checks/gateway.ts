import type { Sending } from '../../n2k/sending.js';
import { GATEWAY, judgeSending } from '../subjects/gateway.js';
import { judgeTraffic } from './bus.js';
import type { Traffic, Unreachable } from './facts.js';
import type { Outcome } from './outcome.js';

export interface GatewayFacts {
  readonly traffic: Traffic | Unreachable;
  readonly sending: Sending;
  /** A roll call was sent through it. */
  readonly hasAsked: boolean;
}

export function judgeGateway({ traffic, sending, hasAsked }: GatewayFacts): Outcome[] {
  if (traffic.kind === 'unreachable') return [judgeTraffic(traffic)];
  const isSilentListener = sending.state === 'listener' && traffic.frameCount === 0;
  const undecided = sending.state === 'checking' ? (hasAsked ? GATEWAY.noAnswer : GATEWAY.untested)() : null;
  return [
    isSilentListener ? { check: 'traffic', found: GATEWAY.listenerSilent() } : judgeTraffic(traffic),
    { check: 'sending', found: judgeSending(sending) ?? undecided ?? 'Frames can be sent to the bus.' },
  ];
}

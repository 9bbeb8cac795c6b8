import { setTimeout as sleep } from 'node:timers/promises';
import type { GatewayFacts } from '../../../health/checks/gateway.js';
import { rollCall } from '../../../links/gateways/roll-call.js';
import type { BusLink } from '../../../links/link.js';
import type { GatewaySpec } from '../../../links/spec.js';
import type { Sending } from '../../../n2k/sending.js';
import { gatherTraffic } from './traffic.js';

/** Longer than any link takes for its first verdict. */
const VERDICT_MS = 2000;
const STEP_MS = 50;

/** Sends nothing but roll calls, and those only if it may ask. */
export async function gatherGateway(
  spec: GatewaySpec,
  listenMs: number,
  mayAsk: boolean,
): Promise<GatewayFacts> {
  let sending: Sending = { state: 'checking' };
  async function ask(link: BusLink): Promise<void> {
    let isTaken = false;
    for (let waitedMs = 0; waitedMs < VERDICT_MS && sending.state === 'checking'; waitedMs += STEP_MS) {
      isTaken ||= link.send(rollCall());
      await sleep(STEP_MS);
    }
  }
  const onSending = (shown: Sending): void => void (sending = shown);
  const traffic = await gatherTraffic(spec, listenMs, { onSending, ask: mayAsk ? ask : undefined });
  return { traffic, sending, hasAsked: mayAsk };
}

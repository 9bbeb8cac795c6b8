import { setTimeout as sleep } from 'node:timers/promises';
import type { Traffic, Unreachable } from '../../../health/checks/facts.js';
import { faultOf } from '../../../links/fault.js';
import type { BusLink, BusLinkEvents } from '../../../links/link.js';
import { openBus } from '../../../links/open.js';
import type { BusSpec, GatewaySpec } from '../../../links/spec.js';
import { headerOf } from '../../../n2k/frame.js';

interface Enquiry extends Pick<BusLinkEvents, 'onSending'> {
  ask?(link: BusLink): Promise<void>;
}

/** Sends nothing of its own. */
export async function gatherTraffic(
  spec: Extract<BusSpec, { kind: 'socketcan' }> | GatewaySpec,
  listenMs: number,
  enquiry: Enquiry = {},
): Promise<Traffic | Unreachable> {
  const sources = new Set<number>();
  let frameCount = 0;
  const ignore = (): void => {};
  const onFrame = ({ id }: { id: number }): void => {
    frameCount++;
    sources.add(headerOf(id).src);
  };
  try {
    const events = { onFrame, onUp: ignore, onDown: ignore, onControllerState: ignore, notify: ignore };
    const link = await openBus(
      spec,
      { ...events, onSending: enquiry.onSending },
      { failFast: true, purpose: 'survey' },
    );
    await Promise.all([sleep(listenMs), enquiry.ask?.(link)]);
    await link.close();
  } catch (error) {
    return { kind: 'unreachable', fault: faultOf(error) };
  }
  return { kind: 'listened', frameCount, sources: [...sources].sort((a, b) => a - b) };
}

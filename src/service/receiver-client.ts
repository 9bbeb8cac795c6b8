import { monotonicMs, RealTimeDriver } from '../links/host-clock.js';
import type { ReceiverLinkEvents } from '../links/link.js';
import { openReceiver } from '../links/open.js';
import type { Notify } from '../support/notice.js';
import { ReceiverLine, type ReceiverLineEvents } from '../receiver/receiver-line.js';
import type { SessionOptions } from '../receiver/session/session-options.js';
import type { ReceiverSession } from '../receiver/session/session.js';

export interface ReceiverClient {
  readonly session: ReceiverSession;
  /** Runs a call to the session at the present time. */
  act(action: (nowMs: number) => void): void;
  close(): Promise<void>;
}

/** A subcommand's session with a receiver, on the host's clock. Rejects when the link cannot be opened. */
export async function openReceiverClient(
  spec: Parameters<typeof openReceiver>[0],
  options: SessionOptions,
  notify: Notify,
  observer: Pick<ReceiverLineEvents, 'onMessage' | 'onDiscard'> &
    Partial<Pick<ReceiverLinkEvents, 'onUp' | 'onData' | 'onEnd'>> = {},
): Promise<ReceiverClient> {
  const line: ReceiverLine = new ReceiverLine(
    { ...observer, write: (bytes) => link.write(bytes), setBaud: (baud) => link.setBaud(baud), notify },
    options,
  );
  const driver = new RealTimeDriver(line);
  const act: ReceiverClient['act'] = (action) => {
    action(monotonicMs());
    driver.rearm();
  };
  const linkEvents: ReceiverLinkEvents = {
    onUp(port): void {
      act((nowMs) => line.linkUp(port, nowMs));
      observer.onUp?.(port);
    },
    onDown: () => act((nowMs) => line.linkDown(nowMs)),
    onData(bytes): void {
      observer.onData?.(bytes);
      act((nowMs) => line.push(bytes, nowMs));
    },
    onEnd(): void {
      act((nowMs) => line.linkDown(nowMs));
      observer.onEnd?.();
    },
    notify,
  };
  const link = await openReceiver(spec, linkEvents, { failFast: true });
  return {
    session: line.session,
    act,
    close(): Promise<void> {
      driver.stop();
      return link.close();
    },
  };
}

import type { ReceiverPort } from '../../receiver/port.js';
import type { LinkOptions, ReceiverLinkEvents } from '../link.js';
import { type Connection, Reconnector } from '../reconnector.js';

/** Keeps a connection to a receiver open, and describes its port each time that it comes up. */
export function keepOpen<C extends Connection>(
  name: string,
  connect: (signal: AbortSignal) => Promise<C>,
  describePort: () => ReceiverPort,
  events: ReceiverLinkEvents,
  options: LinkOptions,
): Promise<Reconnector<C>> {
  return Reconnector.open(
    { topic: 'receiver link', name, connect },
    {
      onUp: () => events.onUp(describePort()),
      onDown: (reason) => events.onDown(reason),
      report: events.report,
      notify: events.notify,
    },
    options,
  );
}

import { monotonicMs, RealTimeDriver } from '../links/host-clock.js';
import type { ReceiverLinkEvents } from '../links/link.js';
import { openReceiver } from '../links/open.js';
import type { Notify } from '../support/notice.js';
import { ReceiverParser } from '../receiver/framing/parser.js';
import type { ParserEvents } from '../receiver/framing/scanner.js';
import { ReceiverSession, type SessionEvents, type SessionOptions } from '../receiver/session/session.js';

export interface ReceiverVisit {
  readonly session: ReceiverSession;
  /** Runs a call to the session at the present time. */
  act(action: (nowMs: number) => void): void;
  close(): Promise<void>;
}

/** A subcommand's session with a receiver, on the host's clock. Rejects when the link cannot be opened. */
export async function visitReceiver(
  spec: Parameters<typeof openReceiver>[0],
  options: SessionOptions,
  notify: Notify,
  observer: Partial<ParserEvents & Pick<ReceiverLinkEvents, 'onUp' | 'onData' | 'onEnd'>> = {},
): Promise<ReceiverVisit> {
  const sessionEvents: SessionEvents = {
    write: (bytes) => link.write(bytes),
    setBaud: (baud) => link.setBaud(baud),
    notify,
  };
  const session = new ReceiverSession(sessionEvents, options);
  const parserEvents: ParserEvents = {
    onMessage(message, offset, length): void {
      session.receive(message, monotonicMs());
      observer.onMessage?.(message, offset, length);
    },
    onDiscard(discard): void {
      session.noteDiscarded(monotonicMs());
      observer.onDiscard?.(discard);
    },
  };
  const parser = new ReceiverParser(parserEvents);
  const driver = new RealTimeDriver({
    nextDueMs: (): number => Math.min(parser.nextDueMs(), session.nextDueMs()),
    advance(nowMs: number): void {
      parser.advance(nowMs);
      session.advance(nowMs);
    },
  });
  const act: ReceiverVisit['act'] = (action) => {
    action(monotonicMs());
    driver.rearm();
  };
  const linkEvents: ReceiverLinkEvents = {
    onUp(port): void {
      act((nowMs) => session.linkUp(port, nowMs));
      observer.onUp?.(port);
    },
    onDown: () => act((nowMs) => session.linkDown(nowMs)),
    onData(bytes): void {
      observer.onData?.(bytes);
      act((nowMs) => {
        session.noteBytes(bytes.length, nowMs);
        parser.push(bytes, nowMs);
      });
    },
    onEnd(): void {
      parser.end();
      observer.onEnd?.();
    },
    notify,
  };
  const link = await openReceiver(spec, linkEvents, { failFast: true });
  return {
    session,
    act,
    close(): Promise<void> {
      driver.stop();
      return link.close();
    },
  };
}

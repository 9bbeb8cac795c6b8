import { errorText } from '../../support/errors.js';
import { monotonicMs } from '../host-clock.js';
import { loadSerialBinding } from '../native.js';
import { SerialStream } from '../serial/serial-stream.js';
import type { NetworkAddress } from '../spec.js';
import { Call } from './call.js';
import { SILENCE_MS, type Source, SourceError } from './source.js';

const CHECK_MS = 1000;

export function tcpSource(address: NetworkAddress): Source {
  return {
    longestRetryMs: 10_000,
    async receive(events, signal): Promise<void> {
      const call = await Call.open(address, null, SILENCE_MS, signal);
      try {
        for await (const bytes of call.chunks()) events.onData(bytes);
      } finally {
        call.close();
      }
    },
  };
}

/** Nothing is written to a radio. A silent one is opened again, which frees an adapter that has hung. */
export function radioSource(path: string, baud: number): Source {
  const binding = loadSerialBinding();
  return {
    longestRetryMs: 1000,
    async receive(events, signal): Promise<void> {
      const stream = await SerialStream.open(binding, path, baud).catch((error: unknown) => {
        throw new SourceError({ cause: 'serial', text: errorText(error) });
      });
      let heardMs = monotonicMs();
      let end: (error: unknown) => void = () => undefined;
      const ended = new Promise((resolve) => (end = resolve));
      const abort = (): void => end(new SourceError({ cause: 'closed' }));
      const checker = setInterval(() => {
        stream.check(monotonicMs());
        if (monotonicMs() - heardMs >= SILENCE_MS) end(new SourceError({ cause: 'silent' }));
      }, CHECK_MS);
      const onData = (bytes: Uint8Array): void => {
        heardMs = monotonicMs();
        try {
          events.onData(bytes);
        } catch (error) {
          end(error);
        }
      };
      stream.start(onData, (text) => end(new SourceError({ cause: 'serial', text })));
      signal.addEventListener('abort', abort);
      if (signal.aborted) abort();
      const error = await ended;
      signal.removeEventListener('abort', abort);
      clearInterval(checker);
      await stream.close('discard');
      throw error;
    },
  };
}

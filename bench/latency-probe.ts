// The bridge with every PGN and sentence at 50 Hz and all else on, noting when each read from the receiver has become frames.
import { writeFileSync } from 'node:fs';
import { prepareCorrections } from '../src/service/corrections.js';
import { createLog } from '../src/service/log.js';
import { serve } from '../src/cli/serve.js';
import { stopSignal } from '../src/cli/stop-signal.js';
import { NO_CORRECTIONS } from '../src/bridge/config/config.js';
import { parseConfig } from '../src/bridge/config/parse-config.js';
import { openBus, openReceiver } from '../src/links/open.js';
import { FRESH_STATE } from '../src/bridge/state/saved-state.js';
import { OUTPUTS } from '../src/translate/output/outputs.js';
import { SENTENCE_NAMES } from '../src/translate/sentences/sentences.js';
import { hostMs } from './live.js';

/** Times are those of `hostMs`. */
export interface Read {
  readonly totalBytes: number;
  readonly readMs: number;
  readonly lastFrameMs: number;
}

const [receiverPort, gatewayPort, resultPath = '', casterPort] = process.argv.slice(2);
const config = parseConfig(
  [
    'web = 0',
    'nmea0183 = 0',
    'ydraw = 0',
    'alerts.enabled = true',
    'antenna = { forward_m = -4.5, starboard_m = 1.2, stern_m = 6 }',
    'data.heading_reference = "magnetic"',
    ...SENTENCE_NAMES.map((name) => `sentences.${name} = 50`),
    ...OUTPUTS.map(({ definition }) => `pgn.${definition.pgn}.rate_hz = 50`),
  ].join('\n'),
);
const notify = createLog();
const corrections = prepareCorrections(
  config,
  { ...NO_CORRECTIONS, from: `ntrip://127.0.0.1:${casterPort}/BASE`, sendPosition: true },
  { kind: 'tcp', host: '127.0.0.1', port: Number(receiverPort) },
  notify,
);
const reads: Read[] = [];
let totalBytes = 0;
let lastFrameMs = 0;

await serve(
  {
    setup: { config: corrections.config, state: FRESH_STATE, hostNumber: 1, seed: 1 },
    saveState: () => undefined,
    notify,
    openCorrections: corrections.openCorrections,
    async openBus(events) {
      const link = await openBus({ kind: 'ydraw', host: '127.0.0.1', port: Number(gatewayPort) }, events);
      return { close: () => link.close(), send: () => (lastFrameMs = hostMs()) > 0 };
    },
    openReceiver: (events) =>
      openReceiver(
        { kind: 'tcp', host: '127.0.0.1', port: Number(receiverPort) },
        {
          ...events,
          onData(bytes): void {
            const readMs = hostMs();
            events.onData(bytes);
            totalBytes += bytes.length;
            if (lastFrameMs > readMs) reads.push({ totalBytes, readMs, lastFrameMs });
          },
        },
      ),
  },
  stopSignal,
);
writeFileSync(resultPath, JSON.stringify(reads));

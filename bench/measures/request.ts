import { gnssControlPgn } from '../../pgn/index.js';
import { FRESH_STATE } from '../../src/bridge/state/saved-state.js';
import { encodeRequest } from '../../src/n2k/group-function.js';
import { Installation } from '../dialogue/installation.js';
import { median, type Result } from '../harness.js';

const SET_UP_MS = 30_000;
const REQUESTS = 40;
/** No whole number of seconds, so that the requests meet every part of the receiver's second. */
const INTERVAL_MS = 7030;
const PATIENCE_MS = 5000;
const TARGET_MS = 20;

/** How long each request for 129538 waits for its answer, on virtual time and to the millisecond. */
function timeRequests(baud: number): number[] {
  const installation = new Installation({ baud, outputs: {} }, 'serial', FRESH_STATE);
  const { clock, counts } = installation;
  installation.connect();
  return Array.from({ length: REQUESTS }, (_, index) => {
    const askedMs = SET_UP_MS + index * INTERVAL_MS;
    clock.runUntil(askedMs);
    counts.clear();
    installation.ask(encodeRequest(gnssControlPgn.pgn), () => undefined);
    return installation.runUntil(() => counts.has(gnssControlPgn.pgn), PATIENCE_MS, 1)
      ? clock.nowMs - askedMs
      : Infinity;
  });
}

export function measureRequest(): Result[] {
  return [19_200, 115_200].map((baud) => {
    const timesMs = timeRequests(baud);
    const longestMs = Math.max(...timesMs);
    return {
      measure: `answer to a request for 129538, ${baud} baud`,
      figure: `${median(timesMs)} ms, at most ${longestMs} ms`,
      target: `${TARGET_MS} ms`,
      isMet: longestMs <= TARGET_MS,
    };
  });
}

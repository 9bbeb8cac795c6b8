import { Arrivals } from '../../src/logs/receiver-conversion/arrivals.js';
import type { Moment } from '../../src/logs/receiver-conversion/moment.js';
import { ReceiverParser } from '../../src/receiver/framing/parser.js';
import { rig } from './rig.js';

const CLAIMED_MS = 1000;

/** What a live bridge sends when a log's bytes reach it in their own order and at the log's pace. */
export function playedLive(log: Uint8Array, toml = '') {
  const moments: Moment[] = [];
  const arrivals = new Arrivals((moment) => moments.push(moment));
  const parser = new ReceiverParser(arrivals);
  parser.push(log);
  parser.end();
  arrivals.end();

  const { clock, feed, tool } = rig({ toml, receiver: null });
  let sent = 0;
  for (const { elapsedMs, messages } of moments) {
    const atMs = CLAIMED_MS + elapsedMs - moments[0]!.elapsedMs;
    const lineEnd = log.indexOf(0x0a, Math.max(...messages.map(({ endOffset }) => endOffset)));
    const end = Math.max(sent, lineEnd + 1 || log.length);
    clock.runUntil(atMs - 1);
    clock.nowMs = atMs;
    feed(log.subarray(sent, end));
    sent = end;
  }
  clock.runFor(0);
  return tool.messages.map((message) => ({ ...message, atMs: message.atMs - CLAIMED_MS }));
}

import * as v from 'valibot';
import type { LiveBridge } from '../service/live-bridge.js';
import { QUERIES, type Settings, type SettingsTopic } from '../receiver/session/settings.js';
import type { ChangeResult, Commissioning } from './api.js';
import { Refusal } from './refusal.js';

export type Live = Pick<LiveBridge, 'bridge' | 'take' | 'servers'>;

const COMMAND = v.object({ command: v.string() });
const SWITCH = v.object({ pgn: v.number(), on: v.boolean() });

function checked<Body>(schema: v.GenericSchema<unknown, Body>, body: unknown, shape: string): Body {
  if (v.is(schema, body)) return body as Body;
  throw new Refusal(400, `The body must be ${shape}.`);
}

function command(live: Live, text: string, sender: string): Promise<ChangeResult> {
  return new Promise((done) => live.take({ kind: 'local-command', text, sender, done }));
}

export function sendCommand(live: Live, body: unknown, sender: string): Promise<ChangeResult> {
  return command(live, checked(COMMAND, body, '{"command": TEXT}').command, sender);
}

export function switchPgn(live: Live, body: unknown, sender: string): Promise<ChangeResult> {
  const { pgn, on } = checked(SWITCH, body, '{"pgn": NUMBER, "on": BOOLEAN}');
  const intervalMs = on ? live.bridge.publisher.intervalToTurnOn(pgn) : 0;
  return new Promise((done) => live.take({ kind: 'local-interval', pgn, intervalMs, sender, done }));
}

/** Asks the receiver, like any other command, so that the control level and the log apply. */
export async function readCommissioning(live: Live, sender: string): Promise<Commissioning> {
  let problem: string | null = null;
  async function read<Topic extends SettingsTopic>(topic: Topic): Promise<Settings[Topic] | null> {
    if (problem !== null) return null;
    const { status, lines } = await command(live, QUERIES[topic].text, sender);
    if (status === 'accepted') return QUERIES[topic].parse(lines);
    problem = `${QUERIES[topic].text} ${status}: ${lines.join(' ')}`;
    return null;
  }
  const attitude = await read('attitude');
  return {
    headingBiasDeg: attitude?.headingBiasDeg ?? null,
    tiltBiasDeg: attitude?.tiltBiasDeg ?? null,
    tiltAxis: attitude?.tiltAxis ?? null,
    separationM: (await read('antennaSeparation'))?.separationM ?? null,
    measuredSeparationM: (await read('measuredSeparation'))?.separationM ?? null,
    problem,
  };
}

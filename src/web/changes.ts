import * as v from 'valibot';
import type { LiveBridge } from '../service/live-bridge.js';
import { REMEMBERED_CHANGE } from '../service/remembered-schema.js';
import { parseSmoothing, QUERIES, type SettingsTopic } from '../receiver/session/settings.js';
import { SIGNS } from '../translate/output/settings.js';
import type { ChangeResult, Commissioning } from './api.js';
import { Refusal } from './refusal.js';

export type Live = Pick<LiveBridge, 'bridge' | 'take' | 'servers'>;

const COMMAND = v.object({ command: v.string() });
const SWITCH = v.object({
  pgn: v.number(),
  on: v.boolean(),
  rateHz: v.optional(v.pipe(v.number(), v.gtValue(0), v.maxValue(1000))),
});
const SETTING = v.variant('name', [
  v.object({ name: v.literal('instance'), value: v.number() }),
  v.object({ name: v.picklist(SIGNS), value: v.boolean() }),
  v.object({ name: v.literal('receiverBaud'), value: v.nullable(v.number()) }),
]);

function checked<Body>(schema: v.GenericSchema<unknown, Body>, body: unknown, shape: string): Body {
  const result = v.safeParse(schema, body);
  if (result.success) return result.output;
  throw new Refusal(400, `The body must be ${shape}.`);
}

export function sendCommand(live: Live, body: unknown, sender: string): Promise<ChangeResult> {
  const { command: text } = checked(COMMAND, body, '{"command": TEXT}');
  return new Promise((done) => live.take({ kind: 'local-command', text, sender, done }));
}

export function changeSetting(live: Live, body: unknown, sender: string): Promise<ChangeResult> {
  const names = ['instance', ...SIGNS, 'receiverBaud'].join(', ');
  const setting = checked(SETTING, body, `{"name": NAME, "value": VALUE}, for one of ${names}`);
  return new Promise((done) => live.take({ kind: 'local-setting', setting, sender, done }));
}

export function changeRemembered(live: Live, body: unknown, sender: string): Promise<ChangeResult> {
  const change = checked(
    REMEMBERED_CHANGE,
    body,
    '{"action": "forget", "serialNumber": TEXT or null, "key": KEY}, or {"action": "keep", "key": KEY, "choice": "bridge" or "receiver"}',
  );
  return new Promise((done) => live.take({ kind: 'local-remembered', change, sender, done }));
}

export function switchPgn(live: Live, body: unknown, sender: string): Promise<ChangeResult> {
  const { pgn, on, rateHz } = checked(SWITCH, body, '{"pgn": NUMBER, "on": BOOLEAN}, and may have "rateHz"');
  const onMs = rateHz === undefined ? live.bridge.publisher.intervalToTurnOn(pgn) : Math.round(1000 / rateHz);
  const intervalMs = on ? onMs : 0;
  return new Promise((done) => live.take({ kind: 'local-interval', pgn, intervalMs, sender, done }));
}

/** Asks the receiver within the control level. The questions are the page's own, so they stay out of the log. */
export async function readCommissioning(live: Live, sender: string): Promise<Commissioning> {
  let problem: string | null = null;
  async function ask(topic: SettingsTopic): Promise<readonly string[]> {
    if (problem !== null) return [];
    const { text } = QUERIES[topic];
    const { status, lines } = await new Promise<ChangeResult>((done) =>
      live.take({ kind: 'local-command', text, sender, isRoutine: true, done }),
    );
    if (status === 'accepted') return lines;
    problem = `${text} ${status}: ${lines.join(' ')}`;
    return [];
  }
  const separationM = async (topic: 'antennaSeparation' | 'measuredSeparation'): Promise<number | null> =>
    QUERIES[topic].parse(await ask(topic))?.separationM ?? null;
  const summary = await ask('attitude');
  const attitude = QUERIES.attitude.parse(summary);
  return {
    headingBiasDeg: attitude?.headingBiasDeg ?? null,
    tiltBiasDeg: attitude?.tiltBiasDeg ?? null,
    tiltAxis: attitude?.tiltAxis ?? null,
    separationM: await separationM('antennaSeparation'),
    measuredSeparationM: await separationM('measuredSeparation'),
    smoothingSeconds: parseSmoothing(summary),
    problem,
  };
}

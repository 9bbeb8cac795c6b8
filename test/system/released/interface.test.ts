// What a release offered stays. `ADD_TO_RELEASED=1` adds today's names to the fixtures, and never removes one.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { createTcpServer } from '../../support/links.js';
import { eventually, runArguments, runProgram, startProgram } from '../../support/program.js';
import { exportedNames } from './exported-names.js';

const RECEIVER_LOG = 'fixtures/receiver/compass.log';
const isAdding = process.env.ADD_TO_RELEASED !== undefined;

/** A name is "GROUP MEMBER". A fixture has one line for each group, with all its members. */
function expectReleased(fixture: string, names: string[]) {
  const path = `fixtures/released/${fixture}.txt`;
  const text = isAdding && !existsSync(path) ? '' : readFileSync(path, 'utf8');
  const released = text.split('\n').flatMap((line) => {
    const [group, ...members] = line.split(' ');
    return members.map((member) => `${group} ${member}`);
  });
  const present = new Set(names);
  expect(released.filter((name) => !present.has(name))).toEqual([]);
  if (!isAdding) return expect(released).not.toEqual([]);
  const lines = new Map<string, string>();
  for (const name of [...present].sort()) {
    const [group, member] = name.split(' ') as [string, string];
    lines.set(group, `${lines.get(group) ?? group} ${member}`);
  }
  writeFileSync(path, `${[...lines.values()].join('\n')}\n`);
}

/** Keys that are data, such as the names of a receiver's outputs, or that canboatjs names, are not ours to keep. */
const OPEN_ENDED = new Set(['outputsHz', 'fields']);

function fieldsOf(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return value.flatMap((entry) => fieldsOf(entry, path));
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, entry]) => [
    `${path} ${key}`,
    ...(OPEN_ENDED.has(key) ? [] : fieldsOf(entry, `${path}.${key}`)),
  ]);
}

const jsonLines = (text: string) => JSON.parse(`[${text.trim().split('\n').join(',')}]`);

it('no export, and no member of an exported type, has disappeared', () => {
  expectReleased('exports', exportedNames());
});

it('no subcommand, option or choice has disappeared', () => {
  const commands = [...runProgram(['--help']).stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm)];
  const names = commands.flatMap(([, command]) => {
    const options = runProgram([command!, '--help'])
      .stdout.split('\nExamples')[0]!
      .split(/^ {2}(?=-)/m);
    return options.slice(1).flatMap((text) => {
      const flags = /^-[\w-]+(?:, -[\w-]+)?/.exec(text)![0].split(', ');
      const choices = /choices:((?:\s+"[^"]+",?)+)/.exec(text)?.[1]!.match(/"[^"]+"/g) ?? [];
      return [...flags, ...choices.map((choice) => `${flags.at(-1)}=${choice}`)].map(
        (name) => `${command} ${name}`,
      );
    });
  });
  expectReleased('options', names);
});

it('every key of the first configuration format is still taken', () => {
  const args = ['convert', RECEIVER_LOG, '--config', 'fixtures/config/version-1.toml'];
  // Its `priority = 3` and `rate_hz = 10` for 127257, from its `address = 35`.
  expect(runProgram(args)).toMatchObject({ status: 0, stdout: expect.stringContaining('0DF11923#') });
});

it('no field of a JSON log or report has disappeared', async () => {
  const busLog = runProgram(['convert', RECEIVER_LOG, '--format', 'ydraw']).stdout;
  const cutPacket = '23:00:00.000 R 0DF80523 40 2B 00 00 00 00 00 00\n';
  const gateway = await createTcpServer((socket) => socket.write(busLog));
  const bus = `ydraw://${gateway.address}`;
  const monitor = startProgram(['monitor', '--bus', bus, '--listen-only', '--json', '--interval', '0.2']);
  await eventually(() => expect(monitor.output.stdout).toContain('129029'));
  await monitor.stop();
  expectReleased('reports', [
    ...fieldsOf(jsonLines(monitor.output.stdout), 'monitor'),
    ...fieldsOf(jsonLines(runProgram(['convert', RECEIVER_LOG, '--format', 'json']).stdout), 'convert'),
    ...fieldsOf(jsonLines(runProgram(['decode', '-'], busLog).stdout), 'decode'),
    ...fieldsOf(JSON.parse(runProgram(['check', '-', '--json'], busLog + cutPacket).stdout), 'check'),
    ...fieldsOf(JSON.parse(runProgram(['doctor', '--receiver', RECEIVER_LOG, '--json']).stdout), 'doctor'),
  ]);
});

it('no route, field or metric of the web API has disappeared', async () => {
  const { output } = startProgram(runArguments('sim', 'sim', '--web', '0'));
  const [, origin, token] = await eventually(() => {
    const link = /(http:\S+)\/#token=(\w+)/.exec(output.stderr);
    expect(link).not.toBeNull();
    return link!;
  });
  const get = (route: string) => fetch(origin + route);
  const post = async (route: string, body: object) => {
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    const response = await fetch(origin + route, { method: 'POST', headers, body: JSON.stringify(body) });
    return fieldsOf(await response.json(), response.ok ? route : 'refusal');
  };
  const status = async () => (await (await get('/api/status')).json()) as Record<string, unknown[]>;
  await eventually(async () => {
    await sleep(100);
    const { satellites, devices } = await status();
    expect(Math.min(satellites!.length, devices!.length)).toBeGreaterThan(0);
  });
  const posted = [
    ...(await post('/api/command', { command: '$JMASK,10' })),
    ...(await post('/api/pgn', { pgn: 127252, on: false })),
    ...(await post('/api/commissioning', {})),
    ...(await post('/api/report', {})),
    ...(await post('/api/pgn', {})),
  ];
  const events = (await get('/api/events')).body!.getReader();
  let stream = '';
  while (!/^data: .*\n/m.test(stream)) stream += Buffer.from((await events.read()).value!).toString();
  await events.cancel();
  const metrics = (await (await get('/metrics')).text()).match(/(?<=^# TYPE )\S+/gm)!;
  expectReleased('web', [
    ...posted,
    ...fieldsOf(await status(), '/api/status'),
    ...Object.keys(JSON.parse(/^data: (.*)/m.exec(stream)![1]!)).map((key) => `/api/events ${key}`),
    ...fieldsOf(await (await get('/healthz')).json(), '/healthz'),
    ...metrics.map((name) => `/metrics ${name}`),
  ]);
});

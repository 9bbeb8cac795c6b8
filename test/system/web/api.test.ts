import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { eventually, runArguments, scratchDirectory, startProgram } from '../../support/program.js';
import { served } from '../../support/web.js';

it('listens on loopback, and serves health and metrics', async () => {
  const { base, call } = await served();
  expect(base).toMatch(/^http:\/\/127\.0\.0\.1:/);
  await eventually(async () => expect(await call('/healthz')).toMatchObject({ status: 200 }));
  expect(JSON.parse((await call('/healthz')).text)).toMatchObject({ ok: true, state: 'warning' });
  expect((await call('/metrics')).text).toContain('gnss2n2k_condition{code="not-live",severity="warning"} 1');
  expect((await call('/metrics')).text).toMatch(/^gnss2n2k_messages_sent_total\{pgn="129025"\} [1-9]/m);
});

it('is unhealthy while the receiver is absent', async () => {
  const directory = scratchDirectory();
  const run = startProgram(runArguments(`${directory}/tty@19200`, 'sim', '--web', '0'));
  const base = await eventually(() => /(http:\S+)\/#/.exec(run.output.stderr)![1]);
  expect((await fetch(`${base}/healthz`)).status).toBe(503);
  // By the same code as in doctor.
  await eventually(async () =>
    expect(await (await fetch(`${base}/healthz`)).text()).toContain('"code":"port-absent"'),
  );
});

it('a change needs the token, our own Host and Origin, a sound body and the control level', async () => {
  const { call, token, run } = await served('--control', 'standard');
  const off = { pgn: 127252, on: false };
  const authorization = `Bearer ${token}`;
  const refused = await Promise.all([
    call('/api/pgn', off, {}),
    call('/api/pgn', off, { authorization: 'Bearer wrong' }),
    call('/api/pgn', off, { authorization, origin: 'http://other.example' }),
    call('/api/pgn', off, { authorization, host: 'other.example' }),
    call('/api/pgn', { pgn: '127252' }),
    call('/api/command', { command: 'x'.repeat(2000) }),
    call('/api/pgn'),
  ]);
  expect(refused.map(({ status }) => status)).toEqual([401, 401, 403, 403, 400, 413, 405]);
  expect(run.output.stderr).not.toContain('127252');
  expect(JSON.parse((await call('/api/command', { command: '$JATT,HBIAS,1' })).text).status).toBe('denied');
  expect(JSON.parse((await call('/api/pgn', off)).text).status).toBe('accepted');
});

it('forgetting a remembered setting needs the token and a sound body', async () => {
  const { call } = await served();
  const listed = async () => JSON.parse((await call('/api/status')).text).rememberedSettings;
  await call('/api/command', { command: '$JMASK,10' });
  const [{ serialNumber, key }] = await listed();
  const forget = { action: 'forget', serialNumber, key };
  expect((await call('/api/remembered', forget, {})).status).toBe(401);
  expect((await call('/api/remembered', { action: 'keep', key })).status).toBe(400);
  expect(JSON.parse((await call('/api/remembered', forget)).text).status).toBe('accepted');
  expect(await listed()).toEqual([]);
});

it('the token outlasts a restart in a private file, until it is renewed', async () => {
  const directory = scratchDirectory();
  const start = () => served('--state-dir', directory);
  const first = await start();
  expect(statSync(`${directory}/token`).mode & 0o777).toBe(0o600);
  await first.run.stop();
  const second = await start();
  expect(second.token).toBe(first.token);

  expect((await second.call('/api/token', {}, {})).status).toBe(401);
  const { token } = JSON.parse((await second.call('/api/token', {})).text);
  expect((await second.call('/api/commissioning', {})).status).toBe(401);
  expect((await second.call('/api/commissioning', {}, { authorization: `Bearer ${token}` })).status).toBe(
    200,
  );
  expect(readFileSync(`${directory}/token`, 'utf8')).toBe(`${token}\n`);
});

it('an emptied token file does not open the page to everybody', async () => {
  const directory = scratchDirectory();
  writeFileSync(`${directory}/token`, '');
  const { call, token } = await served('--state-dir', directory);
  expect(token).toHaveLength(16);
  expect((await call('/api/commissioning', {}, {})).status).toBe(401);
});

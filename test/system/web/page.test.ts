import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { chromium } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { encodeProduct } from '../../../src/n2k/identity.js';
import { framingOf } from '../../../src/n2k/framing.js';
import { MessageSplitter } from '../../../src/n2k/splitter.js';
import { formatYdRawLine } from '../../../src/formats/ydraw.js';
import { createTcpServer } from '../../support/links.js';
import { PRODUCT } from '../../n2k/network.js';
import { describeWith, findProgram, program } from '../../support/needs.js';
import { eventually, runArguments, scratchDirectory, startProgram } from '../../support/program.js';

async function served(...flags: string[]) {
  const run = startProgram(runArguments('sim', 'sim', '--web', '0', ...flags));
  await eventually(() => expect(run.output.stderr).toMatch(/#token=[^]*receiver outputs/));
  const [link, base, token] = /(http:\S+)\/#token=(\w+)/.exec(run.output.stderr)!;
  const call = (
    path: string,
    body?: unknown,
    headers: Record<string, string> = { authorization: `Bearer ${token}` },
  ) =>
    new Promise<{ status?: number; text: string }>((resolve, reject) => {
      request(base + path, { method: body === undefined ? 'GET' : 'POST', headers }, async (response) =>
        resolve({ status: response.statusCode, text: (await response.toArray()).join('') }),
      )
        .on('error', reject)
        .end(JSON.stringify(body));
    });
  return { run, link, base: base!, token: token!, call };
}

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

describeWith([program('chromium')], 'in a browser at the width of a phone', () => {
  async function opened(url: string) {
    const args = [
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ];
    const browser = await chromium.launch({ executablePath: findProgram('chromium'), args });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 360, height: 740 } });
    await page.goto(url);
    const shows = (selector: string, text: string | RegExp) =>
      eventually(async () => expect(await page.innerText(selector)).toMatch(text));
    return { page, shows };
  }

  it('the page shows live data, commissions the receiver, and says when it has lost the bridge', async () => {
    const { base, token, run } = await served();
    const { page, shows } = await opened(base);
    await shows('#headline', /^Working, with 1 warning$/);
    await shows('#conditions', /simulated or played back/);
    await shows('#position', /54° 33\.\d{4}′ N/);
    await shows('#fix', /Above ellipsoid\s+4\d\.\d m/);
    expect(await page.locator('#sky .solid').count()).toBeGreaterThan(8);

    await page.fill('#token', token);
    await page.click('#unlock button');
    await eventually(async () => expect(await page.inputValue('#separation')).toBe('0.5'));
    await page.fill('#tilt-bias', '1.5');
    await page.click('[data-command=PBIAS] button');
    await shows('#setting-result', 'Set to 1.5.');
    await page.fill('#command', 'jatt,hbias,2.5');
    await page.click('#console button');
    await shows('#commands', /\$JATT,HBIAS,2\.5\s+accepted/);
    await page.getByLabel('Send 127252').uncheck();
    await shows('#pgns', /Heave\s+off/);
    await page.getByLabel('Send 127250').uncheck();
    await shows('#conditions', /simulated or played back[^]*127250, heading, is off/);
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#report')]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/Heading bias \(deg\) +2\.5/);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);

    await page.click('#theme');
    expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe('rgb(0, 0, 0)');
    await run.stop();
    await shows('#headline', 'No contact');
    expect(await page.isVisible('#position')).toBe(false);
  });

  it('a setting that was not taken says so beside its field', async () => {
    const { page, shows } = await opened((await served('--control', 'standard')).link);
    await shows('#setting-result', /Not read.*denied/);
    await page.fill('#heading-bias', '2');
    await page.click('[data-command=HBIAS] button');
    await shows('#setting-result', /Not set to 2 \(denied\).*--control tuning/);
  });

  it('does not blame the receiver for PGNs that find no bus', async () => {
    const gateway = await createTcpServer();
    await gateway.stop();
    const { shows } = await opened((await served('--bus', `ydraw://${gateway.address}`)).link);
    await shows('#headline', 'Not working: bus');
    await shows('#pgns', /Heading\s+not sent/);
  });

  it('a device name from the bus stays text', async () => {
    const modelId = '<img src=x><b id="made">';
    const message = {
      pgn: 126996,
      priority: 6,
      src: 9,
      dst: 255,
      data: encodeProduct({ ...PRODUCT, modelId }),
    };
    const lines = new MessageSplitter(framingOf)
      .split(message)
      .map((frame) => `12:00:00.000 R ${formatYdRawLine(frame)}`);
    const gateway = await createTcpServer((socket) => socket.write(lines.join('')));
    const { link } = await served('--bus', `ydraw://${gateway.address}`);
    const { page, shows } = await opened(link);
    await shows('#devices', modelId);
    expect(await page.locator('#made, img').count()).toBe(0);
  });
});

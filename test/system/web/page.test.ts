import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { encodeProduct } from '../../../src/n2k/identity.js';
import { framingOf } from '../../../src/n2k/framing.js';
import { MessageSplitter } from '../../../src/n2k/splitter.js';
import { formatYdRawLine } from '../../../src/formats/ydraw.js';
import { createTcpServer } from '../../support/links.js';
import { PRODUCT } from '../../n2k/network.js';
import { describeWith, findProgram, program } from '../../support/needs.js';
import { eventually } from '../../support/program.js';
import { CONFLICT } from '../../support/remembered.js';
import { served } from '../../support/web.js';

const TABS = ['Status', 'Position', 'Heading', 'Sky', 'Set up', 'Bus', 'Links', 'Log'];
const STEPS = 7;

describeWith([program('chromium')], 'in a browser at the width of a phone', () => {
  let browser: Browser;
  beforeAll(async () => {
    const args = [
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ];
    browser = await chromium.launch({ executablePath: findProgram('chromium'), args });
  });
  afterAll(() => browser.close());

  async function opened(url: string, prepare: (page: Page) => Promise<unknown> = async () => {}) {
    const page = await browser.newPage({ viewport: { width: 360, height: 740 } });
    onTestFinished(() => page.close());
    const person = { agrees: false, asked: [] as string[] };
    page.on('dialog', (dialog) => {
      person.asked.push(dialog.message());
      void (person.agrees ? dialog.accept() : dialog.dismiss());
    });
    await prepare(page);
    await page.goto(url);
    const shows = (selector: string, text: string | RegExp) =>
      eventually(async () => expect(await page.innerText(selector)).toMatch(text));
    const tab = (name: string) => page.getByRole('tab', { name }).click();
    const step = (number: number) => page.click(`#step-list :nth-child(${number})`);
    const set = async (id: string, typed: string) => {
      await page.fill(`#${id}`, typed);
      await page.press(`#${id}`, 'Enter');
    };
    return { page, shows, tab, step, set, person };
  }

  it('the page shows live data, and says when it has lost the bridge', async () => {
    const { base, token, run } = await served('--nmea0183', '0');
    const { page, shows, tab } = await opened(base);
    await shows('#headline', /^Working, with 1 warning$/);
    await shows('#conditions', /simulated or played back/);
    await tab('Sky');
    await eventually(async () => expect(await page.locator('#sky .solid').count()).toBeGreaterThan(8));
    expect(await page.locator('#signals .label').count()).toBe(await page.locator('#signals rect').count());
    await tab('Links');
    await shows('#outputs', /NMEA 0183, at 127\.0\.0\.1[^]*0 of \d+ clients/);
    await page.fill('#token', 'wrong');
    await page.click('#unlock button');
    await shows('#unlock-result', 'needs the token');
    await page.fill('#token', token);
    await page.click('#unlock button');
    await eventually(async () => expect(await page.inputValue('#separation')).toBe('0.5'));
    expect(await page.isVisible('#unlock')).toBe(false);

    await tab('Position');
    await shows('#position', /54° 33\.\d{4}′ N/);
    await shows('#fix', /Above ellipsoid\s+4\d\.\d m/);
    await run.stop();
    await shows('#headline', 'No contact');
    expect(await page.isVisible('#position')).toBe(false);
  });

  it('a heading bias of 1,5 is not 15°, and a large change is asked about', async () => {
    const { link, call } = await served();
    const { page, shows, tab, step, set, person } = await opened(link);
    const bias = async () => JSON.parse((await call('/api/commissioning', {})).text).headingBiasDeg;
    await tab('Set up');
    await step(4);
    await set('heading-bias', '1,5');
    await shows('#step-result', 'Heading bias changed from 0° to 1.5°.');
    expect([await bias(), person.asked]).toEqual([1.5, []]);
    await set('heading-bias', '1,5,0');
    await shows('#step-result', 'is not a number');
    await set('heading-bias', '15');
    await shows('#step-result', 'Nothing was changed.');
    await tab('Log');
    await set('command', 'jatt, hbias, -20');
    await shows('#console-result', 'Nothing was changed.');
    expect(person.asked).toEqual([
      expect.stringContaining('from 1.5° to 15°'),
      expect.stringContaining('to -20°'),
    ]);
    expect(await bias()).toBe(1.5);
    await shows('#commands', /^Heading bias: 1\.5°.*\s+done\s*$/s);
    expect(await page.locator('#commands tr').count()).toBe(1);
  });

  it('the steps take a receiver from its mounting to the report', async () => {
    const { page, shows, tab, set, person } = await opened((await served()).link);
    const next = () => page.click('#step-next');
    person.agrees = true;
    await tab('Set up');
    await eventually(async () => expect(await page.getByLabel('to the bow').isChecked()).toBe(true));
    await page.getByLabel('to starboard').check();
    await page.click('#mounting button');
    await shows('#step-result', 'The antennas give roll. Heading bias changed from 0° to -90°.');
    await next();
    await set('separation', '0,62');
    await shows('#measured', /measures 0\.5\d* m, which is 1[12](\.\d)? cm from the 0\.62 m/);
    await next();
    await page.getByLabel('Reverse roll').click();
    await shows('#step-result', 'The sign of roll is now reversed.');
    await next();
    await next();
    await set('smooth-heading', '1,2');
    await shows('#step-result', /Smoothing of heading changed from [\d.]+ s to 1\.2 s/);
    await next();
    await page.click('#save');
    await shows('#step-result', 'has saved');
    await next();
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#report')]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(
      /sign of roll reversed[^]*Heading bias \(deg\) +-90[^]*Smoothing of heading \(s\) +1\.2/,
    );
  });

  it('two opposite runs propose a bias, and moved weight shows a wrong sign', async () => {
    const { link, call } = await served();
    const real = JSON.parse((await call('/api/status')).text);
    // The simulated boat can neither be steered nor heeled, so the test plays the stream of readings.
    const { page, shows, tab, step } = await opened(link, (blank) =>
      blank.addInitScript(`window.EventSource = class extends EventTarget {
        constructor() { super(); window.stream = this; }
        close() {}
      }`),
    );
    const play = (changes: object) =>
      page.evaluate(
        `(() => {
          clearInterval(window.player);
          const send = () => stream.dispatchEvent(new MessageEvent('message', ${JSON.stringify({ data: JSON.stringify({ ...real, ...changes }) })}));
          for (let count = 0; count < 8; count++) send();
          window.player = setInterval(send, 500);
        })()`,
      );
    const keep = async (headingDeg: number, offsetDeg: number) => {
      await play({
        straightRun: { usable: true, seconds: 40, spreadDeg: 1, speedKnots: 5, headingDeg, offsetDeg },
      });
      await page.click('#keep-run');
    };
    await tab('Set up');
    await step(4);
    // A current across the track sets the boat 8° off, first to starboard and then to port; 3° remain.
    await keep(10, 11);
    await shows('#step-result', 'hold a heading of 190.0°');
    await keep(100, 0);
    await shows('#step-result', 'not opposite');
    await keep(190, -5);
    await shows('#step-result', 'a heading bias of 3.0°, in place of 0°');
    expect(await page.inputValue('#heading-bias')).toBe('3.0');

    await step(3);
    await play({ navigation: { ...real.navigation, pitchDeg: 0, rollDeg: 0 } });
    await page.click('#at-rest');
    await play({ navigation: { ...real.navigation, pitchDeg: 1, rollDeg: -2 } });
    await page.click('#check-roll');
    await shows('#step-result', 'The roll changed by -2.0°: its sign is wrong. Turn "Reverse roll" on.');
    await page.click('#check-pitch');
    await shows('#step-result', 'its sign is right');
  });

  it('asks before heading is turned off, and leads from the warning to its cure', async () => {
    const { page, shows, tab, set, person } = await opened((await served()).link);
    await tab('Bus');
    await page.getByLabel('Send 127252').click();
    await shows('#pgns', /127252: off/);
    await page.getByLabel('Send 127250').click();
    await shows('#pgn-result', 'Nothing was changed.');
    expect(person.asked).toEqual([expect.stringContaining('lose their heading')]);
    await eventually(async () => expect(await page.getByLabel('Send 127250').isChecked()).toBe(true));
    person.agrees = true;
    await page.getByLabel('Send 127250').click();
    await tab('Status');
    await shows('#conditions', /simulated or played back[^]*127250, heading, is off/);
    await page.click('[data-code=pgn-off] button');
    await page.getByLabel('Rate of 127250').selectOption('5');
    await shows('#pgn-result', 'Heading changed from off to 5 Hz.');
    await set('instance', '3');
    await shows('#instance-result', 'from 0 to 3');
    await tab('Links');
    await page.selectOption('#baud', '115200');
    await shows('#baud-result', 'keeps its present rate');
    await page.click('#renew');
    await shows('#token-result', /The new token is \w{16}/);
  });

  it(
    'every tab and step fits the width and passes axe-core, by day and by night',
    { timeout: 180_000 },
    async () => {
      const { page, shows, tab, step } = await opened((await served('--nmea0183', '0')).link);
      await shows('#headline', 'Working');
      await page.evaluate(axe.source);
      const violations: unknown[] = [];
      async function examine(place: string) {
        const found = (await page.evaluate('axe.run()')) as axe.AxeResults;
        violations.push(
          ...found.violations.map(({ id, nodes }) => [place, id, nodes.map(({ html }) => html)]),
        );
        expect(await page.evaluate('document.documentElement.scrollWidth'), place).toBe(
          page.viewportSize()!.width,
        );
      }
      for (const name of TABS) {
        await tab(name);
        await examine(name);
      }
      await tab('Set up');
      for (let number = 2; number <= STEPS; number++) {
        await step(number);
        await examine(`step ${number}`);
      }
      await page.click('#theme');
      expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe('rgb(0, 0, 0)');
      await examine('night');
      await page.setViewportSize({ width: 1280, height: 800 });
      await examine('all tabs at night, on a wide screen');
      expect(violations).toEqual([]);
    },
  );

  it('a setting that was not taken says so beside its field', async () => {
    const { shows, tab, step, set } = await opened((await served('--control', 'standard')).link);
    await tab('Set up');
    await shows('#unread', /Not read.*denied/);
    await step(4);
    await set('heading-bias', '2');
    await shows('#step-result', /Not set to 2° \(denied\).*--control tuning/);
  });

  it('does not blame the receiver for PGNs that find no bus', async () => {
    const gateway = await createTcpServer();
    await gateway.stop();
    const { shows, tab } = await opened((await served('--bus', `ydraw://${gateway.address}`)).link);
    await shows('#headline', 'Not working: bus');
    await tab('Bus');
    await shows('#pgns', /127250: not sent/);
  });

  it('lists a remembered setting, and forgets it after a warning', async () => {
    const { link, call } = await served();
    const { page, shows, tab, person } = await opened(link);
    await tab('Set up');
    await shows('#remembered', 'None');
    await call('/api/command', { command: '$JATT,HBIAS,5' });
    await shows('#remembered', /Heading bias: 5°[^]*In force[^]*Not saved/);
    await page.getByRole('button', { name: 'Forget Heading bias: 5°' }).click();
    await shows('#remembered-result', 'Nothing was changed.');
    expect(person.asked).toEqual([expect.stringContaining('power cut')]);
    person.agrees = true;
    await page.getByRole('button', { name: 'Forget Heading bias: 5°' }).click();
    await shows('#remembered', 'None');
    expect(JSON.parse((await call('/api/commissioning', {})).text).headingBiasDeg).toBe(5);
  });

  it('leads from a conflict to both values, sends the choice, and keeps a serial number as text', async () => {
    const { link, call } = await served();
    const serialNumber = '<img src=x><b id="made">';
    const described = { description: 'Heading bias: 90°', receiverDescription: 'Heading bias: 45°' };
    const cure = 'Run "gnss2n2k settings keep bridge".';
    const status = {
      ...JSON.parse((await call('/api/status')).text),
      conditions: [{ code: 'any', severity: 'warning', stage: 'fix', summary: 'Differs', cause: '', cure }],
      rememberedSettings: [{ ...CONFLICT, ...described, serialNumber }],
    };
    const body = `retry: 200\ndata: ${JSON.stringify(status)}\n\n`;
    const { page, shows, person } = await opened(link, (blank) =>
      blank.route('**/api/events', (route) => route.fulfill({ contentType: 'text/event-stream', body })),
    );
    await page.click('#conditions button');
    await shows('#remembered', /Heading bias: 90°[^]*Heading bias: 45°/);
    await shows('#remembered', serialNumber);
    expect(await page.locator('#made, img').count()).toBe(0);
    await page.evaluate(axe.source);
    expect(((await page.evaluate('axe.run()')) as axe.AxeResults).violations).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
    person.agrees = true;
    for (const choice of ['bridge', 'receiver']) {
      const [request] = await Promise.all([
        page.waitForRequest('**/api/remembered'),
        page.getByRole('button', { name: `Keep the ${choice}'s value` }).click(),
      ]);
      expect(request.postDataJSON()).toEqual({ action: 'keep', key: 'JATT,HBIAS', choice });
      // The real bridge behind the played status has no conflict.
      await shows('#remembered-result', /invalid.*no conflict/);
    }
    expect(person.asked).toEqual([expect.stringContaining('90°'), expect.stringContaining('45°')]);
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
    const { page, shows, tab } = await opened(link);
    await tab('Bus');
    await shows('#devices', modelId);
    expect(await page.locator('#made, img').count()).toBe(0);
  });
});

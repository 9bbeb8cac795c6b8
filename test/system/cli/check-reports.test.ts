import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { productInformationPgn } from '../../../pgn/index.js';
import { describeWith, findProgram, program } from '../../support/needs.js';
import { runProgram, scratchDirectory } from '../../support/program.js';
import { altered, linesOf, merged, message, voyage, within, without } from '../../tools/check/voyage.js';

const MODEL = '</svg><img src=x>&"]]>';
/** Source 35 loses its heading from 10 s to 15 s, and source 36 lies 1.1 km to the north. */
const LOG = linesOf(
  merged(
    without(voyage(), within(127250, 10, 15)),
    altered(without(voyage(30, 36), within(129026, 20, 21)), within(null, 0.1), { latitudeDeg: 0.51 }),
    message(0.2, productInformationPgn, { modelId: `${MODEL}\x07` }),
  ),
).join('');

function written(option: string, ...more: string[]) {
  const path = join(scratchDirectory(), 'report.html');
  const { status, stdout } = runProgram(['check', '-', option, path, ...more], LOG);
  expect([status, stdout]).toEqual([1, expect.stringContaining('Failed: 2 errors, 1 warning')]);
  return path;
}

describeWith([program('chromium')], "check's reports in a browser", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findProgram('chromium'), args: ['--no-sandbox'] });
  });
  afterAll(() => browser.close());

  it('shows one page that loads nothing, keeps names as text, and marks each finding on each plot', async () => {
    const url = pathToFileURL(written('--html')).href;
    const page = await browser.newPage({ viewport: { width: 390, height: 800 } });
    const requests: string[] = [];
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(url);
    expect(requests).toEqual([url]);
    expect(await page.locator('img, script').count()).toBe(0);
    expect(await page.locator('#finding-1').innerText()).toContain(`sources 35 ${MODEL}`);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
    const plots = await page.locator('svg').all();
    expect(plots).toHaveLength(5);
    for (const plot of plots)
      expect((await plot.locator('.mark text').allTextContents()).sort()).toEqual(['1', '2', '3']);

    const heading = page.getByLabel('Heading');
    const mark = await heading.locator('.mark[href="#finding-2"] circle').getAttribute('cx');
    expect(mark).toBe(await heading.getByText('15 s', { exact: true }).getAttribute('x'));
    await heading.locator('.mark[href="#finding-2"]').click();
    expect(await page.locator(':target').innerText()).toContain('after 5.1 s');
  });

  it('writes JUnit XML that parses, with a case for each rule', async () => {
    const xml = readFileSync(written('--junit', '--ignore', 'rate'), 'utf8');
    const page = await browser.newPage();
    const parsed = await page.evaluate(`(() => {
      const root = new DOMParser().parseFromString(${JSON.stringify(xml)}, 'application/xml');
      const cases = (child) => [...root.querySelectorAll(child)].map((node) => node.parentNode.getAttribute('name'));
      const totals = ['tests', 'failures', 'skipped'].map((name) => Number(root.querySelector('testsuite').getAttribute(name)));
      return { broken: cases('parsererror'), failed: cases('failure'), noted: cases('system-out'), skipped: cases('skipped'),
        totals, cases: cases('testcase').length, text: root.documentElement.textContent };
    })()`);
    expect(parsed).toEqual({
      broken: [],
      failed: ['gap', 'sources'],
      noted: ['gap'],
      skipped: ['rate', 'expect'],
      totals: [14, 2, 2],
      cases: 14,
      text: expect.stringContaining(MODEL),
    });
  });
});

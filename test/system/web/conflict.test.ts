import { chromium } from 'playwright-core';
import { expect, it, onTestFinished, vi } from 'vitest';
import type { Status } from '../../../src/web/api.js';
import { createTcpServer } from '../../support/links.js';
import { attachReceiver } from '../../support/live-receiver.js';
import { describeWith, findProgram, program } from '../../support/needs.js';
import { eventually, scratchDirectory, startProgram } from '../../support/program.js';
import { served } from '../../support/web.js';

const CHOICES = [
  ['bridge', 90],
  ['receiver', 45],
] as const;

/** A bias of 90° is set through the bridge, and the maker's tool then makes it 45°. */
async function inConflict() {
  let compass: ReturnType<typeof attachReceiver> | undefined;
  const { address } = await createTcpServer((socket) => {
    compass = attachReceiver({
      write: (bytes) => void socket.write(bytes),
      onData: (listener) => void socket.on('data', listener),
    });
  });
  const directory = scratchDirectory();
  const { call, link } = await served('--receiver', `tcp://${address}`, '--state-dir', directory);
  const json = async (path: string, body?: object) => JSON.parse((await call(path, body)).text);
  const status = (): Promise<Status> => json('/api/status');
  expect((await json('/api/command', { command: '$JATT,HBIAS,90' })).status).toBe('accepted');
  await eventually(async () => expect((await status()).navigation.headingDeg).not.toBeNull());
  compass!.command('$JATT,HBIAS,45');
  await vi.waitFor(
    async () => expect((await status()).rememberedSettings).toMatchObject([{ state: 'conflict' }]),
    { timeout: 15_000, interval: 200 },
  );
  await eventually(async () => expect((await status()).navigation.headingDeg).toBeNull());

  /** Not `runProgram`, which would stop the receiver in this process while it waits. */
  async function settings(...words: string[]) {
    const { exited, output } = startProgram(['settings', ...words, '--state-dir', directory]);
    return { status: await exited, ...output };
  }
  const endsWith = (biasDeg: number, remembered: 'remembered' | 'forgotten' = 'remembered') =>
    eventually(async () => {
      const { navigation, rememberedSettings } = await status();
      expect(rememberedSettings.map(({ state, command }) => [state, Number(command.split(',')[2])])).toEqual(
        remembered === 'remembered' ? [['confirmed', biasDeg]] : [],
      );
      expect(navigation.headingDeg).not.toBeNull();
      expect((await json('/api/commissioning', {})).headingBiasDeg).toBe(biasDeg);
    });
  return { link, settings, endsWith };
}

it.each(CHOICES)('"settings keep %s" ends a conflict with a bias of %d°', async (choice, biasDeg) => {
  const { settings, endsWith } = await inConflict();
  expect((await settings()).stdout).toMatch(/\$JATT,HBIAS,90.* in conflict.*\$JATT,HBIAS,45/);
  expect((await settings('keep', choice)).status).toBe(0);
  await endsWith(biasDeg);
});

it('"settings forget" ends a conflict, and leaves the receiver its value', async () => {
  const { settings, endsWith } = await inConflict();
  expect((await settings('forget', 'JATT,HBIAS')).status).toBe(0);
  await endsWith(45, 'forgotten');
});

describeWith([program('chromium')], 'in a browser', () => {
  it.each(CHOICES)("the condition leads to keeping the %s's bias of %d°", async (choice, biasDeg) => {
    const { link, endsWith } = await inConflict();
    const browser = await chromium.launch({
      executablePath: findProgram('chromium'),
      args: [
        '--disable-quic',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
      ],
    });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 390, height: 844 } });
    page.on('dialog', (dialog) => void dialog.accept());
    await page.goto(link);
    await page.getByRole('button', { name: 'Go to the remembered settings' }).first().click();
    expect(await page.innerText('.conflict')).toMatch(/Heading bias: 90[^]*Heading bias: 45/);
    await page.getByRole('button', { name: `Keep the ${choice}'s value` }).click();
    await endsWith(biasDeg);
  });
});

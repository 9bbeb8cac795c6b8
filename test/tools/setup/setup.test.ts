import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { awaitPosition } from '../../../src/tools/setup/await-position.js';
import { parseHat } from '../../../src/tools/setup/hats.js';
import { scratchDirectory } from '../../support/program.js';
import { createSetup, scriptedDialogue } from '../../support/setup.js';

const receiver = 'tcp://127.0.0.1:10110';

describe('the bus', () => {
  it('is the only CAN interface, without a question', async () => {
    const result = await createSetup({ canInterfaces: ['can7'] }).run([], { receiver });
    expect(result).toMatchObject({ error: null, config: { bus: 'can7', receiver } });
  });

  it('is never guessed among several, one of which may be the engine’s', async () => {
    const { run } = createSetup({ canInterfaces: ['can7', 'can8'] });
    expect(await run(undefined, { receiver })).toMatchObject({
      error: expect.stringMatching(/can7 or can8.*--bus/),
      config: null,
    });
    expect((await run(['3', 'x', '2'], { receiver })).config).toMatchObject({ bus: 'can8' });
    expect(await run([])).toMatchObject({ error: null, config: { bus: 'can8' } });
  });

  it('is not moved to another interface while its own adapter is unplugged', async () => {
    const { run, configPath } = createSetup({ canInterfaces: ['can7'] });
    writeFileSync(configPath, 'bus = "can8"\n');
    expect((await run(undefined, { receiver })).config).toMatchObject({ bus: 'can8' });
  });

  it('is no gateway that only listens', async () => {
    const result = await createSetup({}).run(undefined, { receiver, bus: 'ikonvert:/dev/null' });
    expect(result).toMatchObject({ error: expect.stringContaining('owns its address'), config: null });
  });

  it('is asked for when there is none, until the answer is one', async () => {
    const { config, said } = await createSetup({}).run(['-', 'ydraw://127.0.0.1:1457'], { receiver });
    expect(said).toContain('"-" is no boat\'s bus');
    expect(config).toMatchObject({ bus: 'ydraw://127.0.0.1:1457' });
  });
});

describe('a Raspberry Pi with no CAN interface', () => {
  const BOOT = 'dtparam=audio=on\n#dtoverlay=mcp2515-can0\n[cm4]\notg_mode=1';
  const LINE = 'dtoverlay=mcp2515-can0,oscillator=8000000,interrupt=25';
  function createPi() {
    const bootFile = join(scratchDirectory(), 'config.txt');
    writeFileSync(bootFile, BOOT);
    const files = () =>
      Object.fromEntries(
        readdirSync(dirname(bootFile)).map((name) => [
          name,
          readFileSync(join(dirname(bootFile), name), 'utf8'),
        ]),
      );
    return { ...createSetup({ bootFile }), bootFile, files };
  }

  it('is shown the line, and keeps its boot file unless told otherwise', async () => {
    const pi = createPi();
    expect((await pi.run(undefined, { receiver })).error).toContain('--hat');
    const { said, config } = await pi.run(['2', '8', ''], { receiver });
    expect(said).toContain(LINE);
    expect(config).toMatchObject({ bus: 'can0' });
    expect(pi.files()).toEqual({ 'config.txt': BOOT });
  });

  it("gets the line once, outside another model's section, and a copy", async () => {
    const pi = createPi();
    await pi.run(['2', '8,000', 'yes'], { receiver });
    await pi.run(undefined, { hat: parseHat('PiCAN') });
    expect(pi.files()).toEqual({
      'config.txt': `${BOOT}\n# Waveshare RS485 CAN HAT, added by gnss2n2k setup\n[all]\ndtparam=spi=on\n${LINE}\n`,
      'config.txt.before-gnss2n2k': BOOT,
    });
  });

  it('does not lose an earlier copy', async () => {
    const pi = createPi();
    writeFileSync(`${pi.bootFile}.before-gnss2n2k`, 'first');
    await pi.run(undefined, { receiver, hat: parseHat('waveshare-rs485@8') });
    expect(pi.files()).toEqual({
      'config.txt': expect.stringContaining(LINE),
      'config.txt.before-gnss2n2k': 'first',
      'config.txt.before-gnss2n2k-2': BOOT,
    });
  });

  it('has nothing changed when the input ends before the last question', async () => {
    const pi = createPi();
    expect(await pi.run(['2', '8', 'y'])).toMatchObject({
      error: expect.stringMatching(/input ended/),
      config: null,
    });
    expect(pi.files()).toEqual({ 'config.txt': BOOT });
  });
});

describe('the configuration', () => {
  const wishes = { receiver, bus: 'can7' };

  it('is left alone when it has a mistake', async () => {
    const { run, configPath } = createSetup({});
    writeFileSync(configPath, 'contrl = "off"\n');
    expect((await run(undefined, wishes)).error).toContain('contrl');
    expect(readFileSync(configPath, 'utf8')).toBe('contrl = "off"\n');
  });

  it('keeps its permissions and its link, and is read as Notepad saves it', async () => {
    const { run, configPath } = createSetup({});
    writeFileSync(`${configPath}.real`, Buffer.from('\ufeffcontrol = "off" # Måsen\r\n', 'utf16le'));
    chmodSync(`${configPath}.real`, 0o640);
    symlinkSync(`${configPath}.real`, configPath);
    expect((await run(undefined, wishes)).config).toMatchObject({ control: 'off', ...wishes });
    expect(readFileSync(configPath, 'utf8')).toContain('# Måsen');
    expect([lstatSync(configPath).isSymbolicLink(), statSync(configPath).mode & 0o777]).toEqual([
      true,
      0o640,
    ]);
  });
});

describe('a position through a gateway', () => {
  const working = {
    ok: true,
    chain: [],
    receiver: { phase: 'ready', baud: null },
    address: 35,
    navigation: { latitudeDeg: -33.85, longitudeDeg: 151.2 },
    pgns: [{ pgn: 129025, state: 'live' }],
    devices: [{}],
  };
  const noFix = { name: 'fix', state: 'fault', summary: 'No fix', advice: 'There is no fix. Go outside.' };

  it.each([
    [{}, true, '33.85000° S 151.20000° E is on the bus'],
    [{ devices: [] }, false, 'No position was seen'],
    [{ pgns: [{ pgn: 127250, state: 'live' }] }, false, 'No position was seen'],
    [{ ok: false, chain: [noFix] }, false, 'fix: There is no fix. Go outside.'],
  ])('with %j counts: %s', async (change, expected, words) => {
    const { dialogue, said } = scriptedDialogue();
    const bus = { kind: 'ydraw', host: '127.0.0.1', port: 1457 };
    const watched = { bus, status: async () => ({ ...working, ...change }), hasFailed: () => false };
    expect(await awaitPosition(watched, 0, dialogue)).toBe(expected);
    expect(said()).toContain(words);
  });
});

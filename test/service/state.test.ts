import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { Condition } from '../../src/health/condition.js';
import { salvageState } from '../../src/bridge/state/salvage.js';
import { DEFAULT_CONFIG } from '../../src/bridge/config/config.js';
import type { Notice } from '../../src/support/notice.js';
import { hostNumber } from '../../src/service/host.js';
import { FRESH_STATE, startingIdentity } from '../../src/bridge/state/saved-state.js';
import { StateFile } from '../../src/service/state-file.js';
import { canboatFields } from '../support/canboat.js';
import { ofPgn } from '../support/conversion.js';
import { eventually, scratchDirectory } from '../support/program.js';
import { rig } from '../support/rig.js';

const VERSION_1 = 'fixtures/state/version-1.json';
const TEXT_3 = readFileSync('fixtures/state/version-3.json', 'utf8');
const STATE_3 = JSON.parse(TEXT_3);

function edited(edit: (state: typeof STATE_3) => unknown) {
  const state = JSON.parse(TEXT_3);
  edit(state);
  return state;
}

function stateFile(content?: string) {
  const directory = scratchDirectory();
  const path = join(directory, 'state.json');
  if (content !== undefined) writeFileSync(path, content);
  const notices: Notice[] = [];
  return { directory, path, notices, ...opened(directory, notices) };
}

function opened(directory: string, notices: Notice[] = []) {
  const file = new StateFile(directory, (notice) => notices.push(notice));
  onTestFinished(() => file.close());
  let conditions: readonly Condition[] = [];
  file.watch((found) => (conditions = found));
  return { file, codes: () => conditions.map(({ code }) => code), cause: () => conditions[0]?.cause };
}

/** One run of a bridge that changes nothing. */
async function restart(directory: string) {
  const { file, codes, cause } = opened(directory);
  const state = await file.load();
  await file.close();
  return { state, codes: codes(), cause: cause() };
}

/** A directory in which a bridge has run on the sample of format 3, before the file got this content. */
async function spoiled(content: string) {
  const { directory, path } = stateFile(TEXT_3);
  await restart(directory);
  writeFileSync(path, content);
  return { directory, path };
}

it('state of format 1 opens whole, and the bridge carries on from it', async () => {
  const { file, path, notices } = stateFile();
  copyFileSync(VERSION_1, path);
  const state = await file.load();
  expect(state).toEqual(JSON.parse(readFileSync(VERSION_1, 'utf8')));
  expect(notices).toEqual([]);

  const { clock, tool, receiver } = rig({ state });
  clock.runFor(5000);
  const heard = tool.listen(2000);
  expect(canboatFields(tool.messages[0]!)).toMatchObject({ uniqueNumber: 777, deviceInstanceLower: 2 });
  expect(ofPgn(heard, 129029)).toMatchObject([{ src: 41, priority: 2 }, {}]);
  expect([ofPgn(heard, 127257).length, ofPgn(heard, 127252).length]).toEqual([10, 0]);
  expect(canboatFields(ofPgn(heard, 127258)[0]!)).toMatchObject({ source: 'Manual', variation: -0.05 });
  expect(receiver.setting('JMASK')).toEqual(['10']);
});

it('state of format 2 opens whole, and each receiver gets its own settings', async () => {
  const text = readFileSync('fixtures/state/version-2.json', 'utf8');
  const state = await stateFile(text).file.load();
  expect(state).toEqual(JSON.parse(text));
  const outcome = (serialNumber: string, saved: string[] = []) => {
    const { clock, receiver, bridge } = rig({ state, receiver: { serialNumber, saved } });
    clock.runFor(3000);
    const own = bridge.session.status().rememberedSettings.filter((each) => each.state !== 'absent');
    return [
      ...['JATT,HBIAS', 'JMASK'].map((name) => Number(receiver.setting(name))),
      ...own.map((each) => `${each.command} ${each.state}`),
    ];
  };
  expect(outcome('20260042')).toEqual([0, 10, '$JMASK,10 confirmed']);
  expect(outcome('805123', ['$JATT,HBIAS,-90'])).toEqual([-90, 5, '$JATT,HBIAS,-90 confirmed']);
  // The file marks the bias as saved, so another value is somebody's decision.
  expect(outcome('805123')).toEqual([0, 5, '$JATT,HBIAS,-90 conflict']);
});

it.each(readdirSync('fixtures/state'))(
  '%s opens whole, and is saved as format 3 with nothing lost',
  async (name) => {
    const text = readFileSync(`fixtures/state/${name}`, 'utf8');
    const written = JSON.parse(text);
    const { state, codes } = await restart(stateFile(text).directory);
    expect([state, codes]).toEqual([written, []]);

    const { clock, saved } = rig({ state, receiver: { serialNumber: '777' } });
    clock.runFor(5000);
    expect(saved.state).toMatchObject({ version: 3, outputs: written.outputs, device: written.device });
    expect(saved.state.receivers).toMatchObject(
      written.receivers?.map(({ serialNumber, commands }: typeof written) => ({
        serialNumber,
        commands,
      })) ?? [{ serialNumber: '777', commands: written.receiverCommands }],
    );
  },
);

describe('source selection remembers the NAME', () => {
  const { device } = JSON.parse(readFileSync(VERSION_1, 'utf8'));

  it('so it outlives a change of host', () => {
    expect(startingIdentity(DEFAULT_CONFIG.device, device, 5)).toMatchObject({
      address: 41,
      name: { uniqueNumber: 777 },
    });
  });

  it('and gives way only to what has been edited in the configuration', () => {
    const edited = { ...DEFAULT_CONFIG.device, address: 50, deviceFunction: 140 };
    expect(startingIdentity(edited, device, 5)).toMatchObject({
      address: 50,
      name: { uniqueNumber: 777, deviceInstance: 2, deviceFunction: 140 },
    });
  });

  it('and is the same with no saved state, yet differs between two bridges on one host', () => {
    expect(hostNumber('/var/lib/a')).toBe(hostNumber('/var/lib/../lib/a'));
    expect(hostNumber('/var/lib/a')).not.toBe(hostNumber('/var/lib/b'));
  });
});

it('a flood of changes ends with the last one saved, in the file and in its copy', async () => {
  const { file, directory } = stateFile();
  for (let count = 0; count <= 1000; count++) file.save({ ...FRESH_STATE, installation1: String(count) });
  await file.close();
  expect(readdirSync(directory)).toEqual(['state.json', 'state.json.copy']);
  for (const name of readdirSync(directory))
    expect(JSON.parse(readFileSync(join(directory, name), 'utf8')).installation1).toBe('1000');
});

it('a change straight after a save that changed nothing is not lost', async () => {
  const { file, path } = stateFile(`${JSON.stringify(FRESH_STATE, null, 2)}\n`);
  await file.load();
  file.save(FRESH_STATE);
  file.save({ ...FRESH_STATE, installation1: 'mast' });
  await file.close();
  expect(readFileSync(path, 'utf8')).toContain('mast');
});

describe('a file that is of no use', () => {
  const USELESS = ['', TEXT_3.slice(0, 300), '\0'.repeat(900)];

  it.each(USELESS)('gives way to the copy, with a note for one run: %#', async (content) => {
    const { directory, path } = await spoiled(content);
    expect(await restart(directory)).toMatchObject({ state: STATE_3, codes: ['state-restored'] });
    expect(readFileSync(`${path}.damaged`, 'utf8')).toBe(content);
    expect(await restart(directory)).toMatchObject({ state: STATE_3, codes: [] });
  });

  it.each([...USELESS, 'null', '[]', '{}'])('is a lasting warning without a copy: %#', async (content) => {
    const { directory, path } = stateFile(content);
    for (let run = 0; run < 2; run++)
      expect(await restart(directory)).toMatchObject({ state: FRESH_STATE, codes: ['state-damaged'] });
    expect(readFileSync(`${path}.damaged`, 'utf8')).toBe(content);
    rmSync(`${path}.warning`);
    expect((await restart(directory)).codes).toEqual([]);
  });

  it('is a lasting warning if it may hold a newer bias than the copy', async () => {
    const { directory } = await spoiled(TEXT_3.replace('HBIAS,-90"', 'HBIAS,45",'));
    await restart(directory);
    expect(await restart(directory)).toEqual({
      state: STATE_3,
      codes: ['state-damaged'],
      cause: expect.stringContaining('may be older'),
    });
  });

  it('still gets what is sound in a damaged copy', async () => {
    const { directory, path } = await spoiled('');
    writeFileSync(`${path}.copy`, TEXT_3.replace('"Radar arch"', '7'));
    expect(await restart(directory)).toMatchObject({
      state: { ...STATE_3, installation1: '' },
      codes: ['state-damaged'],
    });
  });

  it('stays, with the copy, until the warning about it is on the disk', async () => {
    const { directory, path } = await spoiled('nonsense');
    mkdirSync(`${path}.warning.new`);
    expect((await restart(directory)).codes).toEqual(['state-damaged', 'state-unwritable']);
    expect([path, `${path}.copy`].map((each) => readFileSync(each, 'utf8'))).toEqual(['nonsense', TEXT_3]);
  });
});

type Edit = Parameters<typeof edited>[0];

describe.each<[string, Edit, Edit]>([
  ['version', (s) => (s.version = 'x'), () => {}],
  ['installation1', (s) => delete s.installation1, (s) => (s.installation1 = '')],
  ['device', (s) => (s.device = 7), (s) => (s.device = null)],
  ['device.held.address', (s) => (s.device.held.address = 255), (s) => (s.device.held.address = 35)],
  ['device.configured.deviceClass', (s) => (s.device.configured.deviceClass = -1), () => {}],
  ['outputs.variationRad', (s) => (s.outputs.variationRad = 'W'), (s) => (s.outputs.variationRad = null)],
  [
    'outputs.intervalsMs.127257',
    (s) => (s.outputs.intervalsMs[127257] = 1),
    (s) => delete s.outputs.intervalsMs[127257],
  ],
  ['receivers.0', (s) => (s.receivers[0] = null), (s) => s.receivers.shift()],
  ['receivers.0.serialNumber', (s) => (s.receivers[0].serialNumber = 5), (s) => s.receivers.shift()],
  ['receivers.0.saved', (s) => (s.receivers[0].saved = 5), (s) => (s.receivers[0].saved = [])],
  ['receivers.0.earlier', (s) => (s.receivers[0].earlier = 5), (s) => delete s.receivers[0].earlier],
  ['receivers.1.commands.1', (s) => (s.receivers[1].commands[1] = 5), (s) => s.receivers[1].commands.pop()],
  [
    'receivers.0.commands.0',
    (s) => (s.receivers[0].commands[0] = '$JATT,HBIAS,-9x'),
    (s) => s.receivers[0].commands.pop(),
  ],
  ['receivers', (s) => (s.receivers = 5), (s) => delete s.receivers],
])('a bad %s', (place, spoil, left) => {
  const text = JSON.stringify(edited(spoil));

  it('spoils only itself', async () => {
    const { directory } = stateFile(text);
    for (let run = 0; run < 2; run++)
      expect(await restart(directory)).toEqual({
        state: edited(left),
        codes: ['state-damaged'],
        cause: expect.stringContaining(`(${place} is wrong)`),
      });
  });

  it("is taken from the copy, with a warning if it is a receiver's", async () => {
    const { state, codes } = await restart((await spoiled(text)).directory);
    expect([state, codes]).toEqual([
      STATE_3,
      [place.startsWith('receivers') ? 'state-damaged' : 'state-restored'],
    ]);
  });
});

it('a sound bias beside a bad field wins over the older one in the copy', async () => {
  const newer = TEXT_3.replaceAll('HBIAS,-90', 'HBIAS,45');
  const { directory } = await spoiled(newer.replace('"Radar arch"', '7'));
  expect(await restart(directory)).toMatchObject({ state: JSON.parse(newer), codes: ['state-damaged'] });
});

it.each([
  ['serialNumber', null],
  ['commands', '805123'],
])('the only receiver keeps its bias through a bad %s, without a copy', async (key, serialNumber) => {
  const commands = ['$JATT,HBIAS,-90'];
  const receivers = [{ serialNumber: '805123', commands, saved: [], [key]: 5 }];
  const { directory } = stateFile(JSON.stringify({ ...STATE_3, receiverCommands: commands, receivers }));
  expect((await restart(directory)).state.receivers).toEqual([{ serialNumber, commands, saved: [] }]);
});

it('whatever stands in any one place, what is salvaged is a sound state', () => {
  const places = (value: unknown): string[][] =>
    Object.entries(typeof value === 'object' ? (value ?? {}) : {}).flatMap(([key, inner]) => [
      [key],
      ...places(inner).map((rest) => [key, ...rest]),
    ]);
  fc.assert(
    fc.property(
      fc.constantFrom(...places(STATE_3)),
      fc.jsonValue(),
      fc.boolean(),
      (place, value, hasCopy) => {
        const content = edited(
          (s) => (place.slice(0, -1).reduce((at, key) => at[key], s)[place.at(-1)!] = value),
        );
        const { state } = salvageState(content, hasCopy ? STATE_3 : null)!;
        expect(salvageState(JSON.parse(JSON.stringify(state)), null)!.badFields).toEqual([]);
      },
    ),
    { numRuns: 1000 },
  );
});

it('an edit by hand wins over the copy, and is in the copy from then on', async () => {
  const text = TEXT_3.replaceAll('HBIAS,-90', 'HBIAS,45');
  // Notepad may put a byte order mark first.
  const { directory, path } = await spoiled(`\uFEFF${text}`);
  expect(await restart(directory)).toMatchObject({ state: JSON.parse(text), codes: [] });
  writeFileSync(path, '');
  expect((await restart(directory)).state).toEqual(JSON.parse(text));
});

it('a deleted file stays deleted, and its copy is set aside', async () => {
  const { directory, path } = await spoiled('');
  rmSync(path);
  expect(await restart(directory)).toEqual({ state: FRESH_STATE, codes: [] });
  expect(readdirSync(directory)).toEqual(['state.json.deleted']);
  expect(readFileSync(`${path}.deleted`, 'utf8')).toBe(TEXT_3);
});

it("a later release's state gives what is understood, and is never overwritten", async () => {
  const text = JSON.stringify({ ...STATE_3, version: 4, installation1: { text: 'mast' }, novelty: 1 });
  const { file, directory, path, codes, cause } = stateFile(text);
  const state = await file.load();
  expect(state).toEqual({ ...STATE_3, installation1: '' });
  file.save(state);
  await file.close();
  expect([readdirSync(directory), readFileSync(path, 'utf8')]).toEqual([['state.json'], text]);
  expect([codes(), cause()]).toEqual([['state-later-format'], expect.stringContaining('format 4')]);
});

it("nor is a later release's copy, beside a damaged file", async () => {
  const { directory, path } = stateFile('');
  const text = JSON.stringify({ ...STATE_3, version: 4 });
  writeFileSync(`${path}.copy`, text);
  expect(await restart(directory)).toMatchObject({ state: STATE_3, codes: ['state-later-format'] });
  expect(readFileSync(`${path}.copy`, 'utf8')).toBe(text);
});

it('an unreadable file gives way to the copy', async () => {
  const { directory, path } = await spoiled('');
  rmSync(path);
  mkdirSync(path);
  expect(await restart(directory)).toMatchObject({ state: STATE_3, codes: ['state-unreadable'] });
});

it('a second bridge reads the copy of a damaged file, and changes nothing', async () => {
  const { directory, path } = await spoiled('');
  const file = new StateFile(directory, () => {}, { isReadOnly: true });
  expect(await file.load()).toEqual(STATE_3);
  await file.close();
  expect([readdirSync(directory), readFileSync(path, 'utf8')]).toEqual([
    ['state.json', 'state.json.copy'],
    '',
  ]);
});

it('a directory that takes no file shows at the start, before any change', async () => {
  const { path } = stateFile('');
  expect((await restart(join(path, 'below-a-file'))).codes).toEqual(['state-unwritable']);
  const { directory } = await spoiled(TEXT_3);
  mkdirSync(join(directory, 'state.json.new'));
  expect((await restart(directory)).codes).toEqual(['state-unwritable']);
});

it.each(['state.json.new', 'state.json.copy.new'])(
  'a write that fails at %s keeps the old state, and is a condition until it is made good',
  async (obstacle) => {
    const { directory, path } = await spoiled(TEXT_3);
    const { file, codes } = opened(directory);
    await file.load();
    await eventually(() => mkdirSync(join(directory, obstacle)));
    file.save({ ...FRESH_STATE, installation1: 'first' });
    await eventually(() => expect(codes()).toEqual(['state-unwritable']));
    expect(readFileSync(path, 'utf8')).toBe(TEXT_3);

    rmSync(join(directory, obstacle), { recursive: true });
    file.save({ ...FRESH_STATE, installation1: 'second' });
    await file.close();
    expect(readFileSync(path, 'utf8')).toContain('second');
    expect(codes()).toEqual([]);
  },
);

import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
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

function stateFile(content?: string) {
  const directory = scratchDirectory();
  const path = join(directory, 'state.json');
  if (content !== undefined) writeFileSync(path, content);
  const notices: Notice[] = [];
  return { directory, path, notices, file: new StateFile(directory, (notice) => notices.push(notice)) };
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
  const { clock, receiver } = rig({ state, receiver: { serialNumber: '805123' } });
  clock.runFor(3000);
  expect([receiver.setting('JATT,HBIAS'), receiver.setting('JMASK')]).toEqual([['-90'], ['5']]);
});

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

it('a flood of changes ends with the last one saved, and nothing else in the directory', async () => {
  const { file, directory } = stateFile();
  for (let count = 0; count <= 1000; count++) file.save({ ...FRESH_STATE, installation1: String(count) });
  await file.close();
  expect((await new StateFile(directory, () => {}).load()).installation1).toBe('1000');
  expect(readdirSync(directory)).toEqual(['state.json']);
});

it('a change straight after a save that changed nothing is not lost', async () => {
  const { file, path } = stateFile(`${JSON.stringify(FRESH_STATE, null, 2)}\n`);
  await file.load();
  file.save(FRESH_STATE);
  file.save({ ...FRESH_STATE, installation1: 'mast' });
  await file.close();
  expect(readFileSync(path, 'utf8')).toContain('mast');
});

it.each([
  ['{"version": 1, "dev', 'it is not JSON'],
  ['', 'it is not JSON'],
  ['null', 'all of it is wrong'],
  [
    readFileSync(VERSION_1, 'utf8').replace('"address": 41', '"address": 255'),
    'device.held.address is wrong',
  ],
])('damaged state is set aside with one warning: %#', async (content, cause) => {
  const { file, path, notices } = stateFile(content);
  expect(await file.load()).toEqual(FRESH_STATE);
  expect(notices).toMatchObject([{ level: 'warning', text: expect.stringContaining(cause) }]);
  expect(readFileSync(`${path}.damaged`, 'utf8')).toBe(content);
});

it("a later release's state is never overwritten", async () => {
  const { file, path, notices } = stateFile('{"version": 3}');
  file.save(await file.load());
  await file.close();
  expect(readFileSync(path, 'utf8')).toBe('{"version": 3}');
  expect(notices[0]!.text).toContain('format 3');
});

it('a write that fails warns once, keeps the old state, and is made good later', async () => {
  const old = JSON.stringify(FRESH_STATE);
  const { file, path, notices } = stateFile(old);
  mkdirSync(`${path}.new`);
  file.save({ ...FRESH_STATE, installation1: 'first' });
  await eventually(() => expect(notices).toMatchObject([{ text: expect.stringContaining('Cannot save') }]));
  expect(readFileSync(path, 'utf8')).toBe(old);

  rmSync(`${path}.new`, { recursive: true });
  file.save({ ...FRESH_STATE, installation1: 'second' });
  await file.close();
  expect(readFileSync(path, 'utf8')).toContain('second');
  expect(notices.map(({ level }) => level)).toEqual(['warning', 'info']);
});

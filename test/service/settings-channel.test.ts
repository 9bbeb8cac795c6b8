import { once } from 'node:events';
import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import type { BridgeInput } from '../../src/bridge/bridge.js';
import { askBridge, openSettingsChannel } from '../../src/service/settings-channel.js';
import type { Notice } from '../../src/support/notice.js';
import { manageSettings } from '../../src/tools/settings/manage.js';
import { chooseDirectory } from '../../src/tools/settings/reach.js';
import { scratchDirectory } from '../support/program.js';
import { CONFLICT } from '../support/remembered.js';
import { rig } from '../support/rig.js';

async function listening(directory = scratchDirectory(), rememberedSettings = [CONFLICT]) {
  const { bridge, clock } = rig();
  const status = { ...bridge.session.status(), rememberedSettings };
  vi.spyOn(bridge.session, 'status').mockReturnValue(status);
  const settle = vi.spyOn(bridge.session, 'settle').mockReturnValue(true);
  const notices: Notice[] = [];
  const take = (input: BridgeInput) => bridge.take(input, clock.nowMs);
  const channel = await openSettingsChannel(directory, { bridge, take }, (notice) => notices.push(notice));
  onTestFinished(() => channel.close());
  return { directory, path: join(directory, 'settings.sock'), channel, settle, notices };
}

it("the socket is its owner's alone under any umask, replaces a stale one, and goes with the bridge", async () => {
  const directory = scratchDirectory();
  writeFileSync(join(directory, 'settings.sock'), '');
  const umask = process.umask(0);
  const { path, channel } = await listening(directory);
  expect(process.umask(umask)).toBe(0);
  expect(statSync(path).mode & 0o077).toBe(0);
  expect((await askBridge(directory, null))?.settings).toEqual([CONFLICT]);
  channel.close();
  expect(readdirSync(directory)).toEqual([]);
  expect(await askBridge(directory, null)).toBeNull();
});

it.each([
  ['not JSON', 'hello\n'],
  ['of the wrong shape', '{"change":{"action":"keep","key":"JATT,HBIAS","choice":"both"}}\n'],
  ['too long', `{"change":null}${' '.repeat(1024)}\n`],
  ['never finished', '{"change":'],
])('a request that is %s is dropped, and the next is answered', async (_fault, text) => {
  const { directory, path, settle } = await listening();
  const socket = connect(path);
  socket.write(text);
  expect(await socket.toArray()).toEqual([]);
  expect(settle).not.toHaveBeenCalled();
  expect(await askBridge(directory, null)).not.toBeNull();
});

it('a caller that hangs up before the answer does no harm', async () => {
  const { directory, path } = await listening();
  const socket = connect(path);
  await once(socket, 'connect');
  socket.write('{"change":null}\n');
  socket.destroy();
  expect(await askBridge(directory, null)).not.toBeNull();
});

it('a channel that cannot be opened is one line in the log, and leaves no socket under a cut name', async () => {
  const parent = scratchDirectory();
  const long = join(parent, 'd'.repeat(110));
  mkdirSync(long);
  for (const directory of [long, join(parent, 'absent')])
    expect((await listening(directory)).notices).toMatchObject([
      { text: expect.stringContaining('gnss2n2k settings') },
    ]);
  expect(readdirSync(parent)).toHaveLength(1);
});

it('keep settles the only conflict unnamed, and asks which of several', async () => {
  const one = await listening();
  const said = await manageSettings(one.directory, { action: 'keep', choice: 'receiver', key: null });
  expect(one.settle.mock.calls).toEqual([['JATT,HBIAS', 'receiver']]);
  expect(said.notes.join()).toContain('$JATT,HBIAS,45');

  const two = await listening(undefined, [CONFLICT, { ...CONFLICT, key: 'JATT,PBIAS' }]);
  const keep = (key: string | null) =>
    manageSettings(two.directory, { action: 'keep', choice: 'bridge', key });
  await expect(keep(null)).rejects.toThrow('JATT,HBIAS or JATT,PBIAS');
  await expect(keep('JMASK')).rejects.toThrow('JMASK is in no conflict');
  await keep('JATT,PBIAS');
  expect(two.settle.mock.calls).toEqual([['JATT,PBIAS', 'bridge']]);
});

it('the list gives both values of a conflict, and how to settle it', async () => {
  const { directory } = await listening();
  const { output, notes } = await manageSettings(directory, { action: 'list', format: 'text' });
  expect(output).toMatch(/1408731 +JATT,HBIAS +\$JATT,HBIAS,90 +no +in conflict.*\$JATT,HBIAS,45/);
  expect(notes.join()).toContain('gnss2n2k settings keep bridge');
});

it("the service's directory is meant where it exists, unless a bridge runs on the user's own", async () => {
  const [own, service] = [scratchDirectory(), scratchDirectory()];
  expect(await chooseDirectory(own, join(service, 'absent'))).toBe(own);
  expect(await chooseDirectory(own, service)).toBe(service);
  await listening(own);
  expect(await chooseDirectory(own, service)).toBe(own);
});

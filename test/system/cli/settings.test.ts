import {
  chownSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FRESH_STATE } from '../../../src/bridge/state/saved-state.js';
import { describeWith } from '../../support/needs.js';
import {
  eventually,
  runArguments,
  runProgram,
  scratchDirectory,
  startProgram,
} from '../../support/program.js';
import { served } from '../../support/web.js';

const RECEIVERS = [
  { serialNumber: '111', commands: ['$JATT,HBIAS,90', '$JMASK,10'], saved: ['$JMASK,10'] },
  { serialNumber: '222', commands: ['$JATT,HBIAS,-90'], saved: [] },
];

function stored(state: object = { receivers: RECEIVERS }) {
  const directory = scratchDirectory();
  const path = join(directory, 'state.json');
  writeFileSync(path, JSON.stringify({ ...FRESH_STATE, version: 2, ...state }));
  const settings = (...words: string[]) => runProgram(['settings', ...words, '--state-dir', directory]);
  const commands = () =>
    JSON.parse(settings('--json').stdout).settings.map(({ command }: { command: string }) => command);
  async function start(...flags: string[]) {
    const run = startProgram(runArguments('sim', 'sim', '--state-dir', directory, ...flags));
    await eventually(() => expect(run.output.stderr).toContain('receiver outputs'));
    return run;
  }
  return { directory, path, settings, commands, start };
}

it('lists and forgets in the file while no bridge runs', () => {
  const { settings, commands, directory, path } = stored({ receivers: RECEIVERS, installation1: 'Mast' });
  const before = readFileSync(path, 'utf8');
  expect(settings()).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/111 +JATT,HBIAS +\$JATT,HBIAS,90 +no .*\n111 +JMASK +\$JMASK,10 +yes/),
    stderr: expect.stringContaining(`No bridge is running on ${directory}`),
  });
  expect(settings('forget', 'JATT,HBIAS')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--serial 111 or --serial 222'),
  });
  expect(settings('forget', 'JATT,PBIAS').status).toBe(1);
  expect(settings('keep', 'bridge')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('needs the running bridge'),
  });
  expect(readFileSync(path, 'utf8')).toBe(before);
  expect(settings('forget', '$jatt,hbias', '--serial', '222')).toEqual({
    status: 0,
    stdout: '',
    stderr: expect.stringMatching(/\$JATT,HBIAS,-90[^]*power cut/),
  });
  expect(settings('forget', 'jmask').stderr).not.toContain('power cut');
  expect(commands()).toEqual(['$JATT,HBIAS,90']);
  expect(readFileSync(path, 'utf8')).toContain('Mast');
});

it('forgets a setting of format 1, which names no receiver, in the directory of a configuration', () => {
  const { directory, commands } = stored({
    version: 1,
    receivers: undefined,
    receiverCommands: ['$JATT,HBIAS,90', '$JMASK,10'],
  });
  const config = join(scratchDirectory(), 'boat.toml');
  writeFileSync(config, `state_dir = ${JSON.stringify(directory)}\ncontrol = "off"`);
  expect(runProgram(['settings', 'forget', 'JMASK', '--serial', 'none', '--config', config]).status).toBe(0);
  expect(commands()).toEqual(['$JATT,HBIAS,90']);
});

it('text from the file cannot steer the terminal', () => {
  const { settings } = stored({ receivers: [{ ...RECEIVERS[1], serialNumber: '\x1b[2J' }] });
  for (const { stdout, stderr } of [settings(), settings('forget', 'JATT,HBIAS')])
    expect(stdout + stderr).toContain('\\x1b[2J');
});

it('fails on a file that is damaged or cannot be written, and makes no directory', () => {
  const damaged = stored();
  writeFileSync(damaged.path, '{"version": 2, "rec');
  expect([damaged.settings().status, damaged.settings('forget', 'JMASK').status]).toEqual([1, 1]);
  expect(readdirSync(damaged.directory)).toEqual(['state.json']);

  const blocked = stored();
  mkdirSync(`${blocked.path}.new`);
  expect(blocked.settings('forget', 'JMASK').status).toBe(1);
  expect(blocked.commands()).toContain('$JMASK,10');

  const absent = join(scratchDirectory(), 'absent');
  expect(runProgram(['settings', '--state-dir', absent]).status).toBe(1);
  expect(existsSync(absent)).toBe(false);
});

it.each([
  'erase',
  'forget',
  'forget ,HBIAS',
  'forget JMASK JATT,HBIAS',
  'forget JMASK --json',
  'keep',
  'keep both',
  'keep bridge --serial 111',
  '--serial 111',
])('"settings %s" is a wrong call', (call) => {
  const { status, stdout, stderr } = stored().settings(...call.split(' '));
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).not.toContain('unknown command');
});

it('forgets through a running bridge that has no page, and the recording reruns', async () => {
  const { settings, commands, start } = stored();
  const recording = scratchDirectory();
  const run = await start('--record', recording);
  expect(JSON.parse(settings('--json').stdout)).toMatchObject({ isBridgeRunning: true });
  // The simulator is connected, and another receiver's setting goes only by its serial number.
  expect(settings('forget', 'JMASK')).toMatchObject({ status: 2, stderr: expect.stringContaining('111') });
  expect(settings('forget', 'JMASK', '--serial', '111').status).toBe(0);
  expect(settings('keep', 'Receiver')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('No setting is in conflict'),
  });
  expect(await run.stop()).toBe(0);
  expect(run.output.stderr).toContain('from command line: forget $JMASK,10 of receiver 111: accepted');
  expect(commands()).toEqual(['$JATT,HBIAS,90', '$JATT,HBIAS,-90']);
  expect(readFileSync(join(recording, readdirSync(recording)[0]!), 'utf8')).toContain(' local-remembered ');
  expect(runProgram(['convert', recording, '--rerun', '--strict']).status).toBe(0);
});

it("without a serial number, it is the connected receiver's setting that is forgotten", async () => {
  const { settings, commands, directory } = stored();
  const { call } = await served('--state-dir', directory);
  await call('/api/command', { command: '$JATT,HBIAS,5' });
  expect(settings().stdout).toMatch(/\$JATT,HBIAS,5 +no +in force/);
  expect(settings('forget', 'JATT,HBIAS').status).toBe(0);
  expect(commands()).toEqual(['$JATT,HBIAS,90', '$JMASK,10', '$JATT,HBIAS,-90']);
});

it('obeys the control level of a running bridge, and uses the file once that was killed', async () => {
  const { settings, start } = stored();
  const run = await start('--control', 'standard');
  const forget = () => settings('forget', 'JMASK', '--serial', '111');
  expect(forget()).toMatchObject({ status: 1, stderr: expect.stringContaining('--control tuning') });
  run.child.kill('SIGKILL');
  await run.exited;
  expect(forget().status).toBe(0);
});

it('a bridge runs without its channel, and its file is then left alone', async () => {
  const { settings, directory, start, path } = stored();
  mkdirSync(join(directory, 'settings.sock'));
  const run = await start();
  expect(run.output.stderr).toContain('settings.sock');
  expect(settings('forget', 'JMASK', '--serial', '111')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('does not answer'),
  });
  expect(readFileSync(path, 'utf8')).toContain('$JMASK,10');
});

describeWith([process.getuid?.() === 0 ? null : 'it needs root'], 'under sudo', () => {
  it("the files stay the service's own, below a directory that only root may enter", () => {
    // As systemd lays out the state of a DynamicUser.
    const directory = join(scratchDirectory(), 'gnss2n2k');
    mkdirSync(directory);
    writeFileSync(join(directory, 'state.json'), readFileSync(stored().path), { mode: 0o600 });
    for (const name of ['.', 'state.json']) chownSync(join(directory, name), 61_234, 61_235);
    expect(runProgram(['settings', 'forget', 'JMASK', '--state-dir', directory]).status).toBe(0);
    for (const name of readdirSync(directory))
      expect(statSync(join(directory, name))).toMatchObject({ uid: 61_234, gid: 61_235 });
  });
});

import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import {
  eventually,
  runArguments,
  runProgram,
  scratchDirectory,
  startProgram,
} from '../../support/program.js';

it.each([
  [['--receiver', '/dev/ttyUSB0:19200'], 'write /dev/ttyUSB0@19200'],
  [['--receiver', '/dev/ttyusb7@4800'], 'write /dev/ttyUSB7@4800'],
  [['--bus', 'slcan:/dev/ttyACM0,115200'], 'write /dev/ttyACM0@115200'],
  [['--baud', '38400'], '/dev/ttyUSB0@38400'],
  [['--bus', 'CAN0'], 'the interface is written can0'],
  [['--bus', '/dev/can0'], 'the interface is written can0'],
])('%j gets the right form, not an endless wait', (flags, cure) => {
  expect(runProgram(runArguments('sim', 'sim', ...flags))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cure),
  });
});

it('takes a word in any case', async () => {
  const { output } = startProgram(runArguments('SIM', 'Sim', '--control', 'STANDARD'));
  await eventually(() => expect(output.stderr).toContain('claimed address'));
});

it.each([
  ['a bus log', '(1.000000) can0 09F80123#0000000000000000\n', /is a bus log \(candump.*gnss2n2k replay/],
  ['a track', '<?xml version="1.0"?><gpx></gpx>\n', /looks like a GPX track/],
  ['empty', '', /It is empty/],
])('a file with no receiver data fails before it reaches the bus, and is named: %s', (_, text, verdict) => {
  const path = `${scratchDirectory()}/input`;
  writeFileSync(path, text);
  expect(runProgram(runArguments(path, '-'))).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(verdict),
  });
});

it('receiver data behind a long stretch of other text is found', () => {
  const path = `${scratchDirectory()}/input`;
  writeFileSync(path, `${'notes on the voyage\n'.repeat(20_000)}$GPHDT,271.5,T*34\r\n`);
  // 271.5° is 47386, or B91A, steps of 0.0001 rad.
  expect(runProgram(runArguments(path, '-'))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/09F11223#..1AB9/),
  });
});

it.each([
  ['made for the host', ''],
  ['configured', '[device]\nunique_number = 77\n'],
])('a second bridge on one state directory leaves the first its NAME, %s', async (_, toml) => {
  const directory = scratchDirectory();
  writeFileSync(`${directory}/config`, toml);
  async function start(address: string) {
    const flags = ['--state-dir', directory, '--config', `${directory}/config`, '--address', address];
    const run = startProgram(runArguments('sim', '-', ...flags));
    await eventually(() => expect(run.output.stderr).toContain('claimed address'));
    return { ...run, name: await eventually(() => /18EEFF..#(\w{16})/.exec(run.output.stdout)![1]) };
  }
  const first = await start('35');
  const saved = await eventually(() => readFileSync(`${directory}/state.json`, 'utf8'));
  const [second, third] = [await start('36'), await start('37')];
  expect(new Set([first.name, second.name, third.name]).size).toBe(3);
  expect(second.output.stderr).toMatch(/Another bridge is running on .* saves nothing/);
  await Promise.all([second.stop(), third.stop()]);
  expect(JSON.parse(readFileSync(`${directory}/state.json`, 'utf8')).device).toEqual(
    JSON.parse(saved).device,
  );

  first.child.kill('SIGKILL');
  await first.exited;
  const again = await start('35');
  expect(again.name).toBe(first.name);
  expect(again.output.stderr).not.toContain('Another bridge');
});

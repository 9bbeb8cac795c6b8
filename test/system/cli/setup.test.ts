import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'smol-toml';
import { expect, it } from 'vitest';
import { PROGRAM, runProgram, scratchDirectory } from '../../support/program.js';

// With both links named and --config, no hardware and no service of this computer is touched.
const LINKS = { receiver: 'tcp://127.0.0.1:10110', bus: 'ydraw://127.0.0.1:1457' };

function setup(before: string | null, options: string[], input = '') {
  const path = join(scratchDirectory(), 'boat.toml');
  if (before !== null) writeFileSync(path, before);
  const links = ['--receiver', LINKS.receiver, '--bus', LINKS.bus];
  const result = runProgram(['setup', '--config', path, ...links, ...options], input);
  return { ...result, config: existsSync(path) ? parse(readFileSync(path, 'utf8')) : null };
}

it('asks nothing with --yes, and writes what the options say', () => {
  const { status, stderr, config } = setup(null, [
    '--yes',
    '--receiver-baud',
    '57600',
    '--web',
    '0.0.0.0:81',
  ]);
  expect(stderr).not.toContain('?');
  expect([status, config]).toMatchObject([0, { ...LINKS, receiver_baud: 57600, web: '0.0.0.0:81' }]);
});

it.each([
  ['web = 9000', '\n', 9000],
  ['web = 9000', 'perhaps\nY\n', '0.0.0.0:9000'],
  ['web = "192.0.2.7:9000"', '\n', '192.0.2.7:9000'],
  ['web = "0.0.0.0:9000"', 'no\n', '127.0.0.1:9000'],
  ['', '\n', expect.stringMatching(/^127\.0\.0\.1:80\d\d$/)],
])('given %j and the answer %j, serves the page at %s', (before, input, web) => {
  expect(setup(before, [], input).config).toEqual({ ...LINKS, web });
});

it.each([
  [[], 'Add --yes'],
  [['--hat', 'top'], 'pican'],
  [['--hat', 'pican@16000000'], 'in MHz'],
  [['--web', '0'], '8080'],
  [['--receiver', 'package.json'], 'no live receiver'],
  [['--bus', 'file:out.log'], "no boat's bus"],
])('refuses %j, and writes nothing', (options, words) => {
  expect(setup(null, options)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(words),
    config: null,
  });
});

it('tells an old Node in one sentence what it needs', () => {
  const pretend = 'data:text/javascript,Object.defineProperty(process.versions,"node",{value:"18.19.0"})';
  const { status, stderr } = spawnSync(process.execPath, ['--import', pretend, PROGRAM, 'setup', '--help'], {
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^gnss2n2k needs Node.js 20 .* 18\.19\.0.*\.\n$/),
  ]);
});

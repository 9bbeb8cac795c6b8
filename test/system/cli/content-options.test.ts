import { expect, it } from 'vitest';
import { runProgram } from '../../support/program.js';

const MIXED = 'fixtures/bus/signalk-mux-mixed.log';
const TWO_INTERFACES = '(1.0) can0 09F80123#003B9A1D80969800\n(1.1) can1 09F80124#003B9A1D80969800\n';

// What each prints of a message from address 36, and from 35.
it.each([
  ['convert', [], /09F80124#/, /09F80123#/],
  ['decode', [], /"src":36/, /"src":35/],
  ['check', ['--json'], /"src": 36/, /"src": 35/],
  ['replay', ['--bus', '-'], /09F80124#/, /09F80123#/],
])('%s reads by interface and by kind, and reports the rest', (command, flags, wanted, other) => {
  const one = runProgram([command, '-', ...flags, '--interface', 'can1'], TWO_INTERFACES);
  expect(one.stdout).toMatch(wanted);
  expect(one.stdout).not.toMatch(other);
  expect(one.stderr).toContain('other interface: 1, at line 1');
  const sentences = runProgram([command, MIXED, ...flags, '--read', 'receiver']);
  expect([sentences.status, sentences.stderr]).toEqual([0, expect.stringContaining('skipped, NMEA 2000: 3')]);
});

it('does not let --strict pass a conversion that leaves a kind out unasked', () => {
  const { status, stdout, stderr } = runProgram(['convert', '--strict', MIXED]);
  expect(stdout.match(/09F80123#003B9A1D80969800/g)).toHaveLength(3);
  expect([status, stderr]).toEqual([1, expect.stringContaining('NMEA 0183 sentence: 3')]);
});

it('makes a table of one sentence, and refuses one of everything', () => {
  const { stdout } = runProgram([
    'decode',
    'fixtures/receiver/compass.log',
    '--format',
    'csv',
    '--sentence',
    'PSAT,HPR',
  ]);
  expect(stdout).toMatch(/^timestamp,type,utcSeconds,headingTrueDeg,.*\r\n,"PSAT,HPR",/);
  expect(runProgram(['decode', MIXED, '--format', 'csv']).status).toBe(2);
});

import { expect, it } from 'vitest';
import { parseConfig } from '../../../src/bridge/config/parse-config.js';
import { describeCorrections, parseCorrectionsSpec } from '../../../src/links/corrections/spec.js';
import { errorText } from '../../../src/support/errors.js';

function faultOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return errorText(error);
  }
  throw new Error('It was accepted.');
}

it.each([
  ['ntrip://caster/KIEL', { user: null, password: null, isSecure: false }, 'ntrip://caster:2101/KIEL'],
  [
    'NTRIPS://me@x.de:p@s:s/w#rd@[::1]/K_1',
    { user: 'me@x.de', password: 'p@s:s/w#rd' },
    'ntrips://[::1]:443/K_1',
  ],
  ['ntrip://a%3Ab:100%@caster:80/K', { user: 'a:b', password: '100%' }, 'ntrip://caster:80/K'],
  ['ntrip://me@caster/K', { user: 'me', password: null }, 'ntrip://caster:2101/K'],
  ['tcp://10.0.0.2:9000', { kind: 'tcp' }, 'tcp://10.0.0.2:9000'],
  [
    '/dev/serial/by-path/usb-0:1:1.0@9600',
    { kind: 'serial', baud: 9600 },
    '/dev/serial/by-path/usb-0:1:1.0@9600',
  ],
  ['COM4@4800', { path: 'COM4' }, 'COM4@4800'],
])('reads %s, and names it without the account', (text, parts, name) => {
  expect(parseCorrectionsSpec(text)).toMatchObject(parts);
  expect(describeCorrections(parseCorrectionsSpec(text))).toBe(name);
});

it.each([
  'ntrip://me:hunter2@caster',
  'ntrip://me:hunter2/KIEL',
  'ntrip:/me:hunter2@caster/KIEL',
  'ntrip//me:hunter2@caster/KIEL',
  'ntrip://caster/KIEL?password=hunter2',
  'ntrip://caster/KIEL@me:hunter2',
  'ntrip://me:hunter2@caster:99999/KIEL',
  'ntrip://me:hunter2@caster/KIEL\r\nX: y',
  'http://me:hunter2@caster/KIEL',
  'tcp://me:hunter2@caster:2101',
  'me:hunter2@caster/KIEL',
  'me:hunter2@2101',
  '//me:hunter2@2101',
  '/dev/ttyUSB1',
  '',
])('refuses %j without quoting it', (text) => {
  expect(faultOf(() => parseCorrectionsSpec(text))).toMatch(
    /^The source of corrections is wrong: (?!.*hunter2)/s,
  );
});

it.each([
  '[corrections]\nfrom = ntrip://me:hunter2@caster/KIEL',
  '[corrections]\nfrom = "ntrip://me:hunter2@caster/KIEL"\nformat = cmr',
  '[corrections]\npassword = hunter2',
  '[corrections]\nfrom = ntrip://me:hunter2/KIEL',
  '[corrections]\nfrom = me:hunter2@2101',
  '[corrections]\npassword = "hunter2"',
  '[corrections]\nformat = "hunter2"',
  'corrections = "ntrip://me:hunter2@caster/KIEL"',
  'control = "ntrip://me:hunter2@caster/KIEL"',
  'receiver = "ntrip://me:hunter2@caster/KIEL"',
])('keeps the password out of the error for the configuration %j', (toml) => {
  expect(faultOf(() => parseConfig(toml, 'boat.toml'))).toMatch(/^boat.toml(?!.*hunter2)/s);
});

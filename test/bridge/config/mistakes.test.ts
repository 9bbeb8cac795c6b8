import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { describe, expect, it } from 'vitest';
import { parseConfig } from '../../../src/bridge/config/parse-config.js';
import { loadConfig } from '../../../src/service/config-file.js';

const pathOf = (name: string) => `fixtures/config/mistakes/${name}.toml`;

function refusalOf(toml: string): string {
  try {
    parseConfig(toml, 'boat.toml');
  } catch (error) {
    return (error as Error).message;
  }
  throw new Error('The configuration was accepted.');
}

const shownLines = (toml: string) => refusalOf(toml).match(/(?<=Type the line as: ).*/g);

describe('the message shows the line as it should be typed', () => {
  it.each([
    ['no-quotes', ['receiver = "/dev/ttyUSB0"', 'bus = "can0"']],
    ['smart-quotes', ['receiver = "/dev/ttyUSB0"']],
    ['web-unquoted', ['web = "127.0.0.1:18090"']],
    ['bool', ['passive = true']],
    ['comma', ['variation_deg = 2.5']],
    ['win-path-silent', ["record = 'D:\\boat\\track'"]],
  ])('%s', (name, lines) => {
    expect(shownLines(readFileSync(pathOf(name), 'utf8'))).toEqual(lines);
  });

  it.each([
    ['control = off', 'control = "off"'],
    ['passive = off # for now', 'passive = false'],
    ['passive = "yes"', 'passive = true'],
    ['bus: can0', 'bus = "can0"'],
    ['bus = "can0', 'bus = "can0"'],
    ['record = "C:\\Users\\me"', "record = 'C:\\Users\\me'"],
    [
      'nmea0183 = [0.0.0.0:10110, /dev/ttyUSB1@4800,RMC]',
      'nmea0183 = ["0.0.0.0:10110", "/dev/ttyUSB1@4800,RMC"]',
    ],
    ['[device]\r\naddress = "35"\r\n', 'address = 35'],
    ['[device]\naddress = 035', 'address = 35'],
    ['[data]\nvariation_deg = −,5', 'variation_deg = -0.5'],
    ['[data]\nearliest_date = "2021-03-01"', 'earliest_date = 2021-03-01'],
    ['[pgn.129025] # position\nrate_hz = "0,5"', 'rate_hz = 0.5'],
  ])('%j', (toml, line) => {
    expect(shownLines(toml)).toEqual([line]);
  });

  it('but guesses no number whose comma may set off thousands', () => {
    expect(shownLines('record_limit_mb = 2,000')).toBeNull();
  });

  it('but never with a password', () => {
    expect(refusalOf('receiver = ntrip://me:s3cr@t@caster:2101/BASE')).not.toContain('s3cr');
  });
});

it.each([
  ['baud-key', 'receiver = "/dev/ttyUSB0@19200"'],
  ['case', /Spell it receiver\.\n.*\n.*Spell it bus\./],
  ['appended', 'Move it above the first table'],
  ['win-path-silent', 'single quotes'],
])('the message for %s names the cure', (name, cure) => {
  expect(refusalOf(readFileSync(pathOf(name), 'utf8'))).toMatch(cure);
});

it.each([
  ['invert_roll = true', 'Move it under [data].'],
  ['state-dir = "x"', 'Spell it state_dir.'],
  ['reciever = "sim"', 'Did you mean receiver?'],
  ['[data]\nvariation = 2', 'Did you mean variation_deg?'],
  ['[Data]', 'Spell it data.'],
])('a misplaced or misspelt key is told where it belongs: %j', (toml, cure) => {
  expect(refusalOf(toml)).toContain(cure);
});

it('reads a file whose lines end in CR alone', () => {
  expect(parseConfig('# boat\rbus = "can0"\r[device]\raddress = 40\r').device.address).toBe(40);
});

it.each([
  ['receiver = ""', /must be text in quotes, not ""$/],
  ['receiver =', /line 1, column \d+: the value is missing/],
  ['```toml\nbus = "can0"\n```', /line 1, column 1: .*Delete this line/],
])('the message for %j names the cause', (toml, cause) => {
  expect(refusalOf(toml)).toMatch(cause);
});

it('takes a word in any case', () => {
  expect(parseConfig('control = "STANDARD"\n[data]\naltitude = "Sea-Level"')).toMatchObject({
    control: 'standard',
    output: { altitude: 'sea-level' },
  });
});

it('a tilde is the home directory, not a directory of that name', async () => {
  expect((await loadConfig(pathOf('tilde'))).recordDirectory).toBe(`${homedir()}/logs`);
});

import { readFileSync } from 'node:fs';
import { parse } from 'smol-toml';
import { expect, it } from 'vitest';
import { editConfig } from '../../../src/tools/setup/edit-config.js';

const TEMPLATE = readFileSync('packaging/gnss2n2k.toml', 'utf8');
const SETTINGS = { receiver: '/dev/ttyUSB1@9600', web: '0.0.0.0:8080', passive: undefined };

it("puts a new key in the place of the template's example, so that it cannot later be given twice", () => {
  expect(editConfig(TEMPLATE, SETTINGS, TEMPLATE)).toBe(
    TEMPLATE.replace('receiver = "/dev/ttyUSB0"', 'receiver = "/dev/ttyUSB1@9600"').replace(
      '#web = 8080',
      'web = "0.0.0.0:8080"',
    ),
  );
});

it.each([
  ['nothing', ''],
  ['only a table', '[data] # mine\nvariation_deg = 2.0\nearliest_date = 2020-01-01\n'],
  ["Windows' line ends", '# mine\r\nbus = "can1"\r\n[pgn.127257]\r\nrate_hz = 1_0\r\n'],
  ['a dotted key, and no last line end', 'device.address = 3 # mine'],
  ['an old setting as a comment', '#web = 9000\ncontrol = "off"\n'],
  ["the template's example inside a table", '[data]\n#web = 8080\n'],
])('keeps every line of a file with %s', (_, text) => {
  const edited = editConfig(text, SETTINGS, TEMPLATE);
  expect(parse(edited)).toEqual({ ...parse(text), receiver: SETTINGS.receiver, web: SETTINGS.web });
  expect(edited.split(/\r?\n/)).toEqual(expect.arrayContaining(text.split(/\r?\n/)));
  expect(editConfig(edited, SETTINGS, TEMPLATE)).toBe(edited);
});

it.each(['receiver = "x" # aft\n', "receiver = 'x' # aft\n"])('keeps a name as text in %j', (text) => {
  const receiver = '\\\\.\\COM12"\'\npassive = true';
  const edited = editConfig(text, { receiver }, TEMPLATE);
  expect(parse(edited)).toEqual({ receiver });
  expect(edited).toContain('# aft');
});

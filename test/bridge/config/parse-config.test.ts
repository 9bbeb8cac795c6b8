import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DEFAULT_CONFIG } from '../../../src/bridge/config/config.js';
import { parseConfig } from '../../../src/bridge/config/parse-config.js';

const EXAMPLE = readFileSync('packaging/gnss2n2k.toml', 'utf8');

it('the example changes no default but the two links', () => {
  expect(parseConfig(EXAMPLE)).toEqual({ ...DEFAULT_CONFIG, receiver: '/dev/ttyUSB0', bus: 'can0' });
});

it('every setting in the example is accepted, and shows the default where there is one', () => {
  expect(parseConfig(EXAMPLE.replace(/^#(?=\S)/gm, ''))).toEqual({
    ...DEFAULT_CONFIG,
    receiver: '/dev/ttyUSB0',
    bus: 'can0',
    receiverBaud: 115_200,
    corrections: {
      from: 'ntrip://USER@caster.example:2101/MOUNT',
      format: 'rtcm3',
      passwordFile: '/run/credentials/gnss2n2k.service/ntrip',
      sendPosition: false,
    },
    web: '8080',
    comparison: { enabled: true, antennaDistanceM: 50 },
    nmea0183: ['0.0.0.0:10110', '/dev/ttyUSB1@4800,RMC,GGA,GLL'],
    sentenceRatesHz: { RMC: 5, GSV: 0 },
    ydraw: ['0.0.0.0:1457'],
    stateDirectory: '/var/lib/gnss2n2k',
    recordDirectory: '/var/lib/gnss2n2k/recordings',
    device: { ...DEFAULT_CONFIG.device, uniqueNumber: 12345 },
    output: {
      ...DEFAULT_CONFIG.output,
      variationRad: expect.closeTo(-0.043633, 5),
      localOffsetMinutes: 60,
      antenna: { forwardM: -4.5, starboardM: 1.2, sternM: 6 },
      pgns: {
        127257: { intervalMs: 100, priority: 3 },
        129025: { intervalMs: 100, repeat: true },
        129545: { enabled: true },
      },
    },
  });
});

it.each([
  ['control = "everything"', 'control must be one of "off", "standard", "tuning", "all", not "everything"'],
  ['[device]\naddress = 252', 'device.address must be a whole number from 0 to 251, not 252'],
  ['[device]\naddress = 3.5', 'device.address must be a whole number from 0 to 251, not 3.5'],
  ['passive = "yes"', 'passive must be true or false, not "yes"'],
  ['[pgn.129025]\nrate_hz = nan', 'pgn.129025.rate_hz must be a number from 0.001 to 50, not NaN'],
  [
    '[pgn.129025]\nrate = 5',
    'pgn.129025.rate is unknown; allowed here: enabled, rate_hz, interval_ms, priority, repeat',
  ],
  ['[pgn.130306]\nenabled = true', 'pgn.130306 is unknown; allowed here: 126992, 127250, '],
  ['[pgn]\n129025 = false', 'pgn.129025 must be a table, [pgn.129025], with any of enabled, '],
  ['[pgn.129025]\nrate_hz = 5\ninterval_ms = 100', 'pgn.129025 has both rate_hz and interval_ms'],
  ['[sentences]\nRMC = 60', 'sentences.RMC must be 0 for off, or a rate from 0.01 to 50 Hz, not 60'],
  ['[sentences]\nrmc = 1', 'sentences.rmc is unknown; allowed here: RMC, GGA, '],
  ['ydraw = true', 'ydraw must be a port, a destination in quotes, or a list of these, not true'],
  ['[antenna]\nstern_m = -6', 'antenna.stern_m must be a number from 0 to 500, not -6'],
  ['alerts = true', 'alerts must be a table, [alerts], with any of enabled, lost_fix'],
  ['version = 2', 'version must be 1, the only format that this release knows, not 2'],
  ['bus = "can0"\nreceiver = /dev/ttyUSB0', 'boat.toml, line 2, column 12'],
])('names the key and the allowed values: %s', (toml, message) => {
  expect(() => parseConfig(toml, 'boat.toml')).toThrow(message);
});

it('lists every fault at once', () => {
  expect(() => parseConfig('passive = 1\n[data]\naltitude = "msl"')).toThrow(
    /passive must.*\n.*data.altitude must/,
  );
});

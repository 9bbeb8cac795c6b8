import { expect, it } from 'vitest';
import { parseConfig } from '../../src/bridge/config/parse-config.js';
import { judgeOutputs } from '../../src/health/subjects/serving.js';
import { servedOutputsOf } from '../../src/service/served-outputs.js';
import { UsageError } from '../../src/support/errors.js';

const served = (toml: string) => servedOutputsOf(parseConfig(toml));

it.each([
  ['10110', { kind: 'tcp', host: '127.0.0.1', port: 10110 }],
  ['"[::]:10110,RMC"', { kind: 'tcp', host: '::', port: 10110 }],
  ['"udp://192.168.1.255:2000"', { kind: 'udp', host: '192.168.1.255', port: 2000 }],
  [
    '["/dev/serial/by-path/usb-0:1.2:1.0@4800,HDT=5"]',
    { kind: 'serial', path: '/dev/serial/by-path/usb-0:1.2:1.0', baud: 4800 },
  ],
])('reads %s', (value, destination) =>
  expect(served(`nmea0183 = ${value}`)).toMatchObject([{ destination }]),
);

it.each([
  ['nmea0183 = "/dev/ttyUSB1"', 'a serial port needs its rate, such as /dev/ttyUSB1@4800'],
  ['nmea0183 = "tcp://boat:10110"', 'tcp:// is none of its forms'],
  ['nmea0183 = "udp://:10110"', 'the host is missing'],
  ['ydraw = 70000', '"70000" is not a destination for --ydraw'],
  ['ydraw = "1457,RMC"', 'does not end in a port'],
  ['nmea0183 = "1,RCM"', '"RCM" is none of GGA, GLL, '],
  ['nmea0183 = "1,HDT=fast"', 'the rate of HDT must be from 0.01 to 50 Hz'],
  ['nmea0183 = [1,2,3,4,5]\nydraw = [6,7,8,9]', '8 destinations in all, not 9'],
  ['nmea0183 = 1\nydraw = 1', '--ydraw 1 names the port of --nmea0183 1'],
  ['receiver = "/dev/ttyUSB0"\nnmea0183 = "/dev/ttyUSB0@4800"', 'names the port of the receiver'],
  ['nmea0183 = "COM4@4800"\n[corrections]\nfrom = "COM4@9600"', 'names the port of the corrections'],
  ['bus = "slcan:/dev/ttyACM0"\nydraw = "/dev/ttyACM0@115200"', 'names the port of the bus'],
  ['receiver = "udp://:10110"\nnmea0183 = "udp://192.168.1.255:10110"', 'names the port of the receiver'],
])('refuses %j', (toml, message) => {
  expect(() => served(toml)).toThrow(UsageError);
  expect(() => served(toml)).toThrow(message);
});

it.each([
  ['COM3@4800', null],
  ['COM3@4800,HDT=10', null],
  ['COM3@4800,RMC,GGA,HDT=20', 'HDT goes at 10 Hz, not 20'],
  ['COM3@1200,RMC,GSV', 'GSV is left out'],
])('a condition tells of what was asked for and does not fit: %s', (destination, words) => {
  const [{ sentences }] = served(`nmea0183 = "${destination}"`);
  const calm = { hasDroppedLines: false, hasDroppedClient: false, hasRefusedClient: false };
  expect(
    judgeOutputs([
      { name: 'it', sentences, problem: null, announcingProblem: null, mostClients: 16, ...calm },
    ]),
  ).toMatchObject(
    words === null ? [] : [{ code: 'sentences-lowered', cause: expect.stringContaining(words) }],
  );
});

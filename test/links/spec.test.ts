import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { UsageError } from '../../src/support/errors.js';
import { BUS_FORMS, parseBusSpec, parseReceiverSpec, RECEIVER_FORMS } from '../../src/links/spec.js';
import { scratchDirectory } from '../support/program.js';

const BY_PATH = '/dev/serial/by-path/platform-fd500000.pcie-pci-0000:01:00.0-usb-0:1.3:1.0-port0';

it.each([
  ['/dev/ttyUSB0', { kind: 'serial', path: '/dev/ttyUSB0', baud: null }],
  ['/dev/ttyUSB0@19200', { kind: 'serial', path: '/dev/ttyUSB0', baud: 19200 }],
  [`${BY_PATH}@115200`, { kind: 'serial', path: BY_PATH, baud: 115200 }],
  ['COM3', { kind: 'serial', path: 'COM3', baud: null }],
  ['com12@4800', { kind: 'serial', path: 'com12', baud: 4800 }],
  ['/run/gps@9600', { kind: 'serial', path: '/run/gps', baud: 9600 }],
  ['tcp://compass.local:5000', { kind: 'tcp', host: 'compass.local', port: 5000 }],
  ['tcp://[::1]:5000', { kind: 'tcp', host: '::1', port: 5000 }],
  ['udp://:10110', { kind: 'udp', host: null, port: 10110 }],
  ['udp://127.0.0.1:10110', { kind: 'udp', host: '127.0.0.1', port: 10110 }],
  ['-', { kind: 'stdin' }],
  ['sim', { kind: 'sim' }],
  ['command.log', { kind: 'file', path: 'command.log' }],
  ['C:\\logs\\trip.nmea', { kind: 'file', path: 'C:\\logs\\trip.nmea' }],
  ['/dev/shm/trip.nmea', { kind: 'file', path: '/dev/shm/trip.nmea' }],
])('the receiver %s', (text, spec) => expect(parseReceiverSpec(text)).toEqual(spec));

it('takes an existing file for a log, whatever its name looks like', () => {
  const path = join(scratchDirectory(), 'trip@19200');
  writeFileSync(path, '');
  expect(parseReceiverSpec(path)).toEqual({ kind: 'file', path });
});

it.each([
  ['can0', { kind: 'socketcan', name: 'can0' }],
  ['slcan0', { kind: 'socketcan', name: 'slcan0' }],
  ['slcan:/dev/ttyACM0', { kind: 'slcan', path: '/dev/ttyACM0', baud: null }],
  ['slcan:COM4@2000000', { kind: 'slcan', path: 'COM4', baud: 2_000_000 }],
  ['ydraw://gateway.local:1457', { kind: 'ydraw', host: 'gateway.local', port: 1457 }],
  ['ydraw:gateway.local:1457', { kind: 'ydraw', host: 'gateway.local', port: 1457 }],
  ['ydraw:/dev/ttyACM0', { kind: 'ydraw-serial', path: '/dev/ttyACM0', baud: null }],
  ['ydraw:COM4', { kind: 'ydraw-serial', path: 'COM4', baud: null }],
  ['actisense:/dev/ttyUSB0@230400', { kind: 'actisense', path: '/dev/ttyUSB0', baud: 230_400 }],
  ['ikonvert:COM4', { kind: 'ikonvert', path: 'COM4', baud: null }],
  ['file:out/bus.log', { kind: 'file', path: 'out/bus.log' }],
  ['-', { kind: 'stdout' }],
  ['sim', { kind: 'sim' }],
])('the bus %s', (text, spec) => expect(parseBusSpec(text)).toEqual(spec));

function expectRefusal(parse: () => unknown, problem: string, forms: string) {
  expect(parse).toThrow(UsageError);
  expect(parse).toThrow(problem);
  expect(parse).toThrow(forms);
}

it.each([
  ['', 'empty'],
  ['/dev/ttyUSB0@fast', 'baud rate'],
  ['/dev/ttyUSB0@0', 'baud rate'],
  ['COM3:9600', 'follows an @'],
  ['tcp://compass', 'HOST:PORT'],
  ['tcp://:5000', 'host is missing'],
  ['udp://:70000', '1 to 65535'],
  ['http://compass:80', 'tcp:// or udp://'],
  ['compass.local:5000', 'tcp:// or udp://'],
])('refuses the receiver "%s"', (text, problem) =>
  expectRefusal(() => parseReceiverSpec(text), problem, RECEIVER_FORMS),
);

it.each([
  ['', 'neither'],
  ['/dev/ttyACM0', 'slcan:/dev/ttyACM0'],
  ['bus.log', 'file:bus.log'],
  ['file:', 'path is missing'],
  ['ydraw:', 'device is missing'],
  ['slcan:', 'device is missing'],
  ['ydraw://gateway', 'HOST:PORT'],
  ['tcp://gateway:1457', 'neither'],
  ['a-name-of-16-bytes', 'neither'],
])('refuses the bus "%s"', (text, problem) => expectRefusal(() => parseBusSpec(text), problem, BUS_FORMS));

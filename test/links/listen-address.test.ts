import { expect, it } from 'vitest';
import { listenAddress } from '../../src/links/listen-address.js';

it.each([
  ['8080', '127.0.0.1', 8080],
  ['0.0.0.0:0', '0.0.0.0', 0],
  ['pi.local:65535', 'pi.local', 65535],
  ['[::]:80', '::', 80],
  ['::1:80', '::1', 80],
  ['[fe80::1%eth0]:80', 'fe80::1%eth0', 80],
])('reads %s', (text, host, port) => expect(listenAddress(text)).toEqual({ host, port }));

it.each(['', 'boat', ':80', '65536', '80.5', 'http://boat:80', '0.0.0.0::80'])('refuses "%s"', (text) =>
  expect(listenAddress(text)).toBeNull(),
);

import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { vi } from 'vitest';
import { scratchDirectory } from '../program.js';
import type { Guest } from './guest.js';

const MODULES = fileURLToPath(new URL('../../peers/signalk/node_modules', import.meta.url));
const PORT = 3000;
/** The server is slow to start in the guest. */
const WAITING = { timeout: 200_000, interval: 1000 };

/** What `startSignalK` needs, for `describeWith`. Its CAN module is built last, so it stands for the whole. */
export const signalK = existsSync(join(MODULES, '@canboat/canboatjs/build/Release/canSocket.node'))
  ? null
  : 'signalk-server is not installed (run test/peers/signalk/install)';

/** A data connection, as the server's own settings spell it. */
type Connection =
  | { type: 'NMEA2000'; subOptions: { type: 'canbus-canboatjs'; interface: string } }
  | { type: 'NMEA2000'; subOptions: { type: 'ydwg02-canboatjs'; host: '127.0.0.1'; port: number } }
  | { type: 'NMEA0183'; subOptions: { type: 'tcp'; host: '127.0.0.1'; port: number } };

/** Starts a real Signal K server with one connection. In the guest, its look for updates reaches nothing. */
export async function startSignalK(guest: Guest, connection: Connection) {
  const directory = scratchDirectory();
  const settings = {
    port: PORT,
    mdns: false,
    // The first would take port 10110, and the others only slow the start.
    interfaces: { 'nmea-tcp': false, appstore: false, plugins: false, wasm: false, webapps: false },
    pipedProviders: [{ id: 'boat', pipeElements: [{ type: 'providers/simple', options: connection }] }],
  };
  writeFileSync(join(directory, 'settings.json'), JSON.stringify(settings));
  const server = join(MODULES, 'signalk-server/bin/signalk-server');
  const { output } = guest.start([process.execPath, server, '-c', directory]);

  /** Repeats the assertions on what the REST API gives at a path, such as `vessels/self`, until they hold. */
  const shows = (path: string, assertions: (tree: unknown) => void) =>
    vi.waitFor(async () => {
      const json = await guest
        .sh(`busybox wget -qO- http://127.0.0.1:${PORT}/signalk/v1/api/${path}`)
        .catch((error) => Promise.reject(new Error(`${error.message}\n${output.stdout}${output.stderr}`)));
      assertions(JSON.parse(json));
    }, WAITING);

  await shows('', () => {});
  return { shows };
}

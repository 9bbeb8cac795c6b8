import {
  accessSync,
  constants,
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { faultOf, orNull } from '../../../links/fault.js';
import { loadSerialBinding, loadSocketCan } from '../../../links/native.js';
import { groupOf } from '../../../links/serial/faults.js';
import { NET_DIRECTORY, readInterfaceState } from '../../../links/socketcan/interface.js';
import type { ModuleFacts, PortFacts } from '../../../health/checks/facts.js';
import type { Holder } from '../../../health/subjects/serial-port.js';

const BY_ID = '/dev/serial/by-id';
/** USB adapters, a Raspberry Pi's own ports, and the UARTs of common hats. Every PC has unused ttyS nodes. */
const LIKELY_PORT = /^(tty(USB|ACM|AMA|SC)|serial)\d+$/;

const list = (directory: string): string[] => orNull(() => readdirSync(directory).sort()) ?? [];
const readText = (path: string): string => orNull(() => readFileSync(path, 'utf8')) ?? '';
const resolved = (path: string): string => orNull(() => realpathSync(path)) ?? path;

export function gatherModule(name: ModuleFacts['name'], isNeeded: boolean): ModuleFacts {
  try {
    (name === 'serialport' ? loadSerialBinding : loadSocketCan)();
    return { name, isNeeded, fault: null };
  } catch (error) {
    return { name, isNeeded, fault: faultOf(error) };
  }
}

export function listCanInterfaces(): string[] {
  return list(NET_DIRECTORY).filter((name) => ['up', 'down'].includes(readInterfaceState(name).kind));
}

export async function listSerialPorts(): Promise<string[]> {
  if (process.platform !== 'linux') {
    const ports = await orNull(() =>
      loadSerialBinding()
        .list()
        .catch(() => null),
    );
    return ports?.map(({ path }) => path) ?? [];
  }
  const paths = list('/dev')
    .filter((name) => LIKELY_PORT.test(name))
    .map((name) => `/dev/${name}`);
  return paths.filter(
    (path, index) => paths.findIndex((other) => resolved(other) === resolved(path)) === index,
  );
}

/** Looks at a port without opening it. */
export function gatherPort(path: string): PortFacts {
  const device = resolved(path);
  // Windows tells nothing of a port until it is opened.
  const isOpaque = process.platform === 'win32';
  const stableName = list(BY_ID).find((name) => resolved(join(BY_ID, name)) === device);
  return {
    path,
    exists: isOpaque || existsSync(path),
    isPermitted: isOpaque || orNull(() => accessSync(path, constants.R_OK | constants.W_OK)) !== null,
    group: groupOf(path),
    holders: holdersOf(device),
    isConsole: readText('/sys/class/tty/console/active').split(/\s/).includes(basename(device)),
    stablePath: stableName === undefined ? null : join(BY_ID, stableName),
  };
}

function openFilesOf(pid: number): string[] {
  return list(`/proc/${pid}/fd`).flatMap((fd) => orNull(() => readlinkSync(`/proc/${pid}/fd/${fd}`)) ?? []);
}

function holdersOf(device: string): Holder[] {
  // Whoever makes a virtual port keeps it open without reading it.
  const isMaker = (pid: number): boolean =>
    device.startsWith('/dev/pts/') && openFilesOf(pid).some((file) => file.endsWith('/ptmx'));
  return list('/proc')
    .map(Number)
    .filter((pid) => pid > 0 && pid !== process.pid && openFilesOf(pid).includes(device) && !isMaker(pid))
    .map((pid) => ({ pid, name: programName(pid) }));
}

function programName(pid: number): string {
  const name = readText(`/proc/${pid}/comm`).trim();
  const script = readText(`/proc/${pid}/cmdline`).split('\0')[1] ?? '';
  return basename(script, '.js') === 'gnss2n2k' ? 'gnss2n2k' : name;
}

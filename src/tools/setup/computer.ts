import { existsSync } from 'node:fs';
import { listCanInterfaces, listSerialPorts } from '../doctor/gather/machine.js';

/** Where `setup` looks for hardware. */
export interface Computer {
  /** The serial ports that may have something on them. */
  readonly ports: readonly string[];
  readonly canInterfaces: readonly string[];
  /** Null on anything but a Raspberry Pi. */
  readonly bootFile: string | null;
}

/** Where both exist, the second only tells of the first. */
const BOOT_FILES = ['/boot/firmware/config.txt', '/boot/config.txt'];

export async function thisComputer(): Promise<Computer> {
  return {
    ports: await listSerialPorts(),
    canInterfaces: listCanInterfaces(),
    bootFile: BOOT_FILES.find((path) => existsSync(path)) ?? null,
  };
}

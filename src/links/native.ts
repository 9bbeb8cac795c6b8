import { createRequire } from 'node:module';
import type { SerialPort } from 'serialport';
import { errorText } from '../support/errors.js';
import { FaultError } from './fault.js';

// Both packages are loaded beneath their main modules, whose parsers we do not use and would slow the start.
const require = createRequire(import.meta.url);

export type SerialBinding = typeof SerialPort.binding;

export interface RawCanMessage {
  readonly id: number;
  readonly data: Uint8Array;
  readonly ext?: boolean;
  readonly rtr?: boolean;
  readonly err?: boolean;
}

/** Passes the frames whose identifier, with its flags, equals `id` in the bits of `mask`. */
export interface RawCanFilter {
  readonly id: number;
  readonly mask: number;
}

export interface RawCanChannel {
  addListener(event: 'onMessage', listener: (message: RawCanMessage) => void): void;
  addListener(event: 'onStopped', listener: () => void): void;
  setRxFilters(filters: RawCanFilter[]): void;
  start(): void;
  stop(): void;
  /** The number of bytes taken, or -1 when the kernel refused the frame. */
  send(message: RawCanMessage): number;
}

/** Opens a channel whose `send` never blocks. */
type OpenCanChannel = (name: string) => RawCanChannel;

interface CanAddon {
  RawChannel: new (
    name: string,
    timestamps: boolean,
    protocol: number,
    nonBlocking: boolean,
  ) => RawCanChannel;
}

interface CanPackage {
  createRawChannelWithOptions(name: string, options: { non_block_send: boolean }): RawCanChannel;
}

const CAN_RAW = 1;

export function loadSerialBinding(): SerialBinding {
  try {
    const requireBeside = createRequire(require.resolve('serialport'));
    return (requireBeside('@serialport/bindings-cpp') as { autoDetect(): SerialBinding }).autoDetect();
  } catch (error) {
    throw missingModule('serialport', 'Serial ports need', error);
  }
}

export function loadSocketCan(): OpenCanChannel {
  if (process.platform !== 'linux')
    throw new FaultError({
      problem: 'Only Linux has SocketCAN.',
      cure: 'Use a gateway: --bus slcan:DEVICE or --bus ydraw://HOST:PORT.',
    });
  try {
    const { RawChannel } = require('socketcan/build/Release/can.node') as CanAddon;
    return (name) => new RawChannel(name, false, CAN_RAW, true);
  } catch {
    // Another release may keep its addon elsewhere.
  }
  try {
    const socketcan = require('socketcan') as CanPackage;
    return (name) => socketcan.createRawChannelWithOptions(name, { non_block_send: true });
  } catch (error) {
    throw missingModule('socketcan', 'A CAN interface needs', error);
  }
}

function missingModule(name: string, who: string, error: unknown): FaultError {
  const [cause] = errorText(error).split('\n');
  return new FaultError({
    problem: `${who} the native module ${name}, which did not load (${cause}).`,
    cure: 'Install a compiler (sudo apt install build-essential python3), then install gnss2n2k again.',
  });
}

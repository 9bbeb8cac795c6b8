// How `gnss2n2k settings` reaches a running bridge: one line of JSON each way, on a socket in the state directory.

import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { resolve } from 'node:path';
import * as v from 'valibot';
import type { RememberedChange } from '../bridge/remembered-changes.js';
import type { RememberedSetting } from '../receiver/session/status.js';
import { errorCode, errorText } from '../support/errors.js';
import { parseJson } from '../support/json.js';
import type { Notify } from '../support/notice.js';
import type { CommandResult } from '../translate/control/command-message.js';
import type { LiveBridge } from './live-bridge.js';
import { REMEMBERED_CHANGE } from './remembered-schema.js';

const MAX_CONNECTIONS = 8;
const MAX_REQUEST_BYTES = 1024;
const MAX_REPLY_BYTES = 1024 * 1024;
const EXCHANGE_TIMEOUT_MS = 3000;
/** The least that any system allows. Node cuts a longer path short, and would put the socket elsewhere. */
const MAX_PATH_BYTES = 103;

const REQUEST = v.object({ change: v.nullable(REMEMBERED_CHANGE) });

export interface SettingsReply {
  /** Null when no change was asked for. */
  readonly result: CommandResult | null;
  readonly settings: readonly RememberedSetting[];
  /** Of the receiver that has last identified itself. */
  readonly serialNumber: string | null;
}

type Live = Pick<LiveBridge, 'bridge' | 'take'>;

/** Makes the change, if there is one, and says how the settings then stand. */
export async function answerRequest(live: Live, change: RememberedChange | null): Promise<SettingsReply> {
  const result =
    change &&
    (await new Promise<CommandResult>((done) =>
      live.take({ kind: 'local-remembered', change, sender: 'command line', done }),
    ));
  const { rememberedSettings: settings, identity } = live.bridge.session.status();
  return { result, settings, serialNumber: identity?.serialNumber ?? null };
}

/** Null when the path is too long for a socket. */
function addressIn(directory: string): string | null {
  const path = resolve(directory, 'settings.sock');
  if (process.platform === 'win32') return `\\\\.\\pipe\\${path}`;
  return Buffer.byteLength(path) > MAX_PATH_BYTES ? null : path;
}

/** Also starts the time limit for the socket's whole life. Undefined unless a line of JSON comes. */
async function readJsonLine(socket: Socket, maxBytes: number): Promise<unknown> {
  const giveUp = (): void => void socket.destroy(new Error(`no answer in ${EXCHANGE_TIMEOUT_MS / 1000} s`));
  const timer = setTimeout(giveUp, EXCHANGE_TIMEOUT_MS).unref();
  socket.on('error', () => undefined).on('close', () => clearTimeout(timer));
  let bytes = Buffer.alloc(0);
  for await (const chunk of socket.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > maxBytes) break;
    if (chunk.includes('\n')) return parseJson(bytes.toString());
  }
  return undefined;
}

async function serveCaller(socket: Socket, live: Live): Promise<void> {
  const { change } = v.parse(REQUEST, await readJsonLine(socket, MAX_REQUEST_BYTES));
  socket.end(`${JSON.stringify(await answerRequest(live, change))}\n`);
}

async function listenPrivately(server: Server, address: string | null): Promise<void> {
  if (address === null) throw new Error(`the path of its socket would be over ${MAX_PATH_BYTES} bytes long`);
  // A bridge that was killed leaves its socket behind.
  if (process.platform !== 'win32') await rm(address, { force: true });
  // `listen` makes the file before it returns. A later chmod would leave a moment in which others could connect.
  const umask = process.umask(0o077);
  try {
    server.listen(address);
  } finally {
    process.umask(umask);
  }
  await once(server, 'listening');
}

/** For the bridge that owns the directory. A failure is logged, and never stops the bridge. */
export async function openSettingsChannel(
  directory: string,
  live: Live,
  notify: Notify,
): Promise<{ close(): void }> {
  const callers = new Set<Socket>();
  const server = createServer((socket) => {
    callers.add(socket.on('close', () => callers.delete(socket)));
    serveCaller(socket, live).catch(() => socket.destroy());
  });
  server.maxConnections = MAX_CONNECTIONS;
  server.on('error', () => undefined);
  await listenPrivately(server, addressIn(directory)).catch((error: unknown) => {
    const text = `"gnss2n2k settings" cannot reach this bridge through ${directory} (${errorText(error)}).`;
    notify({ level: 'info', topic: 'settings channel', text });
  });
  return {
    close(): void {
      server.close();
      for (const socket of callers) socket.destroy();
    },
  };
}

/** Null when no bridge listens on that directory. */
export async function askBridge(
  directory: string,
  change: RememberedChange | null,
): Promise<SettingsReply | null> {
  const address = addressIn(directory);
  if (address === null) return null;
  const socket = connect(address);
  try {
    socket.write(`${JSON.stringify({ change })}\n`);
    const reply = await readJsonLine(socket, MAX_REPLY_BYTES);
    if (reply === undefined) throw new Error('the bridge gave no answer');
    return reply as SettingsReply;
  } catch (error) {
    if (['ENOENT', 'ECONNREFUSED', 'ENOTSOCK'].includes(errorCode(error) ?? '')) return null;
    throw error;
  } finally {
    socket.destroy();
  }
}

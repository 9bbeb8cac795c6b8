import { readdirSync, readlinkSync } from 'node:fs';
import { orNull } from '../fault.js';
import { askTool } from '../system-tool.js';

// A frame counts against its socket's send buffer until it leaves the interface's queue. So a small buffer keeps
// our stale frames few, however long a queue other programs need. Neither Node nor `socketcan` can set it on a
// CAN socket. Perl can, on a socket that it inherits, and every Debian has it.

/** The kernel doubles this, and counts 700 to 1000 bytes a frame. */
const SEND_BUFFER_BYTES = 4096;
const SHRINK = `setsockopt(STDIN, SOL_SOCKET, SO_SNDBUF, ${SEND_BUFFER_BYTES}) or exit 1`;
const DESCRIPTORS = '/proc/self/fd';

/** The descriptor of each open socket, by its inode. */
function openSockets(): Map<string, number> {
  const sockets = new Map<string, number>();
  for (const descriptor of orNull(() => readdirSync(DESCRIPTORS)) ?? []) {
    const target = orNull(() => readlinkSync(`${DESCRIPTORS}/${descriptor}`));
    if (target?.startsWith('socket:')) sockets.set(target, Number(descriptor));
  }
  return sockets;
}

/** Opens something that hides its socket, and finds the descriptor. Null when there is any doubt. */
export function withDescriptor<T>(open: () => T): { opened: T; descriptor: number | null } {
  const before = openSockets();
  const opened = open();
  const added = [...openSockets()].filter(([inode]) => !before.has(inode));
  return { opened, descriptor: added.length === 1 ? added[0]![1] : null };
}

/** Lets the socket have about 10 frames in the queue, and refuse more. False where that cannot be done. */
export async function limitQueuedFrames(descriptor: number): Promise<boolean> {
  const { spawn } = await import('node:child_process');
  const perl = orNull(() =>
    spawn('perl', ['-MSocket', '-e', SHRINK], { stdio: [descriptor, 'ignore', 'ignore'] }),
  );
  return new Promise((resolve) => {
    if (perl === null) resolve(false);
    perl?.on('error', () => resolve(false)).on('exit', (status) => resolve(status === 0));
  });
}

export async function canLimitQueuedFrames(): Promise<boolean> {
  return (await askTool('perl', ['-MSocket', '-e', '1'])) !== null;
}

import { readFile } from 'node:fs/promises';

const SOCKET_LINE = /^\s*\d+: \w+:(\w+) \w+:(\w+) \w+ (\w+):/gm;

/**
 * By a client's port: the bytes that Linux still holds for it. The kernel takes megabytes without a sign, which
 * is minutes of sentences, and Node has no call that tells. Other systems give nothing.
 */
export async function kernelQueues(serverPort: number, isIPv6: boolean): Promise<Map<number, number>> {
  const table = await readFile(isIPv6 ? '/proc/net/tcp6' : '/proc/net/tcp', 'latin1').catch(() => '');
  const queues = new Map<number, number>();
  for (const match of table.matchAll(SOCKET_LINE)) {
    const [ownPort, clientPort = 0, bytes = 0] = match.slice(1).map((hex) => parseInt(hex, 16));
    // Of two clients with one port number, neither is blamed for the other.
    if (ownPort === serverPort) queues.set(clientPort, Math.min(bytes, queues.get(clientPort) ?? Infinity));
  }
  return queues;
}

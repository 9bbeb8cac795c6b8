import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { errorCode, errorText, UserError } from '../../support/errors.js';
import { hostAndPort, type NetworkAddress } from '../spec.js';

export type Packing = 'one-line' | 'many-lines';

/** Fits any network's frames. */
const MOST_DATAGRAM_BYTES = 1200;
/** Beyond the kernel's own buffer. */
const MOST_UNSENT_DATAGRAMS = 64;

const unreachable = (address: NetworkAddress, error: unknown): string =>
  `${hostAndPort(address)} cannot be reached (${errorCode(error) ?? errorText(error)}). Check the address, and this computer's network.`;

/** Sends whole lines to one address, which may be that of a broadcast. */
export class UdpSender {
  private onLost: (reason: string) => void = () => {};
  private unsent = 0;

  private constructor(
    private readonly socket: Socket,
    private readonly target: NetworkAddress,
    private readonly packing: Packing,
  ) {
    socket.on('error', (error) => this.onLost(unreachable(target, error)));
  }

  static async open(address: NetworkAddress, packing: Packing): Promise<UdpSender> {
    let socket: Socket | undefined;
    try {
      // Listeners on boats seldom take IPv6.
      const found = await lookup(address.host, { all: true });
      const { address: host, family } = found.find((each) => each.family === 4) ?? found[0]!;
      socket = createSocket(family === 6 ? 'udp6' : 'udp4');
      await once(socket.bind(), 'listening');
      socket.setBroadcast(true);
      // Connecting shows whether there is a route. Staying so would report each listener that is not running.
      socket.connect(address.port, host);
      await once(socket, 'connect');
      socket.disconnect();
      return new UdpSender(socket, { host, port: address.port }, packing);
    } catch (error) {
      socket?.close();
      throw new UserError(unreachable(address, error));
    }
  }

  start(onLost: (reason: string) => void): void {
    this.onLost = onLost;
  }

  write(lines: readonly string[]): boolean {
    if (this.unsent >= MOST_UNSENT_DATAGRAMS) return false;
    let datagram = '';
    for (const line of lines) {
      const hasRoom = this.packing === 'many-lines' && datagram.length + line.length <= MOST_DATAGRAM_BYTES;
      if (!hasRoom && datagram !== '') this.send(datagram);
      datagram = hasRoom ? datagram + line : line;
    }
    this.send(datagram);
    return true;
  }

  async close(): Promise<void> {
    // A datagram reaches the kernel only in the tick after its `send`.
    await new Promise(setImmediate);
    await new Promise<void>((resolve) => this.socket.close(resolve));
  }

  private send(datagram: string): void {
    this.unsent++;
    this.socket.send(datagram, this.target.port, this.target.host, (error) => {
      this.unsent--;
      if (error !== null) this.onLost(unreachable(this.target, error));
    });
  }
}

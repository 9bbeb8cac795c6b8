import { monotonicMs } from '../../clock/real-time.js';
import { formatYdRawLine, parseYdRawLine } from '../../logs/bus/formats/ydraw.js';
import type { ByteStream } from '../byte-stream.js';
import type { BusLinkEvents } from '../link.js';
import type { BusRoute } from '../reconnector.js';
import { hostAndPort, type NetworkAddress } from '../spec.js';
import { TcpStream } from '../tcp-stream.js';
import { BUS_MS_PER_FRAME, LineGateway } from './line-gateway.js';

/** The longest fast packet. */
const GATEWAY_FRAMES = 32;
/** Traffic that has lasted this long is steady, and a silence this long after it is a dead connection. */
const STEADY_MS = 2000;

/** A bus may be silent, but a gateway that falls silent in steady traffic has a half-open connection. */
class YdRawGateway extends LineGateway {
  private trafficBeganMs = -Infinity;
  private heardMs = -Infinity;
  private onLost: (reason: string) => void = () => {};

  constructor(
    stream: ByteStream,
    private readonly name: string,
    events: BusLinkEvents,
  ) {
    super(stream, {
      msPerFrame: BUS_MS_PER_FRAME,
      burstFrames: GATEWAY_FRAMES,
      format: formatYdRawLine,
      onLine(line: string): void {
        const parsed = parseYdRawLine(line);
        if (parsed?.direction === 'received') events.onFrame(parsed.frame);
      },
    });
  }

  override start(onLost: (reason: string) => void): void {
    this.onLost = onLost;
    super.start(onLost);
  }

  override check(nowMs: number): void {
    if (this.heardMs - this.trafficBeganMs >= STEADY_MS && nowMs - this.heardMs >= STEADY_MS)
      this.onLost(`${this.name} has fallen silent. Check the gateway's power and network.`);
  }

  protected override receive(bytes: Uint8Array): void {
    const nowMs = monotonicMs();
    if (nowMs - this.heardMs >= STEADY_MS) this.trafficBeganMs = nowMs;
    this.heardMs = nowMs;
    super.receive(bytes);
  }
}

export function ydRawRoute(address: NetworkAddress, events: BusLinkEvents): BusRoute {
  const name = `ydraw://${hostAndPort(address)}`;
  return {
    topic: 'bus link',
    name,
    connect: async (signal) => new YdRawGateway(await TcpStream.open(address, signal), name, events),
  };
}

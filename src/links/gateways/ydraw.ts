import { monotonicMs } from '../host-clock.js';
import { formatYdRawLine, parseYdRawLine } from '../../formats/ydraw.js';
import type { CanFrame } from '../../n2k/frame.js';
import type { ByteStream } from '../byte-stream.js';
import type { BusLinkEvents } from '../link.js';
import type { BusRoute } from '../reconnector.js';
import { hostAndPort, type NetworkAddress } from '../spec.js';
import { TcpStream } from '../tcp-stream.js';
import { BUS_MS_PER_FRAME, LineGateway } from './line-gateway.js';

/** The longest fast packet. */
const GATEWAY_FRAMES = 32;
/** Traffic that has lasted this long is steady. */
const STEADY_MS = 2000;
const SILENCE_LIMIT_MS = 2000;

/** What is known of a gateway from one connection to the next. */
interface Gateway {
  readonly name: string;
  hasEchoed: boolean;
}

/** A bus may be silent, but the connection is dead when steady traffic stops, or when the echo of our frames does. */
class YdRawConnection extends LineGateway {
  private trafficBeganMs = -Infinity;
  private heardMs = -Infinity;
  private unansweredSinceMs: number | null = null;
  private onLost: (reason: string) => void = () => {};

  constructor(
    stream: ByteStream,
    private readonly gateway: Gateway,
    events: BusLinkEvents,
  ) {
    super(stream, {
      msPerFrame: BUS_MS_PER_FRAME,
      burstFrames: GATEWAY_FRAMES,
      format: formatYdRawLine,
      onLine(line: string): void {
        const parsed = parseYdRawLine(line);
        if (parsed?.direction === 'received') events.onFrame(parsed.frame);
        else if (parsed !== null) gateway.hasEchoed = true;
      },
    });
  }

  override start(onLost: (reason: string) => void): void {
    this.onLost = onLost;
    super.start(onLost);
  }

  override send(frame: CanFrame): boolean {
    const isTaken = super.send(frame);
    if (isTaken) this.unansweredSinceMs ??= monotonicMs();
    return isTaken;
  }

  override check(nowMs: number): void {
    if (nowMs - (this.awaitedSinceMs() ?? nowMs) >= SILENCE_LIMIT_MS)
      this.onLost(`${this.gateway.name} has fallen silent. Check the gateway's power and network.`);
  }

  isUnproven(): boolean {
    return this.gateway.hasEchoed && this.heardMs === -Infinity;
  }

  protected override receive(bytes: Uint8Array): void {
    const nowMs = monotonicMs();
    if (nowMs - this.heardMs >= SILENCE_LIMIT_MS) this.trafficBeganMs = nowMs;
    this.heardMs = nowMs;
    this.unansweredSinceMs = null;
    super.receive(bytes);
  }

  /** Since when the gateway should have said something; null while it may be silent. */
  private awaitedSinceMs(): number | null {
    if (this.heardMs - this.trafficBeganMs >= STEADY_MS) return this.heardMs;
    return this.gateway.hasEchoed ? this.unansweredSinceMs : null;
  }
}

export function ydRawRoute(address: NetworkAddress, events: BusLinkEvents): BusRoute {
  const gateway = { name: `ydraw://${hostAndPort(address)}`, hasEchoed: false };
  return {
    topic: 'bus link',
    name: gateway.name,
    connect: async (signal) => new YdRawConnection(await TcpStream.open(address, signal), gateway, events),
  };
}

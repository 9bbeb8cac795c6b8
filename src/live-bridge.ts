import { Bridge, type BridgeInput, type BridgeOutputs, type BridgeSetup } from './bridge.js';
import { monotonicMs, RealTimeDriver } from './clock/real-time.js';
import type { BusLink, BusLinkEvents, ReceiverLink, ReceiverLinkEvents } from './links/link.js';

export interface LiveBridgeOptions extends Pick<BridgeOutputs, 'saveState' | 'notify'> {
  readonly setup: BridgeSetup;
  readonly openBus: (events: BusLinkEvents) => Promise<BusLink>;
  /** `isOnBus` tells a source that can wait, such as a file, when the bridge holds an address. */
  readonly openReceiver: (events: ReceiverLinkEvents, isOnBus: () => boolean) => Promise<ReceiverLink>;
  /** A file or standard input has no more data. */
  readonly onReceiverEnd?: () => void;
}

/** A bridge on the host's clock, between two links. */
export class LiveBridge {
  readonly bridge: Bridge;
  private readonly driver: RealTimeDriver;
  private bus: BusLink | null = null;
  private receiver: ReceiverLink | null = null;

  private constructor({ setup, saveState, notify }: LiveBridgeOptions) {
    const outputs: BridgeOutputs = {
      sendFrame: (frame) => this.bus?.send(frame) ?? false,
      writeReceiver: (bytes) => this.receiver?.write(bytes),
      setBaud: (baud) => this.receiver?.setBaud(baud),
      saveState,
      notify,
    };
    this.bridge = new Bridge(setup, outputs, monotonicMs());
    this.driver = new RealTimeDriver(this.bridge);
  }

  static async start(options: LiveBridgeOptions): Promise<LiveBridge> {
    const live = new LiveBridge(options);
    try {
      await live.open(options);
      return live;
    } catch (error) {
      await live.close();
      throw error;
    }
  }

  take(input: BridgeInput): void {
    this.bridge.take(input, monotonicMs());
    this.driver.rearm();
  }

  async close(): Promise<void> {
    this.driver.stop();
    await Promise.all([this.receiver?.close(), this.bus?.close()]);
  }

  private async open({ openBus, openReceiver, onReceiverEnd, notify }: LiveBridgeOptions): Promise<void> {
    // The bus comes first, so that the address claim runs while the serial library loads.
    this.bus = await openBus({
      onUp: () => this.take({ kind: 'bus-up' }),
      onDown: () => this.take({ kind: 'bus-down' }),
      onFrame: (frame) => this.take({ kind: 'bus-frame', frame }),
      onControllerState: (state) => this.take({ kind: 'controller-state', state }),
      notify,
    });
    await new Promise(setImmediate);
    this.receiver = await openReceiver(
      {
        onUp: (port) => this.take({ kind: 'receiver-up', port }),
        onDown: () => this.take({ kind: 'receiver-down' }),
        onData: (bytes) => this.take({ kind: 'receiver-data', bytes }),
        onEnd: () => {
          this.take({ kind: 'receiver-down' });
          onReceiverEnd?.();
        },
        notify,
      },
      () => this.bridge.node.address !== null,
    );
  }
}

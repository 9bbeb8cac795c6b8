import { Bridge, type BridgeInput, type BridgeOutputs, type BridgeSetup } from '../bridge/bridge.js';
import { monotonicMs, RealTimeDriver } from '../links/host-clock.js';
import type { BusLink, BusLinkEvents, ReceiverLink, ReceiverLinkEvents, Report } from '../links/link.js';
import type { Recorder } from '../logs/recording/recorder.js';
import type { Servers } from './servers.js';

export interface LiveBridgeOptions extends Pick<BridgeOutputs, 'saveState' | 'notify'> {
  readonly setup: BridgeSetup;
  readonly openBus: (events: BusLinkEvents) => Promise<BusLink>;
  /** `isOnBus` tells a source that can wait, such as a file, when the bridge holds an address. */
  readonly openReceiver: (events: ReceiverLinkEvents, isOnBus: () => boolean) => Promise<ReceiverLink>;
  readonly openCorrections?: (live: LiveBridge) => { close(): Promise<void> };
  readonly recorder?: Pick<Recorder, 'start' | 'add'>;
  /** A file or standard input has no more data. */
  readonly onReceiverEnd?: () => void;
}

/** A bridge on the host's clock, between two links. */
export class LiveBridge {
  readonly bridge: Bridge;
  /** Null unless NMEA 0183 or the bus is served. */
  servers: Servers | null = null;
  private readonly driver: RealTimeDriver;
  private readonly recorder: LiveBridgeOptions['recorder'];
  private nowMs = monotonicMs();
  private bus: BusLink | null = null;
  private receiver: ReceiverLink | null = null;
  private corrections: { close(): Promise<void> } | undefined;

  private constructor({ setup, saveState, notify, recorder }: LiveBridgeOptions) {
    this.recorder = recorder;
    recorder?.start(setup, this.nowMs);
    const outputs: BridgeOutputs = {
      sendFrame: (frame) => {
        const isTaken = this.bus?.send(frame) ?? false;
        recorder?.add({ kind: isTaken ? 'sent' : 'refused', frame }, this.nowMs);
        if (isTaken) this.servers?.sendFrame(frame);
        return isTaken;
      },
      sendSentence: (destination, line) => {
        this.servers?.sendSentence(destination, line);
        recorder?.add({ kind: 'sentence', destination, line }, this.nowMs);
      },
      writeReceiver: (bytes) => {
        this.receiver?.write(bytes);
        recorder?.add({ kind: 'command', bytes }, this.nowMs);
      },
      setBaud: (baud) => this.receiver?.setBaud(baud),
      saveState,
      notify,
    };
    this.bridge = new Bridge(setup, outputs, this.nowMs);
    this.driver = new RealTimeDriver({
      nextDueMs: () => this.bridge.nextDueMs(),
      advance: (nowMs) => {
        this.nowMs = nowMs;
        recorder?.add({ kind: 'timer' }, nowMs);
        this.bridge.advance(nowMs);
      },
    });
  }

  static async start(options: LiveBridgeOptions): Promise<LiveBridge> {
    const live = new LiveBridge(options);
    try {
      await live.open(options);
      live.corrections = options.openCorrections?.(live);
      return live;
    } catch (error) {
      await live.close();
      throw error;
    }
  }

  take(input: BridgeInput): void {
    this.nowMs = monotonicMs();
    this.recorder?.add(input, this.nowMs);
    if (input.kind === 'bus-frame') this.servers?.sendFrame(input.frame);
    this.bridge.take(input, this.nowMs);
    this.driver.rearm();
  }

  readonly report: Report = (source, conditions) => this.take({ kind: 'conditions', source, conditions });

  async close(): Promise<void> {
    this.driver.stop();
    await Promise.all([
      this.corrections?.close(),
      this.receiver?.close(),
      this.bus?.close(),
      this.servers?.close(),
    ]);
  }

  private async open({ openBus, openReceiver, onReceiverEnd, notify }: LiveBridgeOptions): Promise<void> {
    const { config } = this.bridge.setup;
    if (config.nmea0183?.length || config.ydraw?.length) {
      const { Servers } = await import('./servers.js');
      this.servers = await Servers.open(config, notify, this.report);
    }
    // The bus comes before the receiver, so that the address claim runs while the serial library loads.
    this.bus = await openBus({
      onUp: () => this.take({ kind: 'bus-up' }),
      onDown: () => this.take({ kind: 'bus-down' }),
      onFrame: (frame) => this.take({ kind: 'bus-frame', frame }),
      onSending: (sending) => this.take({ kind: 'bus-sending', sending }),
      onControllerState: (state) => this.take({ kind: 'controller-state', state }),
      report: this.report,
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
        report: this.report,
        notify,
      },
      () => this.bridge.node.address !== null,
    );
  }
}

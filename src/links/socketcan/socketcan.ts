import { setTimeout as sleep } from 'node:timers/promises';
import { adviceOf } from '../../health/condition.js';
import { judgeSettings } from '../../health/subjects/can-interface.js';
import { monotonicMs } from '../host-clock.js';
import type { CanFrame, WantedPgns } from '../../n2k/frame.js';
import { FaultError, faultText, orNull } from '../fault.js';
import type { BusLinkEvents } from '../link.js';
import { loadSocketCan, type RawCanChannel, type RawCanMessage } from '../native.js';
import type { BusConnection, BusRoute } from '../reconnector.js';
import { ControllerWatch, stateInErrorFrame } from './controller.js';
import { kernelFilters } from './filters.js';
import { hasOtherReaders, interfaceFault, readInterfaceState } from './interface.js';
import { limitQueuedFrames, withDescriptor } from './send-buffer.js';
import { readCanSettings } from './settings.js';

const LONGEST_FRAME = 8;
/** Looking at the settings starts a process, which must not delay the address claim. */
const SETTINGS_DELAY_MS = 1000;
const SETTINGS_AGAIN_MS = 60_000;
const SETTINGS_TOPIC = 'CAN settings';

class SocketCanConnection implements BusConnection {
  private running = false;
  /** The source of the last frame that was sent. */
  private ownAddress: number | null = null;
  private isHearingAll = false;
  /** Whether our share of the kernel's queue could be limited. Null until something is sent. */
  private limiting: Promise<boolean> | null = null;
  private onLost: (reason: string) => void = () => {};
  private readonly closing = new AbortController();

  constructor(
    private channel: RawCanChannel | null,
    private readonly descriptor: number | null,
    private readonly name: string,
    private readonly index: number,
    private readonly controller: ControllerWatch,
    private readonly events: BusLinkEvents,
  ) {
    this.setFilters();
  }

  start(onLost: (reason: string) => void): void {
    this.onLost = onLost;
    this.channel?.addListener('onMessage', (message) => this.receive(message));
    // Some releases of the module never read again once the interface has been down.
    this.channel?.addListener('onStopped', () => {
      if (!this.running) return;
      this.running = false;
      this.lose();
    });
    this.channel?.start();
    this.running = true;
    this.controller.enter('error-active', monotonicMs());
    void this.warnOfSettings(this.closing.signal);
  }

  send({ id, data }: CanFrame): boolean {
    // The module copies any length into its 8 bytes.
    if (data.length > LONGEST_FRAME) throw new RangeError(`A CAN frame of ${data.length} bytes`);
    // While bus-off the kernel takes frames and drops them.
    if (this.channel === null || this.controller.state === 'bus-off') return false;
    if ((id & 0xff) !== this.ownAddress) this.sendFrom(id & 0xff);
    return this.channel.send({ id, data, ext: true }) >= 0;
  }

  /** A read or a send can swallow the socket's one report that the interface went, so we also look. */
  check(nowMs: number): void {
    const state = readInterfaceState(this.name);
    if (state.kind !== 'up' || state.index !== this.index) return this.lose();
    this.controller.check(state.hasCarrier, nowMs);
    this.followController();
  }

  async close(): Promise<void> {
    this.closing.abort();
    // The module must not be stopped from within its own callbacks, nor freed before its handles have closed.
    await sleep(0);
    if (this.running) {
      this.running = false;
      this.channel?.stop();
    }
    await sleep(0);
    // Only garbage collection closes the socket, and the channel's listeners keep this object alive.
    this.channel = null;
  }

  private receive(message: RawCanMessage): void {
    if (this.closing.signal.aborted) return;
    const { id, data } = message;
    if (message.err) {
      const state = stateInErrorFrame(id, data);
      if (state !== null) this.controller.enter(state, monotonicMs());
    } else if (message.ext && !message.rtr && data.length <= LONGEST_FRAME) {
      if (this.controller.awaitsEvidence) this.controller.noteFrame(monotonicMs());
      this.events.onFrame({ id, data });
    }
    this.followController();
  }

  private sendFrom(address: number): void {
    this.ownAddress = address;
    if (this.wantedPgns !== 'all') this.setFilters();
    this.limiting ??= this.descriptor === null ? Promise.resolve(false) : limitQueuedFrames(this.descriptor);
  }

  /** After a bus-off any frame is worth hearing, as evidence. */
  private followController(): void {
    if (this.isHearingAll === this.controller.awaitsEvidence) return;
    this.isHearingAll = this.controller.awaitsEvidence;
    this.setFilters();
  }

  private get wantedPgns(): WantedPgns {
    return this.isHearingAll ? 'all' : (this.events.wantedPgns ?? 'all');
  }

  private setFilters(): void {
    this.channel?.setRxFilters(kernelFilters(this.wantedPgns, this.ownAddress));
  }

  private lose(): void {
    this.events.report?.(SETTINGS_TOPIC, []);
    const { kind } = readInterfaceState(this.name);
    this.onLost(
      kind === 'up'
        ? `CAN interface ${this.name} was restarted.`
        : faultText(interfaceFault(this.name, kind)),
    );
  }

  /** Looks once, and then again for as long as something is wrong, since some cures leave the link open. */
  private async warnOfSettings(signal: AbortSignal): Promise<void> {
    let said = '';
    do {
      await sleep(said === '' ? SETTINGS_DELAY_MS : SETTINGS_AGAIN_MS, undefined, { signal }).catch(() => {});
      const settings = signal.aborted ? null : await readCanSettings(this.name, signal);
      const canLimitOwnFrames = (await this.limiting) !== false;
      if (settings === null || signal.aborted) return;
      const conditions = judgeSettings(this.name, settings, {
        isShared: hasOtherReaders(this.name),
        canLimitOwnFrames,
      });
      const text = conditions.map(adviceOf).join('; ');
      if (text === said) continue;
      said = text;
      this.events.report?.(SETTINGS_TOPIC, conditions);
      if (text !== '') this.events.notify({ level: 'warning', topic: SETTINGS_TOPIC, text });
    } while (said !== '');
  }
}

export function socketCanRoute(name: string, events: BusLinkEvents): BusRoute {
  const openChannel = loadSocketCan();
  const controller = new ControllerWatch(name, events);
  return {
    topic: 'bus link',
    name,
    connect(): BusConnection {
      // The module gives no reason when it fails, and opens an interface that is down without complaint.
      const state = readInterfaceState(name);
      if (state.kind !== 'up') throw new FaultError(interfaceFault(name, state.kind));
      const { opened: channel, descriptor } = withDescriptor(() => orNull(() => openChannel(name)));
      if (channel === null) {
        throw new FaultError({
          problem: `The kernel gives no CAN socket for ${name}.`,
          cure: 'In a service or container, allow AF_CAN. Otherwise run: sudo modprobe can_raw',
        });
      }
      return new SocketCanConnection(channel, descriptor, name, state.index, controller, events);
    },
  };
}

import { randomInt } from 'node:crypto';
import { monotonicMs, RealTimeDriver } from '../links/host-clock.js';
import { UNASSIGNED_MANUFACTURER } from '../bridge/config/config.js';
import type { BusLink, BusLinkEvents } from '../links/link.js';
import { openBus } from '../links/open.js';
import { type BusSpec, GATEWAY_FORMS } from '../links/spec.js';
import { DeviceSurvey } from '../n2k/device-survey.js';
import { type Device, DeviceTable } from '../n2k/device-table.js';
import type { N2kMessage } from '../n2k/frame.js';
import { N2kNode, type N2kNodeOptions } from '../n2k/node.js';
import type { Sending } from '../n2k/sending.js';
import type { Notify } from '../support/notice.js';
import { VERSION } from '../support/version.js';

export type LiveBusSpec = Exclude<BusSpec, { kind: 'sim' | 'file' | 'stdout' }>;

export const LIVE_BUS_FORMS = `a SocketCAN name such as can0, ${GATEWAY_FORMS}`;

/** Whether other devices can be heard on it. */
export function isLiveBus(spec: BusSpec): spec is LiveBusSpec {
  return spec.kind !== 'sim' && spec.kind !== 'file' && spec.kind !== 'stdout';
}

/** To talk to one device, to find out about all of them, or to hear everything and send nothing. */
type Role = 'call' | 'survey' | 'listen';

/** A passing tool. Its high address and NAME make it yield to the boat's own devices. */
function toolIdentity(): Pick<N2kNodeOptions, 'name' | 'address' | 'seed' | 'product'> {
  return {
    name: {
      uniqueNumber: randomInt(2 ** 21 - 3),
      manufacturerCode: UNASSIGNED_MANUFACTURER,
      deviceInstance: 0,
      deviceFunction: 130,
      deviceClass: 10,
      systemInstance: 0,
      industryGroup: 4,
    },
    address: 249,
    seed: randomInt(2 ** 31),
    product: {
      productCode: null,
      modelId: 'gnss2n2k tool',
      softwareVersion: VERSION,
      modelVersion: '',
      serialCode: '',
      loadEquivalency: null,
    },
  };
}

/** A subcommand's node on a bus, with an address of its own. */
export class BusClient {
  onMessage: (message: N2kMessage) => void = () => {};

  private readonly table = new DeviceTable();
  private readonly node: N2kNode;
  private readonly driver: RealTimeDriver;
  private link: BusLink | null = null;

  private constructor(notify: Notify, role: Role) {
    this.node = new N2kNode({
      ...toolIdentity(),
      notify,
      overhear: role !== 'call',
      send: (frame): boolean => role !== 'listen' && (this.link?.send(frame) ?? false),
      onMessage: (message, nowMs): void => {
        this.table.observe(message, nowMs);
        this.onMessage(message);
      },
    });
    const parts = role === 'survey' ? [this.node, new DeviceSurvey(this.node, this.table)] : [this.node];
    this.driver = new RealTimeDriver({
      nextDueMs: (): number => Math.min(...parts.map((part) => part.nextDueMs())),
      advance: (nowMs): void => parts.forEach((part) => part.advance(nowMs)),
    });
  }

  static async open(spec: LiveBusSpec, notify: Notify, role: Role = 'call'): Promise<BusClient> {
    const client = new BusClient(notify, role);
    const { node } = client;
    const events: BusLinkEvents = {
      onUp: () => client.act((nowMs) => role !== 'listen' && node.busUp(nowMs)),
      onDown: () => client.act((nowMs) => node.busDown(nowMs)),
      onFrame: (frame) => client.act((nowMs) => node.receive(frame, nowMs)),
      onSending: (sending) => client.act((nowMs) => node.setSending(sending, nowMs)),
      onControllerState: (state) => client.act((nowMs) => node.setControllerState(state, nowMs)),
      notify,
    };
    client.link = await openBus(spec, events, {
      failFast: true,
      purpose: role === 'call' ? 'node' : 'survey',
    });
    return client;
  }

  /** Null until the claim has succeeded. */
  get address(): number | null {
    return this.node.address;
  }

  get sending(): Sending | null {
    return this.node.status().sending;
  }

  devices(): Device[] {
    return this.table.devices(monotonicMs());
  }

  request(pgn: number, dst: number): void {
    this.act((nowMs) => this.node.request(pgn, dst, nowMs));
  }

  send(message: Omit<N2kMessage, 'src'>): void {
    this.act((nowMs) => this.node.send(message, nowMs));
  }

  async close(): Promise<void> {
    this.driver.stop();
    await this.link?.close();
  }

  private act(action: (nowMs: number) => unknown): void {
    action(monotonicMs());
    this.driver.rearm();
  }
}

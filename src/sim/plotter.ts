import { positionRapidPgn } from '../../pgn/index.js';
import type { Timed } from '../support/timed.js';
import { UNASSIGNED_MANUFACTURER } from '../bridge/config/config.js';
import { DeviceSurvey } from '../n2k/device-survey.js';
import { type Device, DeviceTable } from '../n2k/device-table.js';
import type { N2kMessage } from '../n2k/frame.js';
import {
  type Acknowledge,
  GROUP_FUNCTION_PGN,
  GROUP_FUNCTION_PRIORITY,
  parseGroupFunction,
} from '../n2k/group-function.js';
import { N2kNode } from '../n2k/node.js';
import { VERSION } from '../support/version.js';
import type { VirtualBus } from './bus.js';

const DISPLAY = {
  deviceClass: 120,
  deviceFunction: 130,
  deviceInstance: 0,
  systemInstance: 0,
  industryGroup: 4,
};

/** A chartplotter: it finds the position source on the bus, keeps what that sends, and can ask it for changes. */
export class SimulatedPlotter implements Timed {
  readonly node: N2kNode;
  private readonly table = new DeviceTable();
  private readonly survey: DeviceSurvey;
  private onAcknowledge: ((acknowledge: Acknowledge) => void) | null = null;

  constructor(bus: VirtualBus, startMs: number, address: number = 3) {
    const port = bus.attach((frame, nowMs) => this.node.receive(frame, nowMs));
    this.node = new N2kNode({
      address,
      name: { ...DISPLAY, uniqueNumber: address, manufacturerCode: UNASSIGNED_MANUFACTURER },
      seed: address,
      product: {
        productCode: 2,
        modelId: 'Simulated plotter',
        softwareVersion: VERSION,
        modelVersion: '',
        serialCode: String(address),
        loadEquivalency: 1,
      },
      send: port.send,
      notify: () => undefined,
      onMessage: (message, nowMs) => this.observe(message, nowMs),
    });
    this.survey = new DeviceSurvey(this.node, this.table);
    this.node.busUp(startMs);
  }

  source(nowMs: number): Device | null {
    return (
      this.table.devices(nowMs).find(({ pgns }) => pgns.some(({ pgn }) => pgn === positionRapidPgn.pgn)) ??
      null
    );
  }

  /** Sends a group function to the source. False while there is none. */
  ask(data: Uint8Array, nowMs: number, onAcknowledge: (acknowledge: Acknowledge) => void): boolean {
    const dst = this.source(nowMs)?.address;
    this.onAcknowledge = onAcknowledge;
    return (
      dst !== undefined &&
      this.node.send({ pgn: GROUP_FUNCTION_PGN, priority: GROUP_FUNCTION_PRIORITY, dst, data }, nowMs)
    );
  }

  nextDueMs(): number {
    return Math.min(this.node.nextDueMs(), this.survey.nextDueMs());
  }

  advance(nowMs: number): void {
    this.node.advance(nowMs);
    this.survey.advance(nowMs);
  }

  private observe(message: N2kMessage, nowMs: number): void {
    this.table.observe(message, nowMs);
    const answer = message.pgn === GROUP_FUNCTION_PGN ? parseGroupFunction(message.data) : null;
    if (answer?.kind === 'acknowledge') this.onAcknowledge?.(answer);
  }
}

import {
  AlertCommand,
  alertPgn,
  alertResponsePgn,
  AlertState,
  decode,
  encode,
  headingPgn,
  positionRapidPgn,
} from '../../pgn/index.js';
import { BROADCAST_ADDRESS, type CanFrame, headerOf, type N2kMessage } from '../../src/n2k/frame.js';
import { framingOf } from '../../src/n2k/framing.js';
import { Reassembler } from '../../src/n2k/reassembler.js';
import { MessageSplitter } from '../../src/n2k/splitter.js';
import type { VirtualBus, VirtualPort } from '../../src/sim/bus.js';
import type { Truth } from '../../src/sim/receiver/voyage.js';
import type { Timed } from '../../src/support/timed.js';
import { RAD_PER_DEG } from '../../src/support/units.js';

const ADDRESS = 200;
const NAME = '0900C0FF0082F0C0';
const INTERVAL_MS = 1000;

/** A display with a GNSS receiver and compass of its own. It shows the bridge's alerts, and silences or acknowledges them in turn. */
export class Plotter implements Timed {
  northErrorDeg = 0;
  /** The ids of the alerts that it shows. */
  readonly shown = new Set<number>();
  /** Those that the bridge has ever confirmed as silenced or acknowledged. */
  readonly answered = new Set<number>();
  private readonly port: VirtualPort;
  private readonly splitter = new MessageSplitter(framingOf);
  private readonly alerts = new Reassembler({ framingOf, onMessage: (message): void => this.show(message) });
  private answers = 0;
  private dueMs = 0;

  constructor(
    bus: VirtualBus,
    private readonly truthAt: (atMs: number) => Truth,
  ) {
    this.port = bus.attach((frame, nowMs) => this.hear(frame, nowMs));
  }

  nextDueMs(): number {
    return this.dueMs;
  }

  advance(nowMs: number): void {
    if (nowMs < this.dueMs) return;
    this.dueMs = nowMs + INTERVAL_MS;
    const { latitudeDeg, longitudeDeg, headingDeg } = this.truthAt(nowMs);
    const position = { latitudeDeg: latitudeDeg + this.northErrorDeg, longitudeDeg };
    const heading = {
      sid: null,
      headingRad: headingDeg * RAD_PER_DEG,
      deviationRad: null,
      variationRad: null,
      reference: 0,
    };
    this.send(positionRapidPgn.pgn, encode(positionRapidPgn, position));
    this.send(headingPgn.pgn, encode(headingPgn, heading));
  }

  private hear(frame: CanFrame, nowMs: number): void {
    if (headerOf(frame.id).pgn === alertPgn.pgn) this.alerts.receive(frame, nowMs);
  }

  private show({ data }: N2kMessage): void {
    const { id, state } = decode(alertPgn, data);
    if (state === AlertState.normal) return void this.shown.delete(id!);
    this.shown.add(id!);
    if (state !== AlertState.active) return void this.answered.add(id!);
    const command = this.answers++ % 2 === 0 ? AlertCommand.acknowledge : AlertCommand.silence;
    // The first 16 bytes say which alert is meant.
    this.send(
      alertResponsePgn.pgn,
      Uint8Array.of(...data.subarray(0, 16), ...Buffer.from(NAME, 'hex'), 0xfc | command),
    );
  }

  private send(pgn: number, data: Uint8Array): void {
    for (const frame of this.splitter.split({ pgn, priority: 2, src: ADDRESS, dst: BROADCAST_ADDRESS, data }))
      this.port.send(frame);
  }
}

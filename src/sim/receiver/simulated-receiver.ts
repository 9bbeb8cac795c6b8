import type { Timed } from '../../support/timed.js';
import { beaconPeriodS, writeBeaconSignal } from './beacon.js';
import { CommandInput } from './command-input.js';
import { CorrectionInput } from './corrections.js';
import { Firmware } from './firmware.js';
import { Instrument } from './instrument.js';
import { HEADING_FIRST, MESSAGES, type WriteMessage } from './messages.js';
import { MODELS } from './models.js';
import { completeOptions, type Incident, type SimulationOptions } from './options.js';
import { OutputBuffer } from './output-buffer.js';
import { garbled, InputLine, LineLoad, PoorLine, TransmitBuffer } from './serial-line.js';
import type { Truth } from './voyage.js';

export interface SimulatedReceiverOptions extends Partial<SimulationOptions> {
  /** Gets the bytes of one epoch or one reply (with `serialTiming`, of one message), and may keep them. */
  readonly onData: (bytes: Uint8Array) => void;
}

const SAVE_MS = 5000;
const BOOT_MS = 2000;

interface Stream {
  readonly write: WriteMessage;
  readonly periodMs: number;
  /** On the steady scale, whose whole milliseconds add up without error. */
  nextSteadyMs: number;
}

/** While busy, the receiver leaves commands waiting. */
type Busy = { readonly with: 'saving' | 'saving before a restart' | 'starting'; readonly untilMs: number };

/** Slow rates such as 0.3333 Hz fall on the receiver's own steps of 50 ms. */
const periodMsOf = (rateHz: number): number =>
  rateHz < 1 ? 50 * Math.round(20 / rateHz) : Math.round(1000 / rateHz);

/** A Hemisphere satellite compass on a moving boat. The same options and input give the same bytes. */
export class SimulatedReceiver implements Timed {
  /** The rate at which the other end listens; null when it is always right. */
  hostBaud: number | null = null;
  /** Ignores commands, as with a broken transmit wire. */
  mute = false;
  /** Hides the sky, which takes heading too. */
  fixLost = false;
  headingLost = false;
  /** The antennas give no heading, and the gyro carries it for three minutes. */
  coasting = false;
  /** How many messages the port has had no room for. */
  droppedMessages = 0;
  /** Counts only where the baud rate is a limit. */
  readonly inputLine = new InputLine();

  private readonly options: SimulationOptions;
  private readonly onData: (bytes: Uint8Array) => void;
  private readonly out = new OutputBuffer();
  private readonly input = new CommandInput();
  private readonly load = new LineLoad();
  private readonly transmitting = new TransmitBuffer();
  private readonly poorLine = { inward: new PoorLine(), outward: new PoorLine() };
  private readonly incidents: Incident[];
  private readonly corrections: CorrectionInput;
  private readonly firmware: Firmware;
  private readonly instrument: Instrument;
  private streams: Stream[] = [];
  private nextSteadyMs = Infinity;
  private lastSteadyMs = -Infinity;
  private busy: Busy | null = null;
  private freeSinceMs = -Infinity;
  private lineBaud: number;

  constructor({ onData, ...given }: SimulatedReceiverOptions) {
    this.options = completeOptions(given);
    this.incidents = this.options.incidents.toSorted((a, b) => a.atS - b.atS);
    this.onData = onData;
    this.corrections = new CorrectionInput(this.options);
    this.firmware = new Firmware(this.options, this.out);
    this.instrument = new Instrument(this.options, this.firmware.config);
    this.lineBaud = this.options.baud;
    this.applyConfiguration(this.options.startMs);
  }

  get baud(): number {
    return this.lineBaud;
  }

  /** Rates in Hz of what this port sends. */
  get outputs(): ReadonlyMap<string, number> {
    return this.firmware.config.port().outputs;
  }

  /** Answers every command but queries with a failure. */
  set refusing(refusing: boolean) {
    this.firmware.refusing = refusing;
  }

  /** The present arguments of a setting such as `JMASK` or `JATT,HBIAS`. */
  setting(name: string): readonly string[] | undefined {
    return this.firmware.config.settings.get(name);
  }

  /** The arguments that a setting will have after the next power cut. */
  savedSetting(name: string): readonly string[] | undefined {
    return this.firmware.saved.settings.get(name);
  }

  /** Every setting, baud rate and output of every port as text, in force or as saved, for comparing two receivers. */
  snapshot(which: 'running' | 'saved'): Map<string, string> {
    return (which === 'saved' ? this.firmware.saved : this.firmware.config).snapshot();
  }

  /** With `serialTiming`, how long a message would now wait for the wire. */
  backlogMs(nowMs: number): number {
    return this.transmitting.backlogMs(nowMs);
  }

  truth(nowMs: number): Truth {
    return this.instrument.voyage.at((nowMs - this.options.startMs) / 1000);
  }

  /** Takes commands and corrections, and looks for each in all the bytes. The reply comes from a later `advance`. */
  write(bytes: Uint8Array, nowMs: number): void {
    if (this.mute || this.busy?.with === 'starting' || (this.hostBaud ?? this.baud) !== this.baud) return;
    const { serialTiming, limitToBaud, lineLimitBaud } = this.options;
    const arrivesMs = nowMs + this.inputLine.backlogMs(nowMs);
    const carried = serialTiming || limitToBaud ? this.inputLine.carry(bytes, this.baud, nowMs) : bytes;
    const heard = this.baud > lineLimitBaud ? this.poorLine.inward.carry(carried) : carried;
    this.input.push(heard, arrivesMs);
    this.corrections.push(heard, this.firmware.config, nowMs);
  }

  /** Cycles the power: silence, a banner from all but old models, and then the saved settings. */
  reboot(nowMs: number): void {
    this.busy = { with: 'starting', untilMs: nowMs + BOOT_MS };
    this.input.clear();
    this.corrections.clear();
    this.transmitting.clear();
    this.firmware.restart();
    this.applyConfiguration(nowMs + BOOT_MS);
  }

  nextDueMs(): number {
    return Math.min(this.epochDueMs(), this.workDueMs(), this.transmitting.nextDueMs(), this.incidentDueMs());
  }

  advance(nowMs: number): void {
    for (let dueMs = this.nextDueMs(); dueMs <= nowMs; dueMs = this.nextDueMs()) {
      if (dueMs === this.transmitting.nextDueMs()) this.deliver(this.transmitting.take());
      else if (dueMs === this.incidentDueMs()) this.suffer(this.incidents.shift()!, dueMs);
      else if (dueMs === this.workDueMs()) this.work(dueMs);
      else this.sendEpoch(dueMs);
    }
  }

  private incidentDueMs(): number {
    return this.options.startMs + (this.incidents[0]?.atS ?? Infinity) * 1000;
  }

  private suffer({ kind }: Incident, nowMs: number): void {
    if (kind === 'lose-fix') this.fixLost = true;
    else if (kind === 'coast') this.coasting = true;
    else if (kind === 'lose-heading') this.headingLost = true;
    else if (kind === 'go-deaf') this.mute = true;
    else if (kind === 'reboot') this.reboot(nowMs);
    else this.fixLost = this.coasting = this.headingLost = this.mute = false;
  }

  private epochDueMs(): number {
    return this.nextSteadyMs - this.options.startUtcMs + this.options.startMs;
  }

  private workDueMs(): number {
    return this.busy?.untilMs ?? Math.max(this.input.nextDueMs(), this.freeSinceMs);
  }

  private work(nowMs: number): void {
    const finished = this.busy?.with;
    this.busy = null;
    this.freeSinceMs = nowMs;
    if (finished !== undefined) {
      const { firmware, isOld } = MODELS[this.options.model];
      if (finished !== 'starting') this.out.line('$> Save Complete');
      else if (!isOld) this.out.line(`$>STARTED,MFA,Ver=${firmware}`);
      this.flush(nowMs);
      if (finished === 'saving before a restart') this.reboot(nowMs);
      return;
    }
    const sequel = this.firmware.obey(this.input.take(), this.corrections.aid(nowMs));
    if (sequel === 'save') this.busy = { with: 'saving', untilMs: nowMs + SAVE_MS };
    if (sequel === 'save and restart')
      this.busy = { with: 'saving before a restart', untilMs: nowMs + SAVE_MS };
    // The reply to `$JBAUD` still goes out at the old rate.
    this.flush(nowMs);
    if (sequel === 'restart') this.reboot(nowMs);
    else this.applyConfiguration(nowMs);
  }

  /** Starts each output at its next whole multiple of its period, as a receiver does. */
  private applyConfiguration(fromMs: number): void {
    const { config } = this.firmware;
    const { startMs, startUtcMs } = this.options;
    const fromSteadyMs = Math.max(fromMs - startMs + startUtcMs, this.lastSteadyMs + 1);
    const stream = (write: WriteMessage, periodMs: number): Stream => ({
      write,
      periodMs,
      nextSteadyMs: Math.ceil(fromSteadyMs / periodMs) * periodMs,
    });
    this.streams = [...(this.options.serialTiming ? HEADING_FIRST : MESSAGES)].flatMap(([message, write]) => {
      const rateHz = this.outputs.get(message);
      return rateHz === undefined ? [] : [stream(write, periodMsOf(rateHz))];
    });
    if (beaconPeriodS(config) > 0)
      this.streams.push(stream((_, out) => writeBeaconSignal(config, out), beaconPeriodS(config) * 1000));
    this.nextSteadyMs = Math.min(...this.streams.map(({ nextSteadyMs }) => nextSteadyMs));
    this.lineBaud = config.port().baud;
    this.instrument.retune(config);
  }

  private sendEpoch(nowMs: number): void {
    const { out, nextSteadyMs: steadyMs } = this;
    const epoch = this.instrument.measure(steadyMs, this, this.corrections.aid(nowMs));
    this.lastSteadyMs = steadyMs;
    this.nextSteadyMs = Infinity;
    for (const stream of this.streams) {
      if (stream.nextSteadyMs === steadyMs) {
        stream.nextSteadyMs += stream.periodMs;
        const start = out.length;
        stream.write(epoch, out);
        if (!this.admits(out.length - start, nowMs)) {
          out.length = start;
          this.droppedMessages++;
        }
        if (this.options.serialTiming) this.flush(nowMs);
      }
      this.nextSteadyMs = Math.min(this.nextSteadyMs, stream.nextSteadyMs);
    }
    this.flush(nowMs);
  }

  private admits(length: number, nowMs: number): boolean {
    if (this.options.serialTiming) return this.transmitting.hasRoomFor(length);
    return !this.options.limitToBaud || this.load.admits(length, this.baud, nowMs);
  }

  private flush(nowMs: number): void {
    if (this.out.length === 0) return;
    const bytes = this.out.take();
    if (this.options.serialTiming) this.transmitting.push(bytes, this.baud, nowMs);
    else this.deliver({ bytes, baud: this.baud });
  }

  private deliver({ bytes, baud }: { readonly bytes: Uint8Array; readonly baud: number }): void {
    const heardBaud = this.hostBaud ?? baud;
    if (heardBaud !== baud) this.onData(garbled(bytes, baud, heardBaud));
    else this.onData(baud > this.options.lineLimitBaud ? this.poorLine.outward.carry(bytes) : bytes);
  }
}

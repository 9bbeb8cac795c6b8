import type { LineCursor } from '../../formats/common/line-cursor.js';
import { LineSplitter } from '../../formats/common/line-splitter.js';
import { formatYdRawLine, parseYdRawLine, type YdRawForm } from '../../formats/ydraw.js';
import { type CanFrame, headerOf } from '../../n2k/frame.js';
import { FaultError } from '../fault.js';
import { BUS_MS_PER_FRAME, Pace } from './pace.js';
import type { GatewayPort, GatewayProtocol } from './protocol.js';
import { isClaim } from './roll-call.js';
import { type FormMemory, FormSearch } from './ydraw-form.js';

/** Puts a YDNU-02 into its RAW mode. */
const SELECT_RAW = '0\n';
/** The longest fast packet. */
const GATEWAY_FRAMES = 32;
/** Traffic that has lasted this long is steady. */
const STEADY_MS = 2000;
const SILENCE_LIMIT_MS = 2000;
/** Longer than the limit of silence, so that a dead connection is not blamed on the gateway's settings. */
const ECHO_LIMIT_MS = 2500;
const MOST_UNECHOED_CLAIMS = 8;

interface YdRawOptions {
  readonly isNode: boolean;
  readonly isUsb: boolean;
  readonly memory: FormMemory;
}

const sourceOf = ({ id }: CanFrame): number => headerOf(id).src;
const hasSameData = (one: CanFrame, other: CanFrame): boolean => Buffer.compare(one.data, other.data) === 0;

/**
 * A gateway that speaks Yacht Devices RAW. A bus may be silent, but the connection is dead when steady traffic
 * stops, or when a gateway that has echoed our frames says nothing at all.
 */
export class YdRawProtocol implements GatewayProtocol {
  private readonly search: FormSearch;
  private readonly pace = new Pace(BUS_MS_PER_FRAME, GATEWAY_FRAMES);
  private readonly lines = new LineSplitter({ onLine: (line) => this.readLine(line), onTooLong: () => {} });
  private readonly ownSources = new Set<number>();
  private lastClaim: CanFrame | null = null;
  private unechoedClaims: CanFrame[] = [];
  private trafficBeganMs = -Infinity;
  private heardMs = -Infinity;
  private unansweredSinceMs = Infinity;
  private unechoedSinceMs = Infinity;
  private isLost = false;

  constructor(
    private readonly port: GatewayPort,
    private readonly options: YdRawOptions,
  ) {
    this.search = new FormSearch(options.memory, options.isNode, {
      write: (frame, form, nowMs) => this.write(frame, form, nowMs),
      onSending: (sending) => port.onSending(sending),
    });
  }

  start(): void {
    if (this.options.isUsb) this.port.write(SELECT_RAW);
    this.port.onReady();
  }

  receive(bytes: Uint8Array, nowMs: number): void {
    if (nowMs - this.heardMs >= SILENCE_LIMIT_MS) this.trafficBeganMs = nowMs;
    this.heardMs = nowMs;
    this.unansweredSinceMs = Infinity;
    this.lines.push(bytes);
  }

  send(frame: CanFrame, nowMs: number): boolean {
    this.search.noteWanted(nowMs);
    const { form } = this.search;
    if (form === null || nowMs < this.pace.roomAtMs || !this.write(frame, form, nowMs)) return false;
    this.pace.noteSent(nowMs);
    this.ownSources.add(sourceOf(frame));
    if (isClaim(frame)) {
      this.lastClaim = frame;
      this.unechoedClaims = [...this.unechoedClaims, frame].slice(-MOST_UNECHOED_CLAIMS);
    }
    if (this.options.memory.echoedForm !== null) {
      this.unansweredSinceMs = Math.min(this.unansweredSinceMs, nowMs);
      this.unechoedSinceMs = Math.min(this.unechoedSinceMs, nowMs);
    }
    return true;
  }

  isUnproven(): boolean {
    return this.options.memory.echoedForm !== null && this.heardMs === -Infinity;
  }

  nextDueMs(): number {
    if (this.isLost) return Infinity;
    return Math.min(this.silenceDueMs(), this.unechoedSinceMs + ECHO_LIMIT_MS, this.search.nextDueMs());
  }

  advance(nowMs: number): void {
    if (nowMs < this.nextDueMs()) return;
    if (nowMs >= this.silenceDueMs()) return this.lose();
    if (nowMs >= this.unechoedSinceMs + ECHO_LIMIT_MS) {
      this.unechoedSinceMs = Infinity;
      this.search.noteEchoStopped(nowMs);
    }
    this.search.advance(nowMs);
  }

  private write(frame: CanFrame, form: YdRawForm, nowMs: number): boolean {
    return this.port.write(formatYdRawLine(frame, form, Math.floor(nowMs)));
  }

  private silenceDueMs(): number {
    const isSteady = this.heardMs - this.trafficBeganMs >= STEADY_MS;
    return (isSteady ? this.heardMs : this.unansweredSinceMs) + SILENCE_LIMIT_MS;
  }

  private lose(): void {
    this.isLost = true;
    const cure = `Check the power of the gateway and the backbone, and the ${this.options.isUsb ? 'cable' : 'network'}.`;
    this.port.onFault(new FaultError({ problem: `${this.port.name} has fallen silent.`, cure }));
  }

  private readLine(line: LineCursor): void {
    const parsed = parseYdRawLine(line);
    if (parsed === null) return;
    if (parsed.direction === 'transmitted') return this.readTransmitted(parsed.frame, this.heardMs);
    this.search.noteHeard(parsed.frame, this.heardMs);
    this.port.onFrame(parsed.frame);
  }

  /** Besides our echoes, the gateway marks its own frames so, and perhaps those of its other clients. */
  private readTransmitted(frame: CanFrame, nowMs: number): void {
    const { form } = this.search;
    if (this.search.takeEcho(frame, nowMs) || form === null) return;
    const src = sourceOf(frame);
    if (isClaim(frame)) {
      const at = this.unechoedClaims.findIndex((claim) => hasSameData(claim, frame));
      if (at < 0) return this.readOthersClaim(frame);
      this.unechoedClaims.splice(at, 1);
      if (!this.ownSources.has(src)) return this.search.noteRewritten(form, src, nowMs);
    }
    if (!this.ownSources.has(src)) return;
    this.unechoedSinceMs = Infinity;
    this.search.noteKept(form);
  }

  /** The node must hear it when the gateway defends its own address. */
  private readOthersClaim(frame: CanFrame): void {
    const own = this.lastClaim;
    if (own !== null && sourceOf(own) === sourceOf(frame) && !hasSameData(own, frame))
      this.port.onFrame(frame);
  }
}

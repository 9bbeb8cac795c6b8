import {
  addressClaimPgn,
  configurationInformationPgn,
  encode,
  heartbeatPgn,
  isoRequestPgn,
  productInformationPgn,
} from '../../pgn/index.js';
import type { Timed } from '../support/timed.js';
import type { Notify } from '../support/notice.js';
import { AddressClaim, type ClaimState } from './address-claim.js';
import { type CanFrame, type ControllerState, FRAME_BYTES, headerOf, type N2kMessage } from './frame.js';
import { framingOf } from './framing.js';
import { Heartbeat, type HeartbeatOptions } from './heartbeat.js';
import {
  type ConfigurationInformation,
  encodeConfiguration,
  encodeProduct,
  type NodeIdentity,
  type NodeName,
  type ProductInformation,
} from './identity.js';
import type { ChangeGuard, PgnService } from './pgn-service.js';
import { Reassembler } from './reassembler.js';
import { type Listener, Responder } from './responder.js';
import { descriptionServices, type SelfDescription } from './self-description.js';
import { isBlocked, type Sending } from './sending.js';
import type { TransmitCounters } from './transmit-queue.js';
import { Transmitter } from './transmitter.js';
import { TRANSPORT_CONTROL_PGN } from './transport.js';

export interface N2kNodeOptions extends NodeIdentity, HeartbeatOptions {
  /** Should differ between hosts: it separates two nodes that were given the same NAME. */
  readonly seed: number;
  readonly product: ProductInformation;
  readonly configuration?: ConfigurationInformation;
  /** For the transmit list, besides the management PGNs and those that are served or listened for. */
  readonly transmitPgns?: readonly number[];
  /** For the receive list: the broadcasts that `onMessage` makes use of. */
  readonly receivePgns?: readonly number[];
  /** Also give `onMessage` what other nodes address to each other. */
  readonly overhear?: boolean;
  readonly notify: Notify;
  /** Must not block. False when the frame was not taken. */
  readonly send: (frame: CanFrame) => boolean;
  /** An address is held, and it or the NAME differs from what was last reported. */
  readonly onIdentity?: (identity: NodeIdentity, nowMs: number) => void;
  /** Another node has set installation texts. */
  readonly onConfiguration?: (changes: Partial<ConfigurationInformation>) => void;
  readonly onMessage?: (message: N2kMessage, nowMs: number) => void;
  /** The link has taken the last frame of a message. */
  readonly onSent?: (pgn: number, nowMs: number) => void;
}

export interface NodeStatus {
  readonly state: ClaimState;
  readonly address: number | null;
  readonly name: NodeName;
  /** The link takes no frames, as when the backbone has no power or nobody acknowledges. */
  readonly stalled: boolean;
  readonly controllerState: ControllerState;
  /** Null for a link that does not tell. */
  readonly sending: Sending | null;
  readonly counters: Readonly<TransmitCounters> &
    Readonly<Record<'framesReceived' | 'brokenMessages' | 'requestsDropped' | 'transfersFailed', number>>;
  readonly sizes: Readonly<Record<'transmitQueue' | 'transfers' | 'partialMessages' | 'requests', number>>;
}

/** One device on an NMEA 2000 bus: it holds an address, describes itself, and carries its owner's messages. */
export class N2kNode implements Timed {
  private readonly claim: AddressClaim;
  private readonly transmitter: Transmitter;
  private readonly reassembler: Reassembler;
  private readonly heartbeat: Heartbeat;
  private readonly responder: Responder;
  private readonly self: SelfDescription;
  private heldAddress: number | null = null;
  private reported: NodeIdentity | null = null;
  private sending: Sending | null = null;
  private framesReceived = 0;
  private brokenMessages = 0;

  constructor(private readonly options: N2kNodeOptions) {
    const { product, transmitPgns = [], receivePgns = [] } = options;
    const configuration = options.configuration ?? { installation1: '', installation2: '', manufacturer: '' };
    this.self = {
      product,
      configuration,
      transmitPgns: (): number[] => [
        ...transmitPgns,
        ...this.responder.server.services.keys(),
        ...this.responder.listeners.keys(),
      ],
      receivePgns: (): number[] => [...receivePgns, ...this.responder.listeners.keys()],
    };

    this.transmitter = new Transmitter({
      ...options,
      onClaimSent: (frame, nowMs): void => this.claim.noteSent(frame, nowMs),
      onStalled: (nowMs): void => this.claim.start(nowMs),
    });
    this.claim = new AddressClaim({
      ...options,
      sendClaim: (frame, nowMs): void => this.transmitter.queue.sendClaim(frame, nowMs),
      onChange: (nowMs): void => this.followClaim(nowMs),
    });
    this.reassembler = new Reassembler({
      framingOf,
      onMessage: (message, nowMs, carrier): void => this.dispatch(message, nowMs, carrier),
      onBroken: (): void => void this.brokenMessages++,
      responder: {
        isOwnAddress: (address): boolean => address === this.heldAddress,
        sendControl: (dst, payload, nowMs): void =>
          this.transmitter.sendFrames(TRANSPORT_CONTROL_PGN, dst, [payload], nowMs),
      },
    });
    this.heartbeat = new Heartbeat(options, (data, nowMs) =>
      this.transmitter.announce(heartbeatPgn.pgn, heartbeatPgn.priority, data, nowMs),
    );
    this.responder = new Responder(this.claim, this.transmitter);
    const services = descriptionServices(this.self, this.claim, (changes, nowMs) => {
      this.setConfiguration(changes, nowMs);
      options.onConfiguration?.(changes);
    });
    for (const service of [...services, this.heartbeat]) this.serve(service);
  }

  /** Null while no address is held. */
  get address(): number | null {
    return this.heldAddress;
  }

  get name(): NodeName {
    return this.claim.name;
  }

  /** Claims an address: others may have started, or taken ours, while we were away. */
  busUp(nowMs: number): void {
    this.heartbeat.controllerState = 'error-active';
    this.sending = null;
    this.transmitter.clear();
    this.claim.start(nowMs);
  }

  busDown(nowMs: number): void {
    this.sending = null;
    this.transmitter.clear();
    this.claim.stop(nowMs);
  }

  /** Leaves the bus while the link takes no frames, and claims again once they get through. */
  setSending(sending: Sending, nowMs: number): void {
    const was = this.sending;
    const curedState = sending.state === 'confirmed' ? was?.state : undefined;
    if (isBlocked(sending)) this.busDown(nowMs);
    else if (isBlocked(was) || curedState === 'no-echo') this.busUp(nowMs);
    // The bus may only have been quiet, so the data is not held up.
    else if (curedState === 'no-answer') this.claim.repeat(nowMs);
    this.sending = sending;
  }

  setControllerState(state: ControllerState, nowMs: number): void {
    const wasOff = this.heartbeat.controllerState === 'bus-off';
    if (wasOff && state !== 'bus-off' && this.claim.state !== 'offline') this.busUp(nowMs);
    this.heartbeat.controllerState = state;
  }

  receive(frame: CanFrame, nowMs: number): void {
    this.framesReceived++;
    const header = headerOf(frame.id);
    const { pgn, src, dst } = header;
    if (pgn !== addressClaimPgn.pgn) this.claim.noteTraffic(src, nowMs);
    else if (frame.data.length === FRAME_BYTES) this.claim.noteClaim(src, frame.data, nowMs);
    if (pgn === TRANSPORT_CONTROL_PGN && dst === this.heldAddress) {
      this.transmitter.transport.receiveControl({ ...header, data: frame.data }, nowMs);
    }
    if (this.options.overhear || this.claim.isFor(dst)) this.reassembler.receive(frame, nowMs);
  }

  /** Broadcasts a measurement, which a newer one replaces and which is never sent late. `data` must not change. */
  publish(pgn: number, priority: number, data: Uint8Array, nowMs: number): void {
    this.transmitter.publish(pgn, priority, data, nowMs);
  }

  /** Sends any message, once an address is held. False when it is too long, or there is no room or no bus. */
  send(message: Omit<N2kMessage, 'src'>, nowMs: number): boolean {
    return this.transmitter.send(message, nowMs);
  }

  request(wanted: number, dst: number, nowMs: number): boolean {
    const { pgn, priority } = isoRequestPgn;
    return this.send({ pgn, priority, dst, data: encode(isoRequestPgn, { pgn: wanted }) }, nowMs);
  }

  /** Answers ISO requests and group functions for a PGN, in place of any earlier service for it. */
  serve(service: PgnService): void {
    this.responder.server.services.set(service.definition.pgn, service);
  }

  setInstance(deviceInstance: number, nowMs: number): void {
    this.claim.rename({ ...this.claim.name, deviceInstance }, nowMs);
  }

  service(pgn: number): PgnService | undefined {
    return this.responder.server.services.get(pgn);
  }

  /** Hands over the messages of a PGN that are addressed to this node, metered like requests. */
  listen(pgn: number, listener: Listener): void {
    this.responder.listeners.set(pgn, listener);
  }

  setChangeGuard(guard: ChangeGuard): void {
    this.responder.server.guard = guard;
  }

  setProduct(product: ProductInformation, nowMs: number): void {
    this.self.product = product;
    if (this.heldAddress !== null) this.announceProduct(nowMs);
  }

  setConfiguration(changes: Partial<ConfigurationInformation>, nowMs: number): void {
    this.self.configuration = { ...this.self.configuration, ...changes };
    const { pgn, priority } = configurationInformationPgn;
    this.transmitter.announce(pgn, priority, encodeConfiguration(this.self.configuration), nowMs);
  }

  status(): NodeStatus {
    const { queue, transport, stalled } = this.transmitter;
    return {
      state: this.claim.state,
      address: this.heldAddress,
      name: this.name,
      stalled,
      controllerState: this.heartbeat.controllerState,
      sending: this.sending,
      counters: {
        ...queue.counters,
        framesReceived: this.framesReceived,
        brokenMessages: this.brokenMessages,
        requestsDropped: this.responder.inbox.dropped,
        transfersFailed: transport.failures,
      },
      sizes: {
        transmitQueue: queue.size,
        transfers: transport.size,
        partialMessages: this.reassembler.size,
        requests: this.responder.inbox.size,
      },
    };
  }

  nextDueMs(): number {
    return Math.min(
      this.claim.nextDueMs(),
      this.transmitter.nextDueMs(),
      this.heartbeat.nextDueMs(),
      this.reassembler.nextDueMs(),
      this.responder.inbox.nextDueMs(),
    );
  }

  advance(nowMs: number): void {
    this.claim.advance(nowMs);
    this.transmitter.advance(nowMs);
    this.heartbeat.advance(nowMs);
    this.reassembler.advance(nowMs);
    this.responder.inbox.advance(nowMs);
  }

  private followClaim(nowMs: number): void {
    const { state, address, name } = this.claim;
    const wasHeld = this.heldAddress !== null;
    const isHeld = state === 'claimed';
    this.heldAddress = isHeld ? address : null;
    this.responder.inbox.setPaused(!isHeld);
    this.transmitter.followClaim(state, address, nowMs);
    if (!isHeld) return this.heartbeat.stop();
    if (!wasHeld) {
      this.announceProduct(nowMs);
      this.heartbeat.start(nowMs);
    }
    if (this.reported?.address === address && this.reported.name === name) return;
    this.reported = { address, name };
    this.options.onIdentity?.(this.reported, nowMs);
  }

  private announceProduct(nowMs: number): void {
    const { pgn, priority } = productInformationPgn;
    this.transmitter.announce(pgn, priority, encodeProduct(this.self.product), nowMs);
  }

  private dispatch(message: N2kMessage, nowMs: number, carrier?: 'transport'): void {
    this.responder.take(carrier === undefined ? message : { ...message, carrier }, nowMs);
    this.options.onMessage?.(message, nowMs);
  }
}

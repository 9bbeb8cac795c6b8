import { addressClaimPgn, commandedAddressPgn, decode, isoRequestPgn } from '../../pgn/index.js';
import type { AddressClaim } from './address-claim.js';
import { HIGHEST_ADDRESS, isAddressable, type N2kMessage } from './frame.js';
import { expectsAnswer, GROUP_FUNCTION_PGN } from './group-function.js';
import { compareNames } from './identity.js';
import { PgnServer } from './pgn-server.js';
import { isPersonal, type Question } from './reply-address.js';
import { RequestInbox } from './request-inbox.js';
import type { Transmitter } from './transmitter.js';

export type Listener = (message: N2kMessage, nowMs: number) => void;

/** Picks out the messages that ask something of a node, and has each answered in its turn. */
export class Responder {
  readonly server: PgnServer;
  readonly inbox = new RequestInbox((message, nowMs) => this.answer(message, nowMs));
  readonly listeners = new Map<number, Listener>();

  constructor(
    private readonly claim: AddressClaim,
    private readonly transmitter: Transmitter,
  ) {
    this.server = new PgnServer(transmitter);
  }

  take(message: Question, nowMs: number): void {
    if (!this.claim.isFor(message.dst)) return;
    if (message.pgn === commandedAddressPgn.pgn) this.takeCommandedAddress(message, nowMs);
    else if (message.pgn === isoRequestPgn.pgn) this.takeRequest(message, nowMs);
    else if (this.needsAnswer(message)) this.inbox.add(message, nowMs);
  }

  private needsAnswer(message: N2kMessage): boolean {
    const { pgn, data } = message;
    if (pgn === GROUP_FUNCTION_PGN) return expectsAnswer(data);
    return isAddressable(pgn) && isPersonal(message) && this.listeners.has(pgn);
  }

  private takeRequest(message: Question, nowMs: number): void {
    const { pgn } = decode(isoRequestPgn, message.data);
    // A claim needs no address and has a pace of its own.
    if (pgn === addressClaimPgn.pgn) this.claim.repeat(nowMs);
    else if (pgn !== null && (isPersonal(message) || this.server.services.has(pgn)))
      this.inbox.add(message, nowMs);
  }

  private takeCommandedAddress({ src, data }: N2kMessage, nowMs: number): void {
    const { claim } = this;
    const { newAddress } = decode(commandedAddressPgn, data);
    if (newAddress === null || compareNames(data, claim.nameBytes) !== 0) return;
    const { guard } = this.server;
    const outcome = !guard.allowsChanges ? 'denied' : newAddress > HIGHEST_ADDRESS ? 'failed' : 'accepted';
    guard.onAttempt(src, `address ${newAddress}`, outcome, nowMs);
    if (outcome !== 'accepted') return;
    if (newAddress === claim.address && claim.state === 'claimed') claim.repeat(nowMs);
    else claim.claim(newAddress, nowMs);
  }

  /** Returns the number of frames that the answer took. */
  private answer(message: Question, nowMs: number): number {
    // It was meant for whoever holds the address that we have since lost.
    if (!this.claim.isFor(message.dst)) return 0;
    const { queue } = this.transmitter;
    const framesBefore = queue.framesOffered;
    if (message.pgn === GROUP_FUNCTION_PGN) this.server.answerGroupFunction(message, nowMs);
    else if (message.pgn === isoRequestPgn.pgn)
      this.server.answerIsoRequest(decode(isoRequestPgn, message.data).pgn!, message, nowMs);
    else this.listeners.get(message.pgn)?.(message, nowMs);
    return queue.framesOffered - framesBefore;
  }
}

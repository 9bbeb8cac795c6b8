import { addressClaimPgn } from '../../pgn/index.js';
import type { Timed } from '../support/timed.js';
import type { Notify } from '../support/notice.js';
import { BROADCAST_ADDRESS, type CanFrame, canIdOf, HIGHEST_ADDRESS, NULL_ADDRESS } from './frame.js';
import { compareNames, encodeName, type NodeName } from './identity.js';

const CONTEST_MS = 250;
/** However many claims and requests arrive, ours are at least this far apart. */
const CLAIM_GAP_MS = 50;
const RETRY_WHEN_FULL_MS = 2500;
const INTRUDER_GAP_MS = 1000;
/** A twin that has not changed its NAME this soon after our answer is not going to. */
const TWIN_WINDOW_MS = 1000;
const ADDRESSES = HIGHEST_ADDRESS + 1;
const UNIQUE_NUMBERS = 2 ** 21;

export type ClaimState = 'offline' | 'claiming' | 'claimed' | 'cannot-claim';

interface AddressClaimOptions {
  readonly name: NodeName;
  readonly address: number;
  readonly seed: number;
  readonly notify: Notify;
  sendClaim(frame: CanFrame, nowMs: number): void;
  /** The state, the address or the NAME has changed. */
  onChange(nowMs: number): void;
}

/** Gets an address and keeps it, by the contest of ISO 11783-5. */
export class AddressClaim implements Timed {
  state: ClaimState = 'offline';
  /** The address that is held, or else the one being tried. */
  address: number;
  name: NodeName;
  nameBytes: Uint8Array;
  private readonly lastHeardMs = new Float64Array(ADDRESSES).fill(-Infinity);
  private readonly heldByLowerName = new Uint8Array(ADDRESSES);
  private claimDueMs = Infinity;
  private lastClaimMs = -Infinity;
  /** When the contest is won, or when to try again on a full bus. */
  private stateDueMs = Infinity;
  private twinHeardMs = -Infinity;
  private saidBusIsFull = false;

  constructor(private readonly options: AddressClaimOptions) {
    this.address = options.address;
    this.name = options.name;
    this.nameBytes = encodeName(options.name);
  }

  /** Whether a message to `dst` is meant for us, now or once the contest is won. */
  isFor(dst: number): boolean {
    return dst === BROADCAST_ADDRESS || (dst === this.address && this.state !== 'cannot-claim');
  }

  start(nowMs: number): void {
    this.claim(this.address, nowMs);
  }

  stop(nowMs: number): void {
    this.state = 'offline';
    this.claimDueMs = this.stateDueMs = Infinity;
    this.options.onChange(nowMs);
  }

  claim(address: number, nowMs: number): void {
    this.address = address;
    this.enter('claiming', Infinity, nowMs);
  }

  rename(name: NodeName, nowMs: number): void {
    this.setName(name);
    this.repeat(nowMs);
    this.options.onChange(nowMs);
  }

  /** Says again who we are, or that we have no address. */
  repeat(nowMs: number): void {
    if (this.state === 'offline') return;
    this.claimDueMs = this.lastClaimMs + CLAIM_GAP_MS;
    this.sendIfDue(nowMs);
  }

  /** The contest runs from when the link took the claim, which on a dead bus can be much later. */
  noteSent({ id }: CanFrame, nowMs: number): void {
    if (this.state !== 'claiming' || (id & 0xff) !== this.address) return;
    this.stateDueMs = Math.min(this.stateDueMs, nowMs + CONTEST_MS);
  }

  /** Any frame but a claim. A node that uses our address has missed our claim, or we have missed its. */
  noteTraffic(src: number, nowMs: number): void {
    if (src > HIGHEST_ADDRESS) return;
    this.lastHeardMs[src] = nowMs;
    if (src === this.address && this.state === 'claimed' && nowMs - this.lastClaimMs >= INTRUDER_GAP_MS) {
      this.repeat(nowMs);
    }
  }

  noteClaim(src: number, nameBytes: Uint8Array, nowMs: number): void {
    if (src > HIGHEST_ADDRESS) return;
    const order = compareNames(nameBytes, this.nameBytes);
    this.lastHeardMs[src] = nowMs;
    this.heldByLowerName[src] = order < 0 ? 1 : 0;
    if (this.state === 'offline' || this.state === 'cannot-claim') return;
    if (order === 0) this.meetTwin(src, nowMs);
    else if (src !== this.address) return;
    else if (order > 0) this.repeat(nowMs);
    else this.moveOn(nowMs);
  }

  nextDueMs(): number {
    return Math.min(this.claimDueMs, this.stateDueMs);
  }

  advance(nowMs: number): void {
    this.sendIfDue(nowMs);
    if (nowMs < this.stateDueMs) return;
    if (this.state === 'cannot-claim')
      return this.claim(
        this.quietestAddress(() => true)!,
        nowMs,
      );
    this.state = 'claimed';
    this.stateDueMs = Infinity;
    this.saidBusIsFull = false;
    this.options.notify({ level: 'info', topic: 'address', text: `claimed address ${this.address}` });
    this.options.onChange(nowMs);
  }

  private enter(state: ClaimState, stateDueMs: number, nowMs: number): void {
    this.state = state;
    this.stateDueMs = stateDueMs;
    this.options.onChange(nowMs);
    this.repeat(nowMs);
  }

  private sendIfDue(nowMs: number): void {
    if (nowMs < this.claimDueMs) return;
    this.claimDueMs = Infinity;
    this.lastClaimMs = nowMs;
    const { pgn, priority } = addressClaimPgn;
    const src = this.state === 'cannot-claim' ? NULL_ADDRESS : this.address;
    const id = canIdOf({ pgn, priority, src, dst: BROADCAST_ADDRESS });
    this.options.sendClaim({ id, data: this.nameBytes }, nowMs);
  }

  /** A copy of our state has our NAME. The newcomer takes another, so that displays keep the source they know. */
  private meetTwin(src: number, nowMs: number): void {
    const twinInsists = nowMs - this.twinHeardMs < TWIN_WINDOW_MS;
    if (this.state === 'claimed' && !twinInsists) {
      this.twinHeardMs = nowMs;
      return this.repeat(nowMs);
    }
    this.twinHeardMs = -Infinity;
    const noise = Math.imul(this.options.seed ^ Math.round(nowMs * 1000), 0x9e3779b1) >>> 11;
    const uniqueNumber = (this.name.uniqueNumber + 1 + (noise % (UNIQUE_NUMBERS - 1))) % UNIQUE_NUMBERS;
    this.setName({ ...this.name, uniqueNumber });
    const text = 'another node has our NAME, as after copying an SD card; taking a new unique number';
    this.options.notify({ level: 'warning', topic: 'name', text });
    if (src === this.address) this.moveOn(nowMs);
    else this.start(nowMs);
  }

  private setName(name: NodeName): void {
    this.name = name;
    this.nameBytes = encodeName(name);
  }

  private moveOn(nowMs: number): void {
    const next = this.quietestAddress((address) => this.heldByLowerName[address] === 0);
    if (next !== null) return this.claim(next, nowMs);
    if (!this.saidBusIsFull) {
      const text = `all ${ADDRESSES} addresses are taken; sending nothing until one comes free`;
      this.options.notify({ level: 'error', topic: 'address', text });
    }
    this.saidBusIsFull = true;
    this.enter('cannot-claim', nowMs + RETRY_WHEN_FULL_MS, nowMs);
  }

  /** The next address that was never heard, or else the one that has been silent longest. */
  private quietestAddress(mayTry: (address: number) => boolean): number | null {
    let best: number | null = null;
    for (let step = 1; step <= ADDRESSES; step++) {
      const address = (this.address + step) % ADDRESSES;
      if (mayTry(address) && (best === null || this.lastHeardMs[address]! < this.lastHeardMs[best]!))
        best = address;
    }
    return best;
  }
}

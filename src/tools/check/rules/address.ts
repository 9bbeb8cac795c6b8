import { addressClaimPgn, decode, isoRequestPgn } from '../../../../pgn/index.js';
import { HIGHEST_ADDRESS, NULL_ADDRESS } from '../../../n2k/frame.js';
import { error } from '../finding.js';
import { type Moment, Rule, type Sighting } from '../rule.js';

const CONFLICT = error('address', 'Two devices claim one address and neither moves');
const CANNOT_CLAIM = error('address', 'A device finds no free address');
const NO_ADDRESS = error('address', 'A device sends without an address');

/** An address that was silent for this long may pass to another device without a contest. */
const ABANDONED_MS = 2000;
const TIME_TO_MOVE_MS = 1250;

interface Contest {
  readonly claim: Sighting;
  readonly rivals: readonly [string, string];
}

/** What stays of a NAME when an installer changes its instances. */
function deviceOf({ data }: Sighting): string {
  const { manufacturerCode, uniqueNumber, deviceClass, deviceFunction } = decode(addressClaimPgn, data);
  return `maker ${manufacturerCode} no. ${uniqueNumber} (class ${deviceClass}/${deviceFunction})`;
}

/** A contest for an address is healthy when one of the two devices then claims another. */
export class AddressRule extends Rule {
  private readonly holders = new Map<number, string>();
  private readonly heardMs = new Map<number, number>();
  private readonly contests = new Map<number, Contest>();

  observe(seen: Sighting): void {
    this.expire(seen);
    if (seen.pgn === addressClaimPgn.pgn) this.observeClaim(seen);
    else if (seen.src >= NULL_ADDRESS && seen.pgn !== isoRequestPgn.pgn) {
      this.report(NO_ADDRESS, seen, `from source ${seen.src}`);
    }
    this.heardMs.set(seen.src, seen.nowMs);
  }

  private observeClaim(claim: Sighting): void {
    const device = deviceOf(claim);
    const { src, nowMs } = claim;
    if (src === NULL_ADDRESS) this.report(CANNOT_CLAIM, claim, device);
    this.leaveOtherAddresses(device, src);
    if (src > HIGHEST_ADDRESS) return;
    const holder = this.holders.get(src);
    this.holders.set(src, device);
    const isHeld = nowMs - (this.heardMs.get(src) ?? -Infinity) < ABANDONED_MS;
    if (holder !== undefined && holder !== device && isHeld && !this.contests.has(src)) {
      this.contests.set(src, { claim, rivals: [holder, device] });
    }
  }

  private leaveOtherAddresses(device: string, claimed: number): void {
    for (const [address, holder] of this.holders) {
      if (address === claimed) continue;
      if (holder === device) this.holders.delete(address);
      const rivals = this.contests.get(address)?.rivals;
      if (!rivals?.includes(device)) continue;
      this.contests.delete(address);
      this.holders.set(address, rivals[rivals[0] === device ? 1 : 0]);
    }
  }

  private expire({ nowMs }: Moment): void {
    for (const [address, { claim, rivals }] of this.contests) {
      if (nowMs - claim.nowMs <= TIME_TO_MOVE_MS) break;
      this.contests.delete(address);
      this.report(CONFLICT, claim, rivals.join(' and '));
    }
  }
}

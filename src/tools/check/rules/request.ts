import { addressClaimPgn, decode, isoAcknowledgePgn, isoRequestPgn } from '../../../../pgn/index.js';
import { BROADCAST_ADDRESS } from '../../../n2k/frame.js';
import { expectsAnswer, GROUP_FUNCTION_PGN, parseGroupFunction } from '../../../n2k/group-function.js';
import { error, type FaultKind } from '../finding.js';
import { STEERING_PGNS } from '../navigation-pgns.js';
import { Rule, type Sighting, streamKey } from '../rule.js';

const UNANSWERED = error('request', 'A request gets neither an answer nor a refusal');
const UNACKNOWLEDGED = error('request', 'A group function gets no reply');
const UNCLAIMED = error('request', 'A source stays silent when all are asked for their address claims');

const TIME_TO_ANSWER_MS = 2000;
/** A device that was silent for longer may be gone, and owes no answer. */
const PRESENT_MS = 5000;
const MAX_OPEN_REQUESTS = 4096;

interface OpenRequest {
  readonly kind: FaultKind;
  readonly request: Sighting;
  readonly src: number;
  readonly pgn: number;
}

/** A device that is on the bus leaves a request open. */
export class RequestRule extends Rule {
  private readonly heardMs = new Map<number, number>();
  private readonly sources = new Set<number>();
  private readonly open = new Map<number, OpenRequest>();

  observe(seen: Sighting): void {
    const { src, pgn, data } = seen;
    this.expire(seen.nowMs);
    this.heardMs.set(src, seen.nowMs);
    if (STEERING_PGNS.has(pgn)) this.sources.add(src);
    this.close(src, pgn);
    if (pgn === isoAcknowledgePgn.pgn) this.close(src, decode(isoAcknowledgePgn, data).pgn);
    else if (pgn === isoRequestPgn.pgn) this.observeRequest(seen);
    else if (pgn === GROUP_FUNCTION_PGN) this.observeGroupFunction(seen);
  }

  private observeRequest(request: Sighting): void {
    const { pgn } = decode(isoRequestPgn, request.data);
    if (pgn === null) return;
    if (request.dst !== BROADCAST_ADDRESS) this.expect({ kind: UNANSWERED, request, src: request.dst, pgn });
    else if (pgn === addressClaimPgn.pgn) {
      for (const src of this.sources) this.expect({ kind: UNCLAIMED, request, src, pgn });
    }
  }

  private observeGroupFunction(request: Sighting): void {
    const call = parseGroupFunction(request.data);
    if (call === null) return;
    if (!expectsAnswer(request.data)) return this.close(request.src, call.pgn);
    // Devices take a new interval without a word.
    if (call.kind === 'request' && call.intervalMs !== 'keep') return;
    this.expect({ kind: UNACKNOWLEDGED, request, src: request.dst, pgn: call.pgn });
  }

  private expect(open: OpenRequest): void {
    const { request, src } = open;
    const isPresent = request.nowMs - (this.heardMs.get(src) ?? -Infinity) <= PRESENT_MS;
    const key = streamKey(open);
    if (isPresent && src !== request.src && !this.open.has(key) && this.open.size < MAX_OPEN_REQUESTS) {
      this.open.set(key, open);
    }
  }

  private close(src: number, pgn: number | null): void {
    if (pgn !== null) this.open.delete(streamKey({ src, pgn }));
  }

  private expire(nowMs: number): void {
    for (const [key, { kind, request, src, pgn }] of this.open) {
      if (nowMs - request.nowMs <= TIME_TO_ANSWER_MS) break;
      this.open.delete(key);
      this.report(kind, { ...request, src, pgn }, `asked by ${request.src}`);
    }
  }
}

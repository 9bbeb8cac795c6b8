import {
  AcknowledgeControl,
  encode,
  extractField,
  fieldMatches,
  isoAcknowledgePgn,
} from '../../pgn/index.js';
import { BROADCAST_ADDRESS, FRAME_BYTES, isAddressable, type N2kMessage } from './frame.js';
import {
  type Command,
  encodeAcknowledge,
  encodeReply,
  GROUP_FUNCTION_PGN,
  GROUP_FUNCTION_PRIORITY,
  type Pairs,
  ParameterError,
  parseGroupFunction,
  PgnError,
  type Read,
  type Request,
  TransmissionError,
  type Verdict,
  type Write,
} from './group-function.js';
import {
  allAccepted,
  type ChangeGuard,
  describeTiming,
  type Done,
  type IntervalResult,
  type PgnService,
} from './pgn-service.js';
import { isPersonal, type Question, replyAddress } from './reply-address.js';
import { each, succeeded, unreadable, verdict, writeVerdict } from './verdict.js';

const LOWEST_PRIORITY = 7;

interface PgnServerLink {
  send(message: Omit<N2kMessage, 'src'>, nowMs: number): boolean;
  /** Broadcasts a message that makes any unsent one of its PGN pointless. */
  announce(pgn: number, priority: number, data: Uint8Array, nowMs: number): void;
  transfer(pgn: number, dst: number, data: Uint8Array, nowMs: number): void;
}

/** One group function being served. */
interface Call {
  readonly service: PgnService;
  readonly question: Question;
  /** The broadcast address when the sender has none of its own. */
  readonly src: number;
  readonly acknowledge: Done<Verdict>;
}

function describePairs({ pairs }: Pairs): string[] {
  // Text may be a command with a password in it.
  return pairs.map(({ field, value }) =>
    typeof value === 'number' ? `${field.name} ${Number(value.toPrecision(9))}` : field.name,
  );
}

/** Answers ISO requests and group functions for the PGNs that have a service, and refuses the rest. */
export class PgnServer {
  readonly services = new Map<number, PgnService>();
  guard: ChangeGuard = { allowsChanges: true, onAttempt: () => undefined };

  constructor(private readonly link: PgnServerLink) {}

  answerIsoRequest(pgn: number, question: Question, nowMs: number): void {
    const service = this.services.get(pgn);
    const refuse = (atMs: number): void => {
      const data = encode(isoAcknowledgePgn, { control: AcknowledgeControl.nak, groupFunction: null, pgn });
      const { priority } = isoAcknowledgePgn;
      if (isPersonal(question))
        this.link.send({ pgn: isoAcknowledgePgn.pgn, priority, dst: question.src, data }, atMs);
    };
    if (service === undefined) return refuse(nowMs);
    service.read(nowMs, (reading, readMs) => {
      if (typeof reading === 'number') refuse(readMs);
      else this.deliver(service, reading, question, readMs);
    });
  }

  answerGroupFunction(message: Question, nowMs: number): void {
    const asked = parseGroupFunction(message.data);
    if (asked === null || asked.kind === 'acknowledge' || asked.kind === 'reply') return;
    if (!isPersonal(message) && asked.kind !== 'request') return;
    const src = replyAddress(message);
    const acknowledge: Done<Verdict> = (result, atMs) => {
      if (isPersonal(message)) this.reply(src, encodeAcknowledge(asked.pgn, result), atMs);
    };
    const service = this.services.get(asked.pgn);
    if (service === undefined || asked.kind === 'malformed') {
      const pgnError = service === undefined ? PgnError.unsupported : PgnError.requestUnsupported;
      const codes = each('count' in asked ? asked.count : 0, ParameterError.unsupported);
      return acknowledge(verdict(pgnError, TransmissionError.none, codes), nowMs);
    }
    const call = { service, question: message, src, acknowledge };
    if (asked.kind === 'request') this.request(call, asked, nowMs);
    else if (asked.kind === 'command') this.command(call, asked, nowMs);
    else if (asked.kind === 'read') this.read(call, asked, nowMs);
    else this.write(call, asked, nowMs);
  }

  private request(call: Call, request: Request, nowMs: number): void {
    const { service, acknowledge } = call;
    const { intervalMs, offsetMs, count } = request;
    const result = (code: IntervalResult): Verdict =>
      code === 'unavailable'
        ? verdict(
            PgnError.unavailable,
            TransmissionError.requestUnsupported,
            each(count, ParameterError.none),
          )
        : verdict(PgnError.none, code, each(count, ParameterError.none));
    const sendOnce = (): void =>
      this.select(call, request, nowMs, (payloads, atMs) =>
        this.deliver(service, payloads, call.question, atMs),
      );
    const change = (set: (atMs: number, done: Done<IntervalResult>) => void): void => {
      const apply = (_: unknown, atMs: number): void => {
        const done = this.recording(call, describeTiming(request), acknowledge);
        if (!this.guard.allowsChanges) return done(result(TransmissionError.denied), atMs);
        set(atMs, (code, setMs) => done(result(code), setMs));
      };
      if (count === 0) apply(null, nowMs);
      else this.select(call, request, nowMs, apply);
    };
    const refuse = (): void => acknowledge(result(TransmissionError.unsupported), nowMs);

    if (intervalMs === 'keep' && offsetMs === 'keep') return sendOnce();
    if (service.setTiming !== undefined)
      return change((atMs, done) => service.setTiming?.(request, atMs, done));
    // Measurements leave when they arrive, so there is no phase to shift.
    if (offsetMs !== 'keep' && offsetMs > 0) return refuse();
    if (intervalMs === 'keep') return sendOnce();
    const wantedMs = intervalMs === 'default' ? null : intervalMs;
    if (service.setInterval !== undefined)
      return change((atMs, done) => service.setInterval?.(wantedMs, atMs, done));
    // What is sent only on request is already stopped, and at its default.
    return wantedMs === null || wantedMs === 0 ? sendOnce() : refuse();
  }

  private command(call: Call, command: Command, nowMs: number): void {
    const { service } = call;
    const { priority, count } = command;
    const isFixed = service.setPriority === undefined;
    const keeps =
      priority === 'keep' ||
      (isFixed && (priority === 'default' || priority === service.definition.priority));
    const changes = [...(keeps ? [] : [`priority ${priority}`]), ...describePairs(command)];
    const done = this.recording(call, changes, call.acknowledge);
    if (!keeps && (isFixed || (priority !== 'default' && priority > LOWEST_PRIORITY))) {
      return done(
        verdict(PgnError.none, TransmissionError.unsupported, each(count, ParameterError.unable)),
        nowMs,
      );
    }
    this.setFields(call, command, ParameterError.unsupported, nowMs, (result, setMs) => {
      if (keeps) return done(result, setMs);
      if (succeeded(result)) service.setPriority?.(priority === 'default' ? null : priority);
      const failure =
        result.pgnError === PgnError.denied ? TransmissionError.denied : TransmissionError.requestUnsupported;
      done(succeeded(result) ? result : { ...result, transmissionError: failure }, setMs);
    });
  }

  private read(call: Call, read: Read, nowMs: number): void {
    this.select(call, read.selection, nowMs, ([payload], atMs) => {
      const values = read.fieldNumbers.map((number) =>
        extractField(call.service.definition, number, payload!),
      );
      const codes = values.map((bytes) =>
        bytes === null ? ParameterError.invalidField : ParameterError.none,
      );
      if (!allAccepted(codes))
        return call.acknowledge(verdict(PgnError.none, TransmissionError.none, codes), atMs);
      const pairs = read.fieldNumbers.map((number, index) => ({ number, bytes: values[index]! }));
      if (this.reply(call.src, encodeReply(read, pairs), atMs)) return;
      call.acknowledge(verdict(PgnError.unavailable, TransmissionError.none, []), atMs);
    });
  }

  private write(call: Call, write: Write, nowMs: number): void {
    const { service } = call;
    // The reply carries the values as they now stand, which may have been rounded.
    const done = this.recording(call, describePairs(write), (result, setMs) => {
      if (!succeeded(result)) return call.acknowledge(result, setMs);
      service.read(setMs, (reading, readMs) => {
        const payload = typeof reading === 'number' ? undefined : reading[0];
        const pairs = write.pairs.map(({ number, bytes }) => ({
          number,
          bytes: (payload && extractField(service.definition, number, payload)) ?? bytes,
        }));
        this.reply(call.src, encodeReply(write, pairs), readMs);
      });
    });
    const setFields = (_: unknown, atMs: number): void =>
      this.setFields(call, write, ParameterError.readWriteUnsupported, atMs, done);
    if (write.selection.count === 0) setFields(null, nowMs);
    else this.select(call, write.selection, nowMs, setFields);
  }

  private setFields(
    { service, src }: Call,
    fields: Pairs,
    unsupported: number,
    nowMs: number,
    done: Done<Verdict>,
  ): void {
    const { count, pairs } = fields;
    if (!this.guard.allowsChanges) {
      return done(
        verdict(PgnError.denied, TransmissionError.none, each(count, ParameterError.denied)),
        nowMs,
      );
    }
    if (count === 0) return done(writeVerdict([]), nowMs);
    if (service.write === undefined) {
      const pgnError =
        unsupported === ParameterError.unsupported
          ? PgnError.requestUnsupported
          : PgnError.readWriteUnsupported;
      return done(verdict(pgnError, TransmissionError.none, each(count, unsupported)), nowMs);
    }
    const codes = unreadable(fields);
    if (codes !== null) return done(writeVerdict(codes), nowMs);
    service.write(pairs, src, nowMs, (written, writtenMs) => done(writeVerdict(written), writtenMs));
  }

  /** Goes on with the current messages that pass the filter, or acknowledges why there are none. */
  private select(
    { service, acknowledge }: Call,
    filter: Pairs,
    nowMs: number,
    next: Done<readonly Uint8Array[]>,
  ): void {
    const codes = unreadable(filter);
    if (codes !== null) {
      return acknowledge(
        verdict(PgnError.none, TransmissionError.none, codes.fill(0, 0, filter.pairs.length)),
        nowMs,
      );
    }
    service.read(nowMs, (reading, readMs) => {
      if (typeof reading === 'number') {
        return acknowledge(
          verdict(reading, TransmissionError.none, each(filter.count, ParameterError.unable)),
          readMs,
        );
      }
      const mismatches = (payload: Uint8Array): number[] =>
        filter.pairs.map(({ number, bytes }) =>
          fieldMatches(service.definition, number, payload, bytes, 0)
            ? ParameterError.none
            : ParameterError.outOfRange,
        );
      const passing = reading.filter((payload) => allAccepted(mismatches(payload)));
      if (passing.length > 0) next(passing, readMs);
      else acknowledge(verdict(PgnError.none, TransmissionError.none, mismatches(reading[0]!)), readMs);
    });
  }

  private recording({ service, src }: Call, changes: readonly string[], next: Done<Verdict>): Done<Verdict> {
    return (result, nowMs) => {
      const denied =
        result.pgnError === PgnError.denied || result.transmissionError === TransmissionError.denied;
      const outcome = succeeded(result) ? 'accepted' : denied ? 'denied' : 'failed';
      this.guard.onAttempt(src, `PGN ${service.definition.pgn} ${changes.join(', ')}`.trim(), outcome, nowMs);
      next(result, nowMs);
    };
  }

  private deliver(
    service: PgnService,
    payloads: readonly Uint8Array[],
    question: Question,
    nowMs: number,
  ): void {
    if (service.sendNow !== undefined) return service.sendNow(nowMs);
    const { pgn, priority } = service.definition;
    const dst = isAddressable(pgn) || isPersonal(question) ? replyAddress(question) : BROADCAST_ADDRESS;
    for (const data of payloads) {
      // Whoever asks by ISO transport may be unable to read a fast packet.
      if (question.carrier === 'transport' && data.length > FRAME_BYTES)
        this.link.transfer(pgn, dst, data, nowMs);
      else if (isAddressable(pgn)) this.link.send({ pgn, priority, dst, data }, nowMs);
      else this.link.announce(pgn, priority, data, nowMs);
    }
  }

  private reply(dst: number, data: Uint8Array, nowMs: number): boolean {
    return this.link.send({ pgn: GROUP_FUNCTION_PGN, priority: GROUP_FUNCTION_PRIORITY, dst, data }, nowMs);
  }
}

import { type Config, DEFAULT_CONFIG } from '../../bridge/config/config.js';
import { type PositionUnit, positionUnitOf, type SkipCause } from '../../formats/common/record.js';
import { chooseContent } from '../../logs/bus/choose-content.js';
import { FrameJoiner } from '../../logs/bus/frame-joiner.js';
import { leftOutLines } from '../../logs/bus/read-log.js';
import {
  type BusLogEvents,
  BusLogReader,
  type ChosenFormat,
  type ContentChoice,
} from '../../logs/bus/reader.js';
import { type OpenLog, openLog } from '../../logs/input/open-log.js';
import { ReceiverLogConverter } from '../../logs/receiver-conversion/converter.js';
import { concludeReceiverLog } from '../../logs/receiver/summary.js';
import { ReceiverTally } from '../../logs/receiver/tally.js';
import { FAULTS, isFault } from '../../receiver/framing/discard.js';
import { ReceiverParser } from '../../receiver/framing/parser.js';
import { UserError } from '../../support/errors.js';

const DAMAGE: readonly SkipCause[] = [
  'unreadable line',
  'line too long',
  'wrong length',
  'wrong checksum',
  'impossible value',
  'value rewritten by a spreadsheet',
];
/** A log may begin and end like this, so these are damage only between two messages. */
const FRAGMENTS: readonly SkipCause[] = ['cut record', 'stray bytes', 'unknown record'];
/** Two logs are read in turn, in steps this small, so that few messages wait for their partners. */
const STEP_BYTES = 16 * 1024;

export interface TrafficEvents extends Omit<BusLogEvents, 'onSkip'> {
  /** Position 0 is the whole log. */
  readonly onDamage?: (detail: string, position: number) => void;
}

export interface TrafficOptions extends ContentChoice {
  /** How a receiver's log becomes frames; the defaults when absent. */
  readonly config?: Config;
}

/** The bus traffic in a log, or what the bridge would send for a receiver's log. */
export interface Traffic {
  readonly log: OpenLog;
  readonly format: string;
  /** `frame` counts the frames that are made from a receiver's log. */
  readonly positionUnit: PositionUnit | 'frame';
  /** Reads a little more at each step. Returns lines on the sound parts of the log that were left out. */
  read(events: TrafficEvents, progress?: boolean): Steps;
}

type Steps = AsyncGenerator<void, readonly string[]>;

/** Holds back a fault that the start or the end of a log would explain, until a message follows it. */
class Fragments {
  private hasBegun = false;
  private held: [detail: string, position: number] | null = null;

  constructor(private readonly events: TrafficEvents) {}

  add(detail: string, position: number): void {
    if (this.hasBegun) this.held ??= [detail, position];
  }

  passMessage(): void {
    if (this.held !== null) this.events.onDamage?.(...this.held);
    this.held = null;
    this.hasBegun = true;
  }
}

async function* pushInSteps(
  log: OpenLog,
  parser: { push(chunk: Uint8Array): void },
  progress = false,
): AsyncGenerator<void> {
  for await (const chunk of log.chunks({ progress })) {
    for (let at = 0; at < chunk.length; at += STEP_BYTES)
      yield parser.push(chunk.subarray(at, at + STEP_BYTES));
  }
}

async function* readBus(
  log: OpenLog,
  format: ChosenFormat,
  events: TrafficEvents,
  progress?: boolean,
): Steps {
  const fragments = new Fragments(events);
  const reader = new BusLogReader(format, log.head, {
    ...events,
    onMessage(message, timeMs, position): void {
      fragments.passMessage();
      events.onMessage?.(message, timeMs, position);
    },
    onSkip(cause, position): void {
      if (DAMAGE.includes(cause)) events.onDamage?.(cause, position);
      else if (FRAGMENTS.includes(cause)) fragments.add(cause, position);
    },
  });
  yield* pushInSteps(log, reader, progress);
  reader.end();
  return leftOutLines(reader.tally);
}

async function* readReceiver(
  log: OpenLog,
  given: Config | undefined,
  events: TrafficEvents,
  progress?: boolean,
): Steps {
  let [frames, timeMs] = [0, 0];
  const joiner = new FrameJoiner({
    onMessage: (message) => events.onMessage?.(message, timeMs, frames),
    onBroken: (broken) => events.onBrokenPacket?.(broken, timeMs, frames),
  });
  const converter = new ReceiverLogConverter(given ?? DEFAULT_CONFIG, (frame, unixMs, elapsedMs) => {
    timeMs = unixMs;
    frames++;
    events.onFrame?.(frame, timeMs, frames);
    joiner.receive(frame, elapsedMs);
  });
  const tally = new ReceiverTally();
  const fragments = new Fragments(events);
  const parser = new ReceiverParser({
    onMessage(message): void {
      tally.addMessage(message);
      fragments.passMessage();
      converter.onMessage(message);
    },
    onPrefix: (text) => converter.onPrefix(text),
    onDiscard(discard): void {
      tally.addDiscard(discard);
      converter.onDiscard(discard);
      const { cause, line, offset } = discard;
      if (!isFault(cause)) return;
      const detail = `line ${line} (byte ${offset}): ${FAULTS[cause]}`;
      if (cause === 'cut' || cause === 'noise') fragments.add(detail, 0);
      else events.onDamage?.(detail, 0);
    },
  });
  yield* pushInSteps(log, parser, progress);
  parser.end();
  converter.end();
  if (tally.usableCount === 0) concludeReceiverLog(log, tally);
  if (!converter.hasStarted)
    throw new UserError(
      `Nothing to check in ${log.name}: none of its messages gives a PGN. "decode" shows them.`,
    );
  return log.leftOut?.().lines ?? [];
}

export async function openTraffic(path: string, options: TrafficOptions): Promise<Traffic> {
  const opened = await openLog(path);
  if (opened.head.length === 0) {
    opened.close();
    throw new UserError(`${opened.name} is empty.`);
  }
  const { log, format } = chooseContent(opened, { read: options.read, interface: options.interface });
  if (format === null) {
    const read: Traffic['read'] = (events, progress) => readReceiver(log, options.config, events, progress);
    return { log, format: 'receiver log', positionUnit: 'frame', read };
  }
  const read: Traffic['read'] = (events, progress) => readBus(log, format, events, progress);
  return { log, format: format.name, positionUnit: positionUnitOf(format), read };
}

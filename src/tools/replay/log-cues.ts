import type { Config } from '../../bridge/config/config.js';
import { UserError } from '../../support/errors.js';
import { framingOf } from '../../n2k/framing.js';
import { MessageSplitter } from '../../n2k/splitter.js';
import { chooseContent } from '../../logs/bus/choose-content.js';
import { concludeBusLog, readBusLog } from '../../logs/bus/read-log.js';
import type { BusLogEvents, ChosenFormat, ContentChoice } from '../../logs/bus/reader.js';
import { type OpenLog, openLog } from '../../logs/input/open-log.js';
import type { Chunks } from '../../logs/input/peek.js';
import { ReceiverLogConverter } from '../../logs/receiver-conversion/converter.js';
import { readReceiverLog } from '../../logs/receiver/read-receiver-log.js';
import { concludeReceiverLog } from '../../logs/receiver/summary.js';
import type { CueSheet } from './cue-sheet.js';
import type { Cue } from './player.js';

/** Parsing holds up the frames that are due, so it is done a little at a time. */
const SLICE_BYTES = 8192;

export interface LogToReplay {
  readonly path: string;
  readonly choice?: ContentChoice;
  readonly loop: boolean;
  /** How a receiver's log becomes frames. */
  readonly config: Config;
  readonly signal: AbortSignal;
}

function inSlices(log: OpenLog, isEnough: () => boolean): OpenLog {
  async function* chunks(): Chunks {
    for await (const chunk of log.chunks()) {
      for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
        yield chunk.subarray(at, at + SLICE_BYTES);
        if (isEnough()) return;
      }
    }
  }
  return { ...log, chunks };
}

/** Reads a log of either kind onto the sheet. Returns what writes its summary and fails if nothing was usable. */
async function readOntoSheet(
  log: OpenLog,
  format: ChosenFormat | null,
  config: Config,
  sheet: CueSheet,
  afterChunk: () => Promise<void>,
): Promise<(log: OpenLog) => void> {
  if (format === null) {
    const converter = new ReceiverLogConverter(config, (frame, _unixMs, elapsedMs) =>
      sheet.add(frame, elapsedMs),
    );
    const tally = await readReceiverLog(log, converter, afterChunk);
    converter.end();
    return (whole) => concludeReceiverLog(whole, tally);
  }
  const splitter = new MessageSplitter(framingOf);
  const events: BusLogEvents = {
    onFrame: (frame, timeMs) => sheet.add(frame, timeMs),
    onWholeRecord: (message, timeMs) => sheet.add(splitter.split(message), timeMs),
  };
  const tally = await readBusLog(log, format, events, afterChunk);
  return (whole) => concludeBusLog(whole, tally);
}

/** Hands a log's cues to `play`, a few at a time, and reads only as fast as they are played. */
export async function feedCues(
  { path, choice, loop, config, signal }: LogToReplay,
  sheet: CueSheet,
  play: (cues: readonly Cue[]) => Promise<void>,
): Promise<void> {
  const playSheet = async (): Promise<void> => {
    const cues = sheet.take();
    if (cues.length > 0) await play(cues);
  };
  for (let pass = 0; pass === 0 || loop; pass++) {
    const { log, format } = chooseContent(await openLog(path), choice);
    const slices = inSlices(log, () => signal.aborted || sheet.isPastWindow);
    const conclude = await readOntoSheet(slices, format, config, sheet, playSheet);
    sheet.endPass();
    await playSheet();
    if (signal.aborted) return;
    // A log that was left early would seem to be cut.
    if (pass === 0 && !sheet.isPastWindow) conclude(log);
    if (!sheet.passHasCues) {
      throw new UserError(`No frame of ${log.name} is left to send. Check the time window and the filters.`);
    }
    sheet.rewind();
  }
}

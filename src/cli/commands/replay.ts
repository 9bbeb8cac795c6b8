import { type Command, InvalidArgumentError } from 'commander';
import { UsageError } from '../../support/errors.js';
import { BUS_FORMS, parseBusSpec } from '../../links/spec.js';
import { HIGHEST_PGN } from '../../formats/common/record.js';
import type { ContentChoice } from '../../logs/bus/reader.js';
import { refuseToOverwrite } from '../../logs/output/overwrite-guard.js';
import { CueSheet } from '../../tools/replay/cue-sheet.js';
import { feedCues } from '../../tools/replay/log-cues.js';
import { replay } from '../../tools/replay/replay.js';
import { HIGHEST_ADDRESS, NULL_ADDRESS } from '../../n2k/frame.js';
import { examples, integerBetween, listOf, numberBetween } from '../arguments.js';
import { addContentOptions } from '../content-options.js';
import { loadConfig } from '../../service/config-file.js';
import { createLog } from '../../service/log.js';
import { stopSignal } from '../stop-signal.js';

interface Options extends ContentChoice {
  readonly bus: string;
  readonly speed: number;
  readonly loop?: boolean;
  readonly from?: number;
  readonly to?: number;
  readonly maxGap?: number;
  readonly pgn?: number[];
  readonly excludePgn?: number[];
  readonly src?: number[];
  readonly mapSrc?: [number, number][];
  readonly config?: string;
  readonly force?: boolean;
}

/** Seconds, `m:ss` or `h:mm:ss`, in milliseconds. */
function durationMs(text: string): number {
  if (!/^\d+(:[0-5]\d){0,2}(\.\d+)?$/.test(text)) {
    throw new InvalidArgumentError('Give seconds, m:ss or h:mm:ss, such as 90 or 1:30.');
  }
  return text.split(':').reduce((seconds, part) => seconds * 60 + Number(part), 0) * 1000;
}

function addressPair(text: string): [number, number] {
  const [from, to, ...rest] = text.split(/[=:]/);
  if (to === undefined || rest.length > 0) throw new InvalidArgumentError('Give OLD=NEW, such as 35=100.');
  return [integerBetween(0, NULL_ADDRESS)(from!), integerBetween(0, HIGHEST_ADDRESS)(to)];
}

async function run(path: string, options: Options): Promise<void> {
  const { from = 0, to = Infinity, loop = false, force = false } = options;
  const bus = parseBusSpec(options.bus);
  if (bus.kind === 'sim')
    throw new UsageError('Nothing would see a replay on --bus sim. Try --bus - instead.');
  if (to <= from) throw new UsageError('--to must be later than --from.');
  if (loop && path === '-')
    throw new UsageError('--loop reads the log again, so it needs a file, not standard input.');
  if (bus.kind === 'file' || bus.kind === 'stdout')
    refuseToOverwrite(path, bus.kind === 'file' ? bus.path : '-');

  const config = await loadConfig(options.config);
  const sheet = new CueSheet({
    speed: options.speed,
    longestGapMs: options.maxGap,
    fromMs: from,
    toMs: to,
    pgns: options.pgn,
    excludedPgns: options.excludePgn,
    sources: options.src,
    addressMap: new Map(options.mapSrc),
  });
  const ending = new AbortController();
  void stopSignal().then(() => ending.abort());
  try {
    const log = { path, choice: options, loop, config, signal: ending.signal };
    const { sentFrames, mostLateMs } = await replay((play) => feedCues(log, sheet, play), {
      bus,
      force,
      ending,
      notify: createLog(),
    });
    console.error(`Frames sent: ${sentFrames}, at most ${Math.round(mostLateMs)} ms late.`);
  } finally {
    // A silent pipe would keep the process alive.
    if (path === '-') process.stdin.destroy();
  }
}

export function register(program: Command): void {
  addContentOptions(program.command('replay'))
    .description('Play a bus log or a receiver log onto a bus, with its original timing')
    .argument('<LOG>', 'a bus or receiver log in any format, a recording, or - for standard input')
    .requiredOption('--bus <BUS>', BUS_FORMS)
    .option('--speed <FACTOR>', 'play faster or slower, from 0.01 to 1000000', numberBetween(0.01, 1e6), 1)
    .option('--loop', 'start again at the end, until stopped')
    .option(
      '--from <TIME>',
      'begin this long after the start of the log: seconds, m:ss or h:mm:ss',
      durationMs,
    )
    .option('--to <TIME>', 'end this long after the start of the log', durationMs)
    .option('--max-gap <TIME>', 'shorten longer silences to this', durationMs)
    .option(
      '--pgn <LIST>',
      'send only these PGNs, separated by commas',
      listOf(integerBetween(0, HIGHEST_PGN)),
    )
    .option('--exclude-pgn <LIST>', 'do not send these PGNs', listOf(integerBetween(0, HIGHEST_PGN)))
    .option(
      '--src <LIST>',
      'send only what came from these addresses of the log',
      listOf(integerBetween(0, NULL_ADDRESS)),
    )
    .option(
      '--map-src <OLD=NEW>',
      'give a device of the log another address; may be repeated',
      listOf(addressPair),
    )
    .option('--config <FILE>', 'the configuration with which a receiver log is converted')
    .option('--force', 'replay although other devices are live on the bus')
    .addHelpText(
      'after',
      examples(
        'replay trip.log --bus vcan0',
        'replay trip.log --bus can0 --force --loop --from 10:00 --to 12:30',
        'replay trip.log --bus - --speed 10 --src 35 --map-src 35=100 --pgn 129025,129029',
      ),
    )
    .action(run);
}

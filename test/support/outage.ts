import { expect } from 'vitest';
import { type CanFrame, headerOf } from '../../src/n2k/frame.js';
import { sentence } from './bytes.js';
import { eventually } from './program.js';
import { repeatWhileTesting } from './repeat.js';
import { gga, NOON, placeAt } from './sentences.js';

const EPOCH_MS = 200;
const NOT_AVAILABLE = 0x7fffffff;

/** A running bridge, as its log and the bus show it. */
interface Watched {
  readonly output: { readonly stderr: string };
  frames(): readonly CanFrame[];
}

/** Feeds a port with fixes in real time, from numbered places a thousandth of a degree apart, or with none. */
export function feedPlaces(write: (text: string) => unknown) {
  let place: number | null = 0;
  let count = 0;
  const send = () => {
    const fix = place === null ? { quality: 0 } : { place: placeAt(place * 60) };
    write(sentence(gga(NOON + (count++ * EPOCH_MS) / 1000, fix)));
  };
  repeatWhileTesting(send, EPOCH_MS);
  return (next: number | null) => ((place = next), send());
}

/** The claims and the 129025s among the frames, without repeats: `claim`, `no position` or a place's number. */
const storyOf = (frames: readonly CanFrame[]) =>
  frames
    .flatMap<string | number>(({ id, data }) => {
      const { pgn } = headerOf(id);
      if (pgn !== 129025) return pgn === 60928 ? ['claim'] : [];
      const latitude = Buffer.from(data).readInt32LE();
      return [latitude === NOT_AVAILABLE ? 'no position' : (latitude - 545_000_000) / 10_000];
    })
    .filter((event, index, all) => event !== all[index - 1]);

/** What the bus and the log show from now on. */
export function watchFromNow({ output, frames }: Watched) {
  const [framesBefore, logBefore] = [frames().length, output.stderr.length];
  const log = () => output.stderr.slice(logBefore);
  const story = () => storyOf(frames().slice(framesBefore));
  return {
    frames: () => frames().slice(framesBefore),
    story,
    shows: (event: string | number) => eventually(() => expect(story().at(-1), log()).toBe(event)),
    log,
    logs: (text: string) => eventually(() => expect(log()).toContain(text)),
    /** Each warning and error so far stands in the log once. */
    expectNoRepeats() {
      const troubles = log().match(/^(warning|error): .*/gm) ?? [];
      expect(troubles).toEqual([...new Set(troubles)]);
    },
  };
}

interface BusOutage {
  begin(): unknown;
  end(): unknown;
  /** What the log says of each. */
  readonly logs: { readonly begin: string; readonly end: string };
}

/**
 * Takes the bus from a bridge that sends place 0. Meanwhile the boat passes place 1 and loses its fix, so the
 * bus must never hear of place 1, and on its return must hear a claim, "not available", and then fresh data.
 */
export async function expectToOutlive(
  bridge: Watched,
  moveTo: (place: number | null) => void,
  outage: BusOutage,
) {
  const since = watchFromNow(bridge);
  await outage.begin();
  await since.logs(outage.logs.begin);
  moveTo(1);
  moveTo(null);
  await outage.end();
  await since.shows('no position');
  moveTo(0);
  await since.shows(0);
  await since.logs(outage.logs.end);
  const story = since.story();
  expect(story).not.toContain(1);
  expect(story.slice(story.indexOf('claim'))).toEqual(['claim', 'no position', 0]);
  for (const text of Object.values(outage.logs)) expect(since.log().split(text), since.log()).toHaveLength(2);
  since.expectNoRepeats();
}

import { describe, expect, it } from 'vitest';
import { VirtualClock } from '../../../src/support/virtual-clock.js';
import { CueSheet } from '../../../src/tools/replay/cue-sheet.js';
import { Lookout } from '../../../src/tools/replay/lookout.js';
import { type Cue, Player } from '../../../src/tools/replay/player.js';
import { type CanFrame, headerOf } from '../../../src/n2k/frame.js';
import { fromHex, toHex } from '../../support/bytes.js';

type Options = Partial<ConstructorParameters<typeof CueSheet>[0]>;

const frame = (id: number, hex = '00') => ({ id, data: fromHex(hex) });
const HEADING = frame(0x09f11201);

function cuesOf(log: [CanFrame, number | null][], options: Options = {}, passes = 1) {
  const sheet = new CueSheet({ speed: 1, ...options });
  for (let pass = 0; pass < passes; pass++, sheet.rewind()) for (const entry of log) sheet.add(...entry);
  return sheet.take();
}

const offsets = (times: (number | null)[], options?: Options, passes?: number) =>
  cuesOf(
    times.map((time) => [HEADING, time]),
    options,
    passes,
  ).map((cue) => cue.offsetMs);

describe('when frames are due', () => {
  it.each<[string, (number | null)[], Options, number[]]>([
    ['as in the log', [5000, 5100, 5350], {}, [0, 100, 350]],
    ['sooner at a higher speed', [5000, 5100, 5400], { speed: 4 }, [0, 25, 100]],
    ['in order when the log is not', [0, 100, 97, 200], {}, [0, 100, 100, 200]],
    ['on time after a line that is seconds late', [5000, 1000, 5100], {}, [0, 0, 100]],
    ['on time after a line that is seconds early', [0, 30_000, 100, 200], {}, [0, 0, 100, 200]],
    ['on time after late lines at the very end', [9000, 9100, 1000, 3000], {}, [0, 100, 100, 100]],
    [
      'inside a window that a late line does not move',
      [5000, 1000, 5100, 6000],
      { fromMs: 50, toMs: 1500 },
      [0, 900],
    ],
    ['after each long silence of a sparse log', [0, 5000, 10_000, 900_000], {}, [0, 5000, 10_000, 900_000]],
    ['straight on when a second recording begins', [90_000, 90_100, 0, 100], {}, [0, 100, 100, 200]],
    ["straight on when the logger's clock is set", [0, 100, 1e9, 1e9 + 100], {}, [0, 100, 100, 200]],
    ['after a shortened pause', [0, 60_000, 60_100], { longestGapMs: 500 }, [0, 500, 600]],
    ['1 ms apart without times', [null, null, null], {}, [0, 1, 2]],
    ['inside the window only', [7000, 8000, 8500, 9000], { fromMs: 1000, toMs: 2000 }, [0, 500]],
  ])('%s', (_, times, options, expected) => {
    expect(offsets(times, options)).toEqual(expected);
  });

  it('keeps the pace of a second recording that overlaps the first', () => {
    const recording = Array.from({ length: 400 }, (_, index) => index * 10);
    expect(offsets([...recording, ...recording]).slice(400)).toEqual(recording.map((ms) => ms + 3990));
  });

  it('goes on from one pass to the next', () => {
    expect(offsets([1000, 1500], {}, 3)).toEqual([0, 500, 600, 1100, 1200, 1700]);
  });
});

describe('which frames are sent', () => {
  const sent = (log: [CanFrame, number][], options: Options) =>
    cuesOf(log, options).map(({ frame }) => `${frame.id.toString(16)}#${toHex(frame.data)}`);

  it('filters by PGN and by source', () => {
    const log = [0x09f11201, 0x09f11202, 0x09f80101].map((id): [CanFrame, number] => [frame(id), 0]);
    expect(sent(log, { pgns: [127250], sources: [1] })).toEqual(['9f11201#00']);
    expect(sent(log, { excludedPgns: [127250] })).toEqual(['9f80101#00']);
  });

  it('maps an address as source and as destination, and never into the PGN', () => {
    const log = [0x18ea0102, 0x09f80101].map((id): [CanFrame, number] => [frame(id), 0]);
    expect(sent(log, { addressMap: new Map([[1, 0x40]]) })).toEqual(['18ea4002#00', '9f80140#00']);
  });

  it('cuts no fast packet at the edges of the window', () => {
    const log = ['00', '01', '20', '21'].map((hex, at): [CanFrame, number] => [
      frame(0x0df80501, hex),
      at * 10,
    ]);
    expect(sent(log, { fromMs: 5, toMs: 25 })).toEqual(['df80501#20', 'df80501#21']);
  });

  it('judges ISO transport by the PGN that it carries', () => {
    const log: [CanFrame, number][] = [
      [frame(0x18ecff01, '20 0900 02 FF 04FA01'), 0],
      [frame(0x18ebff01, '01'), 50],
    ];
    expect(sent(log, { pgns: [129540] })).toHaveLength(2);
    expect(sent(log, { excludedPgns: [129540] })).toEqual([]);
  });
});

describe('the player', () => {
  function play(cues: Cue[], accepts: (nowMs: number) => boolean = () => true) {
    const clock = new VirtualClock(500);
    const sent: [number, number][] = [];
    const notices: string[] = [];
    const player = new Player({
      send: ({ id }) => accepts(clock.nowMs) && sent.push([id, clock.nowMs]) > 0,
      notify: ({ text }) => notices.push(text),
    });
    player.load(cues, clock.nowMs);
    return { clock, player, sent, notices };
  }
  const every = (stepMs: number, count: number) =>
    Array.from({ length: count }, (_, id) => ({ frame: frame(id), offsetMs: id * stepMs }));

  it('does not drift over an hour in which every timer is 7 ms late', () => {
    const { clock, player, sent } = play(every(100, 36_001));
    player.advance(clock.nowMs);
    while (player.nextDueMs() < Infinity) player.advance((clock.nowMs = player.nextDueMs() + 7));
    expect(sent.at(-1)).toEqual([36_000, 500 + 3_600_000 + 7]);
  });

  it('keeps the order through a full queue, and is then on time again', () => {
    const { clock, player, sent } = play(every(10, 5), (nowMs) => nowMs < 505 || nowMs >= 525);
    clock.add(player);
    clock.runFor(100);
    expect(sent).toEqual([500, 525, 525, 530, 540].map((atMs, id) => [id, atMs]));
    expect(player.mostLateMs).toBe(15);
  });

  it('says once that a bus takes nothing, and once that it is back', () => {
    const { clock, player, sent, notices } = play(every(10, 3), (nowMs) => nowMs > 9000);
    clock.add(player);
    clock.runFor(10_000);
    expect(notices).toEqual([expect.stringContaining('takes no frames'), expect.stringContaining('again')]);
    expect(sent).toHaveLength(3);
  });
});

describe('the lookout', () => {
  function watch(onAsked: (lookout: Lookout) => void = () => {}) {
    const clock = new VirtualClock();
    const state = { asked: [] as CanFrame[] };
    const send = (request: CanFrame) => (state.asked.push(request), onAsked(lookout), true);
    const lookout = new Lookout(send);
    clock.add(lookout);
    return { clock, lookout, state };
  }

  it('sends nothing on a bus that is audibly live', () => {
    const { clock, lookout, state } = watch();
    lookout.hear(HEADING);
    clock.runFor(5000);
    expect([[...lookout.addresses], state.asked, lookout.nextDueMs()]).toEqual([[1], [], Infinity]);
  });

  it('finds a display that speaks only when asked', () => {
    const { clock, lookout, state } = watch((asker) => asker.hear(frame(0x18eeff09)));
    clock.runFor(5000);
    expect(state.asked.map(({ id, data }) => [headerOf(id), toHex(data)])).toEqual([
      [{ pgn: 59904, priority: 6, src: 254, dst: 255 }, '00EE00'],
    ]);
    expect([...lookout.addresses]).toEqual([9]);
  });
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  attitudePgn,
  cogSogPgn,
  gnssPositionPgn,
  headingPgn,
  positionDeltaPgn,
  positionRapidPgn,
  satellitesInViewPgn,
} from '../../../pgn/index.js';
import { bin1, saturday } from '../../support/blocks.js';
import { logOf, ofPgn, valuesOf } from '../../support/conversion.js';
import { rig } from '../../support/rig.js';
import { clockText, days, gga, hdt, NOON, placeAt, rmc, vtg, zda } from '../../support/sentences.js';

/** A bridge that holds its address, fed by hand. Times count from the first second, when feeding starts. */
function fed(toml = '') {
  const bench = rig({ toml, receiver: null });
  bench.clock.runUntil(1000);
  /** Each part arrives `spacingMs` after the one before, as on a serial line. */
  function play(
    count: number,
    periodMs: number,
    make: (seconds: number, index: number) => (string | Uint8Array)[],
    spacingMs = 5,
  ) {
    const startMs = bench.clock.nowMs;
    for (let index = 0; index < count; index++) {
      const epochMs = startMs + index * periodMs;
      make(NOON + (epochMs - 1000) / 1000, index).forEach((part, place) => {
        bench.clock.runUntil(epochMs + place * spacingMs);
        bench.feed(logOf([part]));
      });
      bench.clock.runUntil(epochMs + periodMs - 1);
    }
    bench.clock.runUntil(startMs + count * periodMs);
  }
  const heard = () => bench.tool.messages.map((message) => ({ ...message, atMs: message.atMs - 1000 }));
  return { ...bench, play, heard, times: (pgn: number) => ofPgn(heard(), pgn).map(({ atMs }) => atMs) };
}

describe('a measurement goes out when it arrives', () => {
  it('at the default rates, with 129026 at a true 4 Hz from 10 Hz', () => {
    const { play, times } = fed();
    play(600, 100, (seconds) => [gga(seconds), vtg(), hdt()]);
    expect(times(129025)).toEqual(Array.from({ length: 600 }, (_, index) => index * 100));
    expect(times(127250)).toEqual(Array.from({ length: 600 }, (_, index) => index * 100 + 10));
    expect(times(129029)).toEqual(Array.from({ length: 60 }, (_, index) => index * 1000));
    expect(times(129026)).toHaveLength(240);
    expect(times(129026).every((atMs) => atMs % 100 === 5)).toBe(true);
  });

  it('and jitter on the line loses no epoch', () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 0, max: 40 }), { minLength: 40, maxLength: 40 }), (delays) => {
        const { clock, feed, times } = fed();
        delays.forEach((delayMs, index) => {
          clock.runUntil(1000 + index * 100 + delayMs);
          feed(logOf([hdt()]));
        });
        clock.runFor(1);
        expect(times(127250)).toHaveLength(40);
      }),
    );
  });

  it('at the rate that the configuration gives, or not at all', () => {
    const { play, times } = fed(
      '[pgn.129025]\nrate_hz = 2\n[pgn.129029]\ninterval_ms = 200\n[pgn.127250]\nenabled = false',
    );
    play(100, 100, (seconds) => [gga(seconds), hdt()]);
    expect([129025, 129029, 127250].map((pgn) => times(pgn).length)).toEqual([20, 50, 0]);
  });

  it('or as soon as there is an address, unless it is no longer news', () => {
    const early = rig({ receiver: null });
    early.feed(logOf([gga(NOON)]));
    early.clock.runUntil(400);
    expect(valuesOf(early.tool.messages, positionRapidPgn)).toMatchObject([{ latitudeDeg: 54.5 }]);

    const { bridge, clock, feed, times } = fed();
    bridge.take({ kind: 'bus-down' }, clock.nowMs);
    feed(logOf([gga(NOON)]));
    clock.runFor(1500);
    bridge.take({ kind: 'bus-up' }, clock.nowMs);
    clock.runFor(1000);
    expect(times(129025)).toEqual([]);
  });
});

describe('one epoch', () => {
  const coarse = '5430.00,N,01015.00,E';

  it('gives one 129025, from the most precise sentence even when that comes last', () => {
    const { play, heard } = fed();
    play(10, 100, (seconds, index) => [
      rmc(seconds, { place: coarse }),
      `GPGLL,${coarse},${clockText(seconds)},A`,
      gga(seconds, { place: placeAt(index) }),
    ]);
    const thousandths = valuesOf(heard(), positionRapidPgn).map(({ latitudeDeg }) =>
      Math.round((latitudeDeg! - 54.5) * 60_000),
    );
    expect(thousandths).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  });

  it('is not lost with its best sentence', () => {
    const { play, times } = fed();
    play(10, 100, (seconds, index) => (index === 5 ? [rmc(seconds)] : [rmc(seconds), gga(seconds)]));
    expect(times(129025)).toHaveLength(10);
  });

  it('does not wait for a better sentence that is slower and not due', () => {
    const { play, times } = fed();
    play(40, 100, (seconds, index) => (index % 10 === 0 ? [rmc(seconds), gga(seconds)] : [rmc(seconds)]));
    expect(times(129025).slice(20, 23)).toEqual([2005, 2100, 2200]);
    expect(times(129025)).toHaveLength(40);
  });

  it('joins Bin1 at 10 Hz with GGA at 1 Hz', () => {
    const { play, heard, times } = fed();
    play(30, 100, (seconds, index) => [
      bin1(saturday(seconds), { latitudeDeg: 54.500000001 }),
      ...(index % 10 ? [] : [gga(seconds)]),
    ]);
    expect(times(129025)).toHaveLength(30);
    expect(valuesOf(heard(), gnssPositionPgn).at(-1)).toMatchObject({
      latitudeDeg: expect.closeTo(54.500000001, 11),
      hdop: 0.9,
      geoidalSeparationM: 40,
    });
  });

  it.each([
    ['follow', (seconds: number) => [gga(seconds), vtg(), hdt()]],
    ['lead', (seconds: number) => [hdt(), vtg(), gga(seconds)]],
  ])('has one SID, when the untimed sentences %s', (_, make) => {
    const { play, heard } = fed();
    play(300, 1000, make);
    const expected = Array.from({ length: 300 }, (_, index) => index % 253);
    for (const definition of [gnssPositionPgn, cogSogPgn, headingPgn]) {
      expect(valuesOf(heard(), definition).map(({ sid }) => sid)).toEqual(expected);
    }
  });

  it('gives one sky, when its pages trickle in', () => {
    const { play, heard } = fed();
    play(
      3,
      1000,
      (seconds) => [gga(seconds), 'GPGSV,1,1,01,05,45,120,44', 'GLGSV,1,1,01,70,45,120,40', hdt()],
      40,
    );
    expect(valuesOf(heard(), satellitesInViewPgn).map(({ satellites }) => satellites.length)).toEqual([
      2, 2, 2,
    ]);
  });

  it('has deltas that add up with the 129029 of their SID', () => {
    const { play, heard } = fed();
    play(25, 100, (seconds, index) => [gga(seconds, { place: placeAt(index) })]);
    const fixes = valuesOf(heard(), gnssPositionPgn);
    const rebuilt = valuesOf(heard(), positionDeltaPgn).map(({ sid, timeDeltaSeconds, latitudeDeltaDeg }) => {
      const fix = fixes.find((candidate) => candidate.sid === sid)!;
      return [
        Math.round((fix.timeSeconds! + timeDeltaSeconds! - NOON) * 10),
        Math.round((fix.latitudeDeg! + latitudeDeltaDeg! - 54.5) * 60_000),
      ];
    });
    expect(rebuilt).toEqual(Array.from({ length: 24 }, (_, index) => [index + 1, index + 1]));
  });
});

describe('lost data goes on as "not available" at 1 Hz', () => {
  it('old heading stops although position is still fresh', () => {
    const { play, heard, notices } = fed();
    play(70, 100, (seconds, index) =>
      index < 10 ? [hdt(), gga(seconds), 'PSAT,INTLT,1,2'] : [gga(seconds), 'PSAT,INTLT,1,2'],
    );
    const late = valuesOf(heard(), headingPgn).filter(({ atMs }) => atMs > 900);
    expect(late).toMatchObject([3900, 4900, 5900, 6900].map((atMs) => ({ atMs, headingRad: null })));
    expect(valuesOf(heard(), attitudePgn).at(-1)).toMatchObject({
      yawRad: null,
      pitchRad: expect.closeTo(0.0175),
    });
    expect(
      valuesOf(heard(), positionRapidPgn).filter(({ latitudeDeg }) => latitudeDeg === 54.5),
    ).toHaveLength(70);
    expect(notices.filter(({ topic }) => topic === 'heading').map(({ level }) => level)).toEqual([
      'info',
      'warning',
    ]);
  });

  it('at once when the receiver says so, and comes back at once', () => {
    const { play, heard } = fed();
    play(30, 100, (seconds, index) => [gga(seconds, { quality: index >= 3 && index < 25 ? 0 : 1 })]);
    expect(valuesOf(heard(), gnssPositionPgn).map(({ atMs, method }) => [atMs, method])).toEqual([
      [0, 1],
      [300, 0],
      [1300, 0],
      [2300, 0],
      [2500, 1],
    ]);
  });

  it('when no receiver has ever spoken', () => {
    const { clock, heard } = fed();
    clock.runFor(3500);
    expect(valuesOf(heard(), gnssPositionPgn)).toMatchObject(
      [2000, 3000].map((atMs) => ({ atMs, method: 0, timeSeconds: null })),
    );
    expect(ofPgn(heard(), 127250)).toEqual([]);
  });

  it('when a receiver is stuck on one time', () => {
    const { play, heard } = fed();
    play(45, 100, () => [gga(NOON)]);
    expect(valuesOf(heard(), positionRapidPgn).map(({ atMs, latitudeDeg }) => [atMs, latitudeDeg])).toEqual([
      [0, 54.5],
      [3000, null],
      [4000, null],
    ]);
  });

  it('after 2.5 periods of a slow message, but an outage does not pass for a period', () => {
    const lostAt = (times: number[]) => {
      const { clock, feed, heard } = fed();
      for (const atMs of times) {
        clock.runUntil(1000 + atMs);
        feed(logOf([hdt()]));
      }
      clock.runFor(60_000);
      return valuesOf(heard(), headingPgn).find(({ atMs }) => atMs > times.at(-1)!)?.atMs;
    };
    expect(lostAt([0, 5000, 10_000])).toBe(22_500);
    expect(lostAt([0, 1000, 2000, 22_000])).toBe(25_000);
  });
});

it('displays that dislike a thin 1 Hz feed get repeats on request, and none of stale data', () => {
  const { play, clock, heard } = fed('[pgn.129025]\nrepeat = true');
  play(2, 1000, (seconds) => [gga(seconds)]);
  clock.runFor(4000);
  const fresh = valuesOf(heard(), positionRapidPgn).filter(({ latitudeDeg }) => latitudeDeg !== null);
  expect([...new Set(fresh.map(({ atMs }) => atMs))]).toEqual(
    Array.from({ length: 40 }, (_, index) => index * 100),
  );
});

describe('the date comes from the receiver alone', () => {
  const stamps = (messages: ReturnType<typeof ofPgn>) =>
    valuesOf(messages, gnssPositionPgn).map(({ dateDays, timeSeconds }) => [dateDays, timeSeconds]);

  it("and is not the host's when the receiver gives none", () => {
    const { play, heard } = fed();
    play(1, 1000, () => [gga(NOON)]);
    expect(stamps(heard())).toEqual([[null, NOON]]);
  });

  it('and turns over at midnight, after a leap second, without a further ZDA', () => {
    const { play, heard } = fed();
    const leap = gga(0).replace('000000.00', '235960.00');
    play(3, 1000, (_, index) => [[zda(86_399, '31,12,2026'), gga(86_399)], [leap], [gga(0)]][index]!);
    expect(stamps(heard())).toEqual([
      [days('2026-12-31'), 86_399],
      [days('2026-12-31'), 86_400],
      [days('2027-01-01'), 0],
    ]);
  });

  it('and is dropped when the time of day jumps', () => {
    const { play, heard } = fed();
    play(2, 1000, (_, index) => (index === 0 ? [zda(NOON), gga(NOON)] : [gga(100)]));
    expect(stamps(heard()).at(-1)).toEqual([null, 100]);
  });

  it('with one warning when it cannot be today', () => {
    const { play, notices } = fed();
    play(5, 1000, (seconds) => [rmc(seconds, { date: '030507' })]);
    expect(notices.filter(({ topic }) => topic === 'date')).toMatchObject([
      { level: 'warning', text: expect.stringMatching(/2007-05-03.*repair_week_rollover/) },
    ]);
  });
});

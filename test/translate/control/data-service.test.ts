import { describe, expect, it } from 'vitest';
import { command, request } from '../../support/bus-tool.js';
import { installation } from './installation.js';

describe('a request with an interval', () => {
  it('changes only our schedule when the receiver is fast enough', () => {
    const { call, rateHz } = installation();
    expect(call(request(129029, 200))).toEqual(['129029: 0, 0 []']);
    expect(rateHz(129029)).toBeCloseTo(5, 0);
  });

  it("raises the receiver's rate first where it must", () => {
    const { call, rateHz } = installation();
    expect(call(request(127257, 200))).toEqual(['$JASC,GPHPR,5', '127257: 0, 0 []']);
    expect(rateHz(127257)).toBeCloseTo(5, 0);
  });

  it('stops a PGN, still sends it once on request, and restores it', () => {
    const { call, rateHz, tool } = installation();
    expect(call(request(129026, 0)).at(-1)).toBe('129026: 0, 0 []');
    tool.send(126208, 35, request(129026));
    expect(rateHz(129026)).toBe(0.1);
    expect(call(request(129026, -2)).at(-1)).toBe('129026: 0, 0 []');
    expect(rateHz(129026)).toBeCloseTo(4, 0);
  });

  it('turns on a PGN that is off by default', () => {
    const { call, rateHz } = installation();
    expect(call(request(129545, 1000))).toEqual([
      expect.stringMatching(/^\$JASC,.*GBS,1/),
      '129545: 0, 0 []',
    ]);
    expect(rateHz(129545)).toBeCloseTo(1, 0);
  });

  it.each([
    ['faster than the subscription', 50, 2],
    ['faster than any receiver', 1, 2],
    ['longer than an hour', 3_600_001, 1],
  ])('refuses one that is %s', (_, intervalMs, code) => {
    const { call, rateHz } = installation();
    expect(call(request(129025, intervalMs))).toEqual([`129025: 0, ${code} []`]);
    expect(rateHz(129025)).toBeCloseTo(10, 0);
  });

  it.each([
    ['mute', '127257: 2, 4 []'],
    ['refusing', '127257: 0, 2 []'],
  ])('changes nothing when the receiver is %s', (fault, acknowledge) => {
    const { call, receiver, saved } = installation();
    receiver[fault] = true;
    expect(call(request(127257, 200), 8000).filter((line) => !line.startsWith('$'))).toEqual([acknowledge]);
    expect(saved.state.outputs.intervalsMs).toEqual({});
  });

  it('lets a passive bridge go as fast as the receiver already sends, and no faster', () => {
    const { call } = installation({
      toml: 'passive = true',
      receiver: { outputs: { GPGGA: 10, GPVTG: 10, GPHPR: 1 } },
    });
    expect(call(request(129026, 100))).toEqual(['129026: 0, 0 []']);
    expect(call(request(127257, 100))).toEqual(['127257: 0, 2 []']);
  });

  it('has no heading to offer from a receiver without one', () => {
    const { call, fetch } = installation({ receiver: { hasHeading: false } });
    expect(call(request(127250, 100))).toEqual(['127250: 0, 1 []']);
    expect(call(request(127250))).toEqual(['127250: 2, 0 []']);
    expect(fetch(127250)).toMatchObject({ control: 'NAK', pgn: 127250 });
  });
});

describe('a command', () => {
  it('sets and restores the priority', () => {
    const { call, tool } = installation();
    const priority = () => tool.listen(200).find(({ pgn }) => pgn === 127250).priority;
    expect([call(command(127250, [], 5)), priority()]).toEqual([['127250: 0, 0 []'], 5]);
    expect([call(command(127250, [], 9)), priority()]).toEqual([['127250: 0, 0 []'], 2]);
  });

  it('sets the local offset', () => {
    const { call, tool } = installation();
    expect(call(command(129033, ['03 2EFF']))).toEqual(['129033: 0, 0 [0]']);
    expect(Buffer.from(tool.listen(1000).find(({ pgn }) => pgn === 129033).data).readInt16LE(6)).toBe(-210);
  });

  it('sets a manual variation, and gives it up again', () => {
    const { call, fetch } = installation();
    expect(call(command(127258, ['02 00', '05 2FF9'])).at(-1)).toBe('127258: 0, 0 [0 0]');
    expect(fetch(127258)).toMatchObject({ source: 'Manual', variation: -0.1745 });
    expect(call(command(127258, ['05 FF7F'])).at(-1)).toBe('127258: 0, 0 [0]');
    expect(fetch(127258).variation).toBeGreaterThan(0);
  });

  it.each([
    ['an offset of 15 hours', command(129033, ['03 8403'], 1), '129033: 0, 4 [3]'],
    ['the date', command(129033, ['03 3C00', '01 0000']), '129033: 0, 0 [2 5]'],
    ['a manual source without a value', command(127258, ['02 00']), '127258: 0, 0 [3]'],
    ['a variation beyond 180°', command(127258, ['05 007D']), '127258: 0, 0 [3]'],
    ['the position', command(129025, ['01 00000000']), '129025: 4, 0 [5]'],
  ])('changes nothing for %s', (_, asked, acknowledge) => {
    const { call, saved } = installation();
    const before = saved.state;
    expect(call(asked)).toEqual([acknowledge]);
    expect(saved.state).toBe(before);
  });
});

it.each([
  ['tuning', 127257, 200, 'accepted'],
  ['tuning', 127257, 20, 'refused'],
  ['tuning', 126993, 1000, 'invalid'],
  ['tuning', 127257, NaN, 'invalid'],
  ['off', 127257, 200, 'denied'],
])('under %s, a local change of %d to %d ms is %s and logged', (level, pgn, intervalMs, status) => {
  const { bridge, clock, saved } = installation({ toml: `control = "${level}"` });
  const results = [];
  bridge.take(
    { kind: 'local-interval', pgn, intervalMs, sender: 'the page', done: (result) => results.push(result) },
    clock.nowMs,
  );
  clock.runFor(2000);
  expect(results).toMatchObject([{ status }]);
  expect(bridge.gate.log.entries).toMatchObject([
    { sender: 'the page', text: `PGN ${pgn} every ${intervalMs} ms`, status },
  ]);
  expect(saved.state.outputs.intervalsMs).toEqual(status === 'accepted' ? { [pgn]: intervalMs } : {});
});

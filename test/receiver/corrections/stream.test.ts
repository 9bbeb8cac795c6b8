import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rtcm3Frame } from '../../../bench/base-station.js';
import { COMMANDS } from '../../../src/receiver/commands/catalogue.js';
import { CommandGuard } from '../../../src/receiver/corrections/command-guard.js';
import { DelayWatch } from '../../../src/receiver/corrections/rtcm3.js';
import { createSplitter } from '../../../src/receiver/corrections/splitter.js';

const hex = (pieces: Uint8Array[]) => pieces.map((piece) => Buffer.from(piece).toString('hex'));
const observation = (number: number, epochMs: number) => rtcm3Frame(number, epochMs, new Uint8Array(20));

describe('splitting', () => {
  it('gives each sound RTCM 3 frame whole and nothing else, wherever the stream is cut', () => {
    const sound = [observation(1074, 0), rtcm3Frame(1077, 0, new Uint8Array(1016).fill(0xd3))];
    const damaged = observation(1084, 0).fill(1, 12, 13);
    const stream = Buffer.concat([
      Buffer.from('$JOFF\r\n\xd3\xff', 'latin1'),
      sound[0]!,
      damaged,
      Buffer.of(0xd3, 0, 9),
      sound[1]!,
    ]);
    for (let cut = 0; cut < stream.length; cut++) {
      const splitter = createSplitter('rtcm3');
      expect(
        hex([...splitter.push(stream.subarray(0, cut)), ...splitter.push(stream.subarray(cut))]),
      ).toEqual(hex(sound));
    }
  });

  it('finds its way back after a flood of false starts', () => {
    const splitter = createSplitter('rtcm3');
    const frames = Array.from({ length: 60 }, (_, second) => observation(1074, second * 1000));
    expect(splitter.push(Buffer.from('d303'.repeat(8000), 'hex'))).toEqual([]);
    expect(hex(frames.flatMap((frame) => splitter.push(frame))).slice(-20)).toEqual(hex(frames.slice(-20)));
  });

  it('keeps only the bytes that RTCM 2 can have', () => {
    expect(
      Buffer.concat(createSplitter('rtcm2').push(Buffer.from('fA@\x7f\r\n$JOFF,1\r\n'))).toString(),
    ).toBe('fA@\x7fJOFF');
  });
});

describe('the guard against commands', () => {
  const admitted = (...pieces: string[]) => {
    const guard = new CommandGuard();
    return pieces.filter((piece) => guard.admits(Buffer.from(piece, 'latin1'))).join('');
  };

  it('lets no command of the catalogue through, in any case and however it is cut', () => {
    for (const { name } of COMMANDS) {
      for (const text of [`$${name}\r\n`, `\xd3$  ${name.toLowerCase()},1\n`]) {
        for (let cut = 0; cut < text.length; cut++) {
          const through = admitted(text.slice(0, cut), text.slice(cut)).toUpperCase();
          expect(through).not.toMatch(new RegExp(`\\$ *${name}`));
        }
      }
    }
  });

  it.each([
    ['one that the manual lacks', ['$JXYZZY\xff']],
    ['a short one that our own line end would complete', ['\x01$JI']],
  ])('stops %s', (_, pieces) => expect(admitted(...pieces)).toBe(''));

  it('does not let the parts of a command join around a piece that it dropped', () => {
    expect(admitted('$', 'JOFF\r\n', 'JRESET\r\n', '\x01')).toBe('$\x01');
  });

  it('admits what has a $ by chance', () => {
    fc.assert(
      fc.property(fc.uint8Array({ min: 0x80 }), (noise) =>
        new CommandGuard().admits(Uint8Array.of(0x24, 0x4a, 0x80, ...noise, 0x24)),
      ),
    );
  });
});

describe('delay on the network', () => {
  const verdicts = (number: number, ...pairs: [epochS: number, arrivalS: number][]) => {
    const watch = new DelayWatch();
    return pairs.map(([epochS, arrivalS]) =>
      watch.isLate(observation(number, epochS * 1000), arrivalS * 1000),
    );
  };

  it('drops the old part of a backlog, and keeps the new', () => {
    expect(verdicts(1074, [0, 0], [1, 12], [1, 12], [6, 12], [8, 12], [12, 12])).toEqual([
      false,
      true,
      true,
      true,
      false,
      false,
    ]);
  });

  it('notices a link that falls behind little by little', () => {
    const pairs = Array.from({ length: 14 }, (_, second): [number, number] => [second, second * 1.5]);
    expect(verdicts(1004, ...pairs).indexOf(true)).toBe(11);
  });

  it.each<[string, number, [number, number][]]>([
    [
      'the end of the GPS week',
      1074,
      [
        [604_799, 0],
        [0, 1],
        [1, 2],
      ],
    ],
    [
      'a gap with no backlog',
      1124,
      [
        [0, 0],
        [60, 60],
      ],
    ],
    [
      "the base's clock set back",
      1094,
      [
        [5000, 0],
        [4000, 1],
        [4001, 2],
      ],
    ],
    [
      'an ephemeris, which has no such time',
      1019,
      [
        [0, 0],
        [1, 60],
      ],
    ],
  ])('takes %s for no delay', (_, number, pairs) => expect(verdicts(number, ...pairs)).not.toContain(true));
});

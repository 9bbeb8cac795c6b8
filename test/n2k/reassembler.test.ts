import { describe, expect, it } from 'vitest';
import { framingOf } from '../../src/n2k/framing.js';
import { Reassembler } from '../../src/n2k/reassembler.js';
import { MessageSplitter } from '../../src/n2k/splitter.js';
import { fromHex, toHex } from '../support/bytes.js';

/** Feeds frames written as `ID#DATA`; a number among them sets the time. */
function reassemble(...steps: (string | number)[]) {
  const seen: string[] = [];
  const reassembler = new Reassembler({
    framingOf,
    onMessage: ({ pgn, src, dst, data }) => seen.push(`${pgn} ${src}>${dst} ${toHex(data)}`),
    onBroken: ({ pgn, cause }) => seen.push(`${pgn} ${cause}`),
  });
  let nowMs = 0;
  for (const step of steps) {
    if (typeof step === 'number') nowMs = step;
    else reassembler.receive({ id: parseInt(step, 16), data: fromHex(step.slice(9)) }, nowMs);
  }
  reassembler.flush(nowMs);
  return seen;
}

describe('fast packets', () => {
  const [first, second, third] = ['400F010203040506', '410708090A0B0C0D', '420E0FFFFFFFFFFF'].map(
    (data) => `0DF80501#${data}`,
  );
  const whole = '129029 1>255 0102030405060708090A0B0C0D0E0F';

  it('keeps the packets of two sources apart', () => {
    const frames = [first, second, third].flatMap((frame) => [frame, frame.replace('01#', '02#')]);
    expect(reassemble(...frames)).toEqual([whole, whole.replace(' 1>', ' 2>')]);
  });

  it.each([
    ['a doubled frame', [first, second, second, third], [whole]],
    ['a last frame without padding', [first, second, '0DF80501#420E0F'], [whole]],
    ['a gap', [first, third], ['129029 missing-frame']],
    ['no first frame', [second, third], ['129029 missing-start']],
    ['a lost tail', [first, second, first, second, third], ['129029 restarted', whole]],
    ['a late tail', [first, second, 751, third], ['129029 timed-out', '129029 missing-start']],
    ['a short frame', [first, '0DF80501#4107', third], ['129029 bad-length']],
    ['an impossible length', ['0DF80501#40E0010203040506', second], ['129029 bad-length']],
    ['an empty frame', ['0DF80501#'], ['129029 bad-length']],
    ['the end of the input', [first], ['129029 input-ended']],
  ])('handles %s', (_, steps, expected) => {
    expect(reassemble(...steps)).toEqual(expected);
  });

  it('frames a short message as a fast packet, and advances the counter', () => {
    const splitter = new MessageSplitter(framingOf);
    const message = { pgn: 126208, priority: 3, src: 1, dst: 2, data: fromHex('0213F1010000') };
    const frames = Array.from({ length: 9 }, () => splitter.split(message)).flat();
    expect(toHex(frames[0].data)).toBe('00060213F1010000');
    expect(frames.map(({ data }) => data[0] >> 5)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 0]);
  });
});

describe('overheard ISO transport', () => {
  const [rts, one, two] = [
    '18EC0201#1009000201D8FE00',
    '18EB0201#0101020304050607',
    '18EB0201#020809FFFFFFFFFF',
  ];
  const whole = '65240 1>2 010203040506070809';

  it.each([
    ['a plain transfer', [rts, '18EC0102#110201FFFFD8FE00', one, two], [whole]],
    ['a packet sent again', [rts, one, '18EC0102#110201FFFFD8FE00', one, two], [whole]],
    ['a hold', [rts, 1000, '18EC0102#1100FFFFFFD8FE00', 2000, one, two], [whole]],
    ['an abort by the receiver', [rts, one, '18EC0102#FF01FFFFFFD8FE00', two], ['65240 aborted']],
    ['a gap', [rts, two], ['65240 missing-frame']],
    ['silence', [rts, one, 2000, rts, one, two], ['65240 timed-out', whole]],
    ['data alone', [one, two], ['60160 missing-start']],
    ['a size that belies the packet count', ['18EC0201#10FFFF0201D8FE00', one], ['65240 bad-length']],
  ])('handles %s', (_, steps, expected) => {
    expect(reassemble(...steps)).toEqual(expected);
  });
});

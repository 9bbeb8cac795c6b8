import { describe, expect, it } from 'vitest';
import { VirtualClock } from '../../../src/support/virtual-clock.js';
import { frameBlock, frameSentence } from '../../../src/receiver/framing/frames.js';
import { ReceiverParser } from '../../../src/receiver/framing/parser.js';
import { binaryFrame, fromHex, sentence } from '../../support/bytes.js';
import { joined, parseChunks, watchedParser } from '../../support/receiver-parser.js';

const GGA = sentence('GPGGA,120000.00,5430.6000,N,01015.3000,E,2,09,0.8,4.2,M,40.1,M,3.5,0136');
const HDT = sentence('HEHDT,81.25,T');
const HEV = sentence('GPHEV,0.27');
const VTG = sentence('GPVTG,36.1,T,31.8,M,5.0,N,9.26,K,N');
const TSS1 = ':0AFFF0 -0125h 0350 -1075\r\n';
const LINES = [GGA, HDT, TSS1, VTG, HEV];
const CLEAN = parseChunks(...LINES).messages;

const unchecked = (line: string) => line.replace(/\*..\r/, '\r');
const types = (seen: { messages: { type: string }[] }) => seen.messages.map(({ type }) => type);
const falseHeader = (length: number) => joined('$BIN', Uint8Array.of(1, 0, length & 0xff, length >> 8));

function rtcmFrame(data: Uint8Array) {
  const frame = joined(Uint8Array.of(0xd3, 0, data.length), data);
  let crc = 0;
  for (const byte of frame) {
    crc ^= byte << 16;
    for (let bit = 0; bit < 8; bit++) crc = crc & 0x800000 ? (crc << 1) ^ 0x1864cfb : crc << 1;
  }
  return joined(frame, Uint8Array.of(crc >> 16, crc >> 8, crc));
}

it('frames sentences and blocks', () => {
  expect(frameSentence('GPHDT,,T')).toBe('$GPHDT,,T*1B\r\n');
  expect(frameBlock(0x0102, fromHex('FF FF 03'))).toEqual(fromHex('2442494E 0201 0300 FFFF03 0102 0D0A'));
});

describe('input as it really arrives', () => {
  const each = (change: (line: string) => string | Uint8Array) => LINES.map(change);
  it.each([
    ['LF', each((line) => line.replace('\r', ''))],
    ['CR', each((line) => line.replace('\n', ''))],
    ['CR CR LF and blank lines', each((line) => line.replace('\r\n', '\r\r\n \r\n'))],
    ['no last line end', [LINES.join('').trimEnd()]],
    ['lower-case checksums', each((line) => line.replace(/\*../, (sum) => sum.toLowerCase()))],
    ['no checksums', each(unchecked)],
    ['no checksums and trailing spaces', each((line) => unchecked(line).replace('\r', '  \r'))],
    ['a star without digits', each((line) => line.replace(/\*../, '*'))],
    ['logger timestamps', each((line) => `[2025-06-14 12:00:00.123] ${line}`)],
    ['timestamps after the sentence', each((line) => line.replace('\r', ' 1749902400\r'))],
    ['tag blocks', each((line) => `\\s:bridge,c:1749902400*3F\\${line}`)],
    ['comments', each((line) => `# was ${sentence('HEHDT,1.0,T')}${line}`)],
    [
      'banners',
      each((line) => `=~= Log of $GPGGA at 10 Hz, 5 $ a day! Gr\xfc\xdfe aus K\xc3\xb6ln =~=\r\n${line}`),
    ],
    ['byte-order marks of joined files', each((line) => `\xef\xbb\xbf${line}`)],
    ['AIS', each((line) => sentence('AIVDM,1,1,,A,13u?et0000:0<0P,0').replace('$', '!') + line)],
    [
      'RTCM that holds a dollar sign',
      each((line) => joined(rtcmFrame(joined('\x3e\xd0$>OK\r\n$BIN')), line)),
    ],
    ['a u-blox frame', each((line) => joined(fromHex('B5 62 06 00 00 00 06 18'), line))],
  ])('%s: the same messages and no fault', (_form, chunks) => {
    expect(parseChunks(...chunks)).toMatchObject({ messages: CLEAN, faults: [] });
  });

  it('reads past binary data of an unknown kind', () => {
    const noise = fromHex('A0 A2 00 24 02 0D 0A 24 47 D3 00 B5 62 21 3A');
    expect(parseChunks(...each((line) => joined(noise, line))).messages).toEqual(CLEAN);
  });

  it('counts a cut first and last message', () => {
    expect(parseChunks(GGA.slice(30), HDT, GGA.slice(0, 68))).toMatchObject({
      messages: [{ type: 'HDT' }],
      faults: ['cut', 'cut'],
    });
  });

  it('knows a cut first line without a checksum, but not a banner', () => {
    expect(parseChunks(unchecked(GGA).slice(30), HDT).faults).toEqual(['cut']);
    expect(parseChunks('LOG OF 2025-06-14\n', HDT).faults).toEqual([]);
  });

  it('takes no line of binary data for a comment', () => {
    expect(types(parseChunks('\x01\x02\n#', HDT))).toEqual(['HDT']);
  });

  it('keeps the sentence that interrupts another', () => {
    expect(parseChunks(GGA.slice(0, 30), HDT)).toMatchObject({
      messages: [{ type: 'HDT' }],
      faults: ['cut'],
    });
  });

  it('places messages and discards by byte and line', () => {
    const seen = parseChunks('# log\r\n', HDT, HDT.replace('81', '18').replace('T*', 'X*'), HEV);
    expect(seen.offsets).toEqual([7, 7 + 2 * HDT.length]);
    expect(seen.discards[1]).toEqual({
      cause: 'bad-checksum',
      offset: 7 + HDT.length,
      line: 3,
      length: HDT.length - 2,
      detail: 'HEHDT',
    });
  });

  it('refuses an endless sentence or reply, and goes on', () => {
    const seen = parseChunks(
      `$GPTXT,${'x'.repeat(1018)}\n$>${'x'.repeat(5000)}\n`,
      HDT,
      sentence(`GPTXT,${'x'.repeat(1016)}`),
    );
    expect(seen.faults).toEqual(['too-long', 'too-long']);
    expect(types(seen)).toEqual(['HDT', 'unknown-sentence']);
  });

  it('counts a damaged TSS1 line', () => {
    expect(parseChunks(TSS1.replace('0350', '03x0'), `${TSS1.slice(0, 23)}\n`)).toMatchObject({
      messages: [],
      faults: ['bad-value', 'cut'],
    });
  });
});

describe('a sentence without a checksum', () => {
  it('is read among others that have one', () => {
    expect(parseChunks(...LINES, ...LINES.map(unchecked)).messages).toEqual([...CLEAN, ...CLEAN]);
  });

  it.each(['', '5', ','])('is dropped when its star became "%s"', (damage) => {
    expect(parseChunks(HEV.replace('*', damage))).toMatchObject({
      messages: [],
      faults: ['missing-checksum'],
    });
  });

  it.each([
    ['a digit', HEV, '$GPHEV,0.2\r\n'],
    ['its decimals', sentence('GPHEV,12.34'), '$GPHEV,12\r\n'],
    ['the flag that voids it', VTG, '$GPVTG,36.1,T,31.8,M,5.0,N,9.26,K\r\n'],
    ['the value of that flag', VTG, '$GPVTG,36.1,T,31.8,M,5.0,N,9.26,K,\r\n'],
    ['fields that every receiver sends', unchecked(HDT), '$HEHDT,8\r\n'],
    ['its line end', unchecked(HEV), '$GPHEV,0.2'],
  ])('is dropped when it lost %s', (_loss, whole, cut) => {
    const seen = parseChunks(whole, cut);
    expect(seen.messages).toHaveLength(1);
    expect(seen.faults).toHaveLength(1);
  });

  it('is read again once the receiver has plainly changed its form', () => {
    expect(parseChunks(HEV, '$GPHEV,0.5\n'.repeat(5)).messages.slice(1)).toMatchObject([
      { heaveM: 0.5 },
      { heaveM: 0.5 },
    ]);
  });
});

it('takes every printable byte, and no other, wherever it stands among the fields', () => {
  for (let byte = 0; byte < 256; byte++) {
    const character = String.fromCharCode(byte);
    const isAllowed = byte >= 0x20 && byte < 0x7f && !'$*'.includes(character);
    for (let place = 0; place < 8; place++) {
      const text = `GPXYZ,${'~'.repeat(place)}${character}${','.repeat(8 - place)}`;
      const whole = { type: 'unknown-sentence', address: 'GPXYZ', text };
      const { messages } = parseChunks(frameSentence(text));
      if (isAllowed) expect(messages).toEqual([whole]);
      else expect(messages).not.toContainEqual(whole);
    }
  }
});

it('is not fooled by a byte damaged into a star before digits that fit', () => {
  const shortened = sentence('HEHDT,81').trimEnd();
  expect(parseChunks(`${shortened},T*1F\r\n`)).toMatchObject({ messages: [], faults: ['bad-checksum'] });
});

describe('replies', () => {
  it('keep their text, and a bare one may stand anywhere', () => {
    const { messages } = parseChunks(
      '$>JATT,HBIAS,OK\r\n$>\r\n$> Save Complete\r\n$>',
      binaryFrame(7, fromHex('01')),
    );
    expect(messages).toMatchObject([
      { text: 'JATT,HBIAS,OK' },
      { text: '' },
      { text: 'Save Complete' },
      { text: '' },
      { id: 7 },
    ]);
  });

  it('may quote a command', () => {
    expect(parseChunks('$>Unknown command $JFOO,1\r\n').messages).toEqual([
      { type: 'reply', text: 'Unknown command $JFOO,1' },
    ]);
  });

  it('are dropped when cut, rather than giving half a value', () => {
    expect(parseChunks('$>JMASK,1', HDT, '$>JAGE,27')).toMatchObject({
      messages: [{ type: 'HDT' }],
      faults: ['cut', 'cut'],
    });
  });

  it('are checked when they do have a checksum', () => {
    const reply = sentence('>JQUERY,RTKPROG,1');
    expect(parseChunks(reply, reply.replace(',1', ',0'))).toMatchObject({
      messages: [{ text: 'JQUERY,RTKPROG,1' }],
      faults: ['bad-checksum'],
    });
  });
});

describe('binary blocks', () => {
  const data = new Uint8Array(joined('\r\n', HDT, '$>\r\n'));

  it('may hold dollar signs, CR and LF', () => {
    expect(parseChunks(binaryFrame(7, data))).toMatchObject({
      messages: [{ type: 'unknown-block', id: 7, data }],
      discards: [],
    });
  });

  it('have a checksum of the data alone', () => {
    const frame = binaryFrame(7, fromHex('01 02'));
    frame.writeUInt16LE(
      frame.subarray(0, 10).reduce((sum, byte) => sum + byte, 0),
      10,
    );
    expect(parseChunks(frame, HDT)).toMatchObject({ messages: [{ type: 'HDT' }], faults: ['bad-checksum'] });
  });

  it('come out raw when their length is not the documented one', () => {
    expect(parseChunks(binaryFrame(1, new Uint8Array(56))).messages).toMatchObject([
      { type: 'unknown-block', id: 1 },
    ]);
  });

  it('are dropped for an impossible value', () => {
    const bin1 = Buffer.alloc(52);
    bin1.writeDoubleLE(91, 12);
    expect(parseChunks(binaryFrame(1, bin1))).toMatchObject({ messages: [], faults: ['bad-value'] });
  });

  it.each([52, 100, 4096, 65_535])('lose no later message to a false length of %d', (length) => {
    const seen = parseChunks(falseHeader(length), ...LINES);
    expect(seen.messages).toEqual(CLEAN);
    expect(seen.faults).toHaveLength(1);
  });
});

describe('on a live link', () => {
  function live() {
    const { parser, seen } = watchedParser();
    const clock = new VirtualClock();
    clock.add(parser);
    return {
      parser,
      seen,
      clock,
      receive: (bytes: string | Uint8Array) => parser.push(joined(bytes), clock.nowMs),
    };
  }

  it('delivers a sentence with the last digit of its checksum', () => {
    const { parser, seen, receive } = live();
    receive(HDT.trimEnd());
    expect(types(seen)).toEqual(['HDT']);
    expect(parser.nextDueMs()).toBe(Infinity);
  });

  it.each([
    ['$BIN', falseHeader(4000)],
    ['RTCM', fromHex('D3 03 FF')],
    ['u-blox', fromHex('B5 62 01 01 00 0F')],
  ])('a false %s length holds up the stream for a tenth of a second', (_kind, header) => {
    const { seen, clock, receive } = live();
    receive(joined(header, HDT, HEV));
    clock.runFor(100);
    expect(types(seen)).toEqual(['HDT', 'HEV']);
  });

  it('a false length before a last, lone reply ends when the line is quiet', () => {
    const { parser, seen, clock, receive } = live();
    receive(joined(falseHeader(4000), '$>\r\n'));
    clock.runFor(1000);
    expect(types(seen)).toEqual(['reply']);
    expect(parser.nextDueMs()).toBe(Infinity);
  });

  it('waits for a long block at 4800 baud', () => {
    const { seen, clock, receive } = live();
    for (const byte of binaryFrame(
      7,
      Uint8Array.from({ length: 1000 }, (_, index) => index),
    )) {
      receive(Uint8Array.of(byte));
      clock.runFor(2);
    }
    expect(seen).toMatchObject({ messages: [{ id: 7 }], discards: [] });
  });

  it('joins nothing across a dropped link', () => {
    const { parser, seen, receive } = live();
    receive('$HEHDT,1');
    parser.end();
    receive(`5.0,T\r\n${HEV}`);
    expect(types(seen)).toEqual(['HEV']);
  });

  it('keeps the order when a callback brings more input', () => {
    const order: string[] = [];
    const parser = new ReceiverParser({
      onMessage({ type }) {
        order.push(type);
        if (type === 'GGA') parser.push(joined('$>\r\n'));
      },
    });
    parser.push(joined(GGA, HDT));
    expect(order).toEqual(['GGA', 'HDT', 'reply']);
  });
});

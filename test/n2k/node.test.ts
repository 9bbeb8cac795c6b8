import { describe, expect, it } from 'vitest';
import { configurationInformationPgn } from '../../pgn/index.js';
import { encodeCommand, encodeRequest } from '../../src/n2k/group-function.js';
import { toHex } from '../support/bytes.js';
import { canboatFields } from '../support/canboat.js';
import { brief, network, PRODUCT, settledNode } from './network.js';

describe('ISO requests', () => {
  it('a plotter lists a node and drops it: 126996 gets through a 10-frame queue whole, when asked during the claim', () => {
    const { tool, addNode, clock } = network({ paced: true });
    addNode();
    clock.runFor(5);
    tool.send(59904, 35, '14F001');
    const answers = tool.listen(400).filter(({ pgn }) => pgn === 126996);
    expect(answers).toHaveLength(2);
    expect(answers[0].atMs).toBeGreaterThan(250);
    expect(canboatFields(answers[1])).toMatchObject({
      nmea2000Version: 2.1,
      productCode: 7,
      modelId: 'Compass',
      softwareVersionCode: '1.2',
      modelSerialCode: '123',
    });
  });

  it('answers with a NAK when addressed, and with silence when everyone is asked or someone else is', () => {
    const { tool } = settledNode();
    expect(brief(tool.ask(59904, 35, '0BF501'))).toEqual(['59392 35>9 01FFFFFFFF0BF501']);
    expect([
      ...tool.ask(59904, 255, '0BF501'),
      ...tool.ask(59904, 36, '14F001'),
      ...tool.ask(59904, 35, '14'),
    ]).toEqual([]);
  });

  it('sends both PGN lists to the one who asks', () => {
    const { tool } = settledNode({ transmitPgns: [129025] });
    const lists = tool.ask(59904, 35, '00EE01FFFFFFFFFF');
    expect(lists.map(({ dst }) => dst)).toEqual([9, 9]);
    expect(lists.map((list) => canboatFields(list).list.map(({ pgn }) => pgn))).toEqual([
      [59392, 59904, 60160, 60416, 60928, 126208, 126464, 126993, 126996, 126998, 129025],
      [59392, 59904, 60160, 60416, 60928, 65240, 126208],
    ]);
  });

  it('announces a new product without touching the NAME', () => {
    const { node, tool, clock } = settledNode();
    node.setProduct({ ...PRODUCT, modelId: 'V200' }, clock.nowMs);
    expect(tool.listen(10).map((message) => canboatFields(message).modelId)).toEqual(['V200']);
  });
});

describe('the heartbeat', () => {
  it('comes each minute with a counter and the state of the controller', () => {
    const { node, tool, clock } = settledNode();
    node.setControllerState('error-passive', clock.nowMs);
    expect(tool.listen(120_000).map(({ atMs, data }) => [atMs, toHex(data)])).toEqual([
      [60_250, '60EA01CDFFFFFFFF'],
      [120_250, '60EA02CDFFFFFFFF'],
    ]);
  });

  it.each([
    [5000, '00', 3],
    [999, '20', 0],
    [0, '10', 0],
    [60_001, '10', 0],
  ])('takes an interval of %d ms with code %s', (intervalMs, code, beats) => {
    const { tool } = settledNode();
    tool.send(126208, 35, encodeRequest(126993, { intervalMs }));
    const [acknowledge, ...rest] = tool.listen(11_000);
    expect([toHex(acknowledge.data), rest.length]).toEqual([`0211F001${code}00`, beats]);
  });

  // Intervals count 1 ms, and offsets 10 ms. The request comes at 1000 ms.
  it.each([
    ['2 s with an interval of 30 s', '30750000 C800', '00', [1000, 3000, 33_000, 63_000]],
    ['2 s alone', 'FFFFFFFF C800', '00', [1000, 3000, 63_000]],
    ['0 alone', 'FFFFFFFF 0000', '00', [1000, 61_000]],
    ['60.01 s', '30750000 7117', '10', [60_250]],
  ])('takes an offset of %s as a certified stack does', (_, timing, code, beatsMs) => {
    const { tool } = settledNode();
    tool.send(126208, 35, `00 11F001 ${timing} 00`);
    const [acknowledge, ...beats] = tool.listen(65_000);
    expect([toHex(acknowledge.data), beats.map(({ atMs }) => atMs)]).toEqual([`0211F001${code}00`, beatsMs]);
  });
});

describe('group functions', () => {
  const NO_CHANGE = 'FFFFFFFFFFFF';

  it.each([
    ['a request for an unknown PGN', `00 0BF501 ${NO_CHANGE} 00`, '020BF5010100'],
    ['a command for an unknown PGN', '01 0DF201 F8 01 0501', '020DF2010101F5'],
    ['a filter that does not match', `00 00EE00 ${NO_CHANGE} 02 02FE07 0501`, '0200EE00000230'],
    ['a filter on an unknown field', `00 00EE00 ${NO_CHANGE} 03 02FE07 6301 0501`, '0200EE00000310F2'],
    ['an interval for a PGN that has none', '00 14F001 E8030000 FFFF 00', '0214F0011000'],
    ['a command for a PGN that cannot be set', '01 14F001 F8 01 020100', '0214F0010401F5'],
    ['a write to a PGN that cannot be set', '05 14F001 07 00 01 020100', '0214F0010601F6'],
    ['a priority that is fixed', '01 00EE00 F2 00', '0200EE001000'],
    ['an instance that is too large', '01 00EE00 F8 02 0801 0309', '0200EE00000232'],
    ['a NAME field that is not an instance', '01 00EE00 F8 01 0591', '0200EE000001F5'],
    ['a value that is cut off', '01 00EE00 F8 01 03', '0200EE000001F1'],
    ['a request that is cut off', '00 14F001 FF', '0214F0010400'],
    ['a read', '03 00EE00 2A 01 02 02FE07 05 07', '0400EE002A010202FE070591073C'],
    ['a read of an unknown field', '03 00EE00 2A 00 02 05 63', '0200EE00000210'],
  ])('answers %s', (_, asked, answer) => {
    const { tool, identities } = settledNode();
    expect(brief(tool.ask(126208, 35, asked))).toEqual([`126208 35>9 ${answer}`]);
    expect(identities).toHaveLength(1);
  });

  it.each([
    ['an acknowledge', 35, '02 0BF501 01 00'],
    ['a broadcast command', 255, '01 00EE00 F8 01 0301'],
    ['a broadcast request that fails', 255, `00 0BF501 ${NO_CHANGE} 00`],
  ])('does not answer %s', (_, dst, asked) => {
    expect(settledNode().tool.ask(126208, dst, asked)).toEqual([]);
  });

  describe.each([0, 'default'] as const)('a request with the interval %s', (intervalMs) => {
    it.each([60928, 126464, 126996, 126998])('brings %d, which has no interval to change', (pgn) => {
      const answers = settledNode().tool.ask(126208, 35, encodeRequest(pgn, { intervalMs }));
      expect(new Set(answers.map((answer) => answer.pgn))).toEqual(new Set([pgn]));
    });
  });

  it('counts a UTF-16 text in characters, not bytes', () => {
    const saved = [];
    const { tool } = settledNode({ onConfiguration: (changes) => saved.push(changes) });
    // 2 + 2 * 70 = 0x8E bytes of "å"
    const text = `8E00${'E500'.repeat(70)}`;
    expect(brief(tool.ask(126208, 35, `01 16F001 F8 01 01 ${text}`))).toEqual([
      `126998 35>255 ${text}02010201`,
      '126208 35>9 0216F0010001F0',
    ]);
    expect(brief(tool.ask(126208, 35, `01 16F001 F8 01 01 9000${'E500'.repeat(71)}`))).toEqual([
      '126208 35>9 0216F0010001F3',
    ]);
    expect(saved).toEqual([{ installation1: 'å'.repeat(70) }]);
  });

  it('sends only the PGN list that a filter picks', () => {
    const answers = settledNode().tool.ask(126208, 35, `00 00EE01 ${NO_CHANGE} 01 0101`);
    expect(answers.map((answer) => canboatFields(answer).functionCode)).toEqual(['Receive PGN list']);
  });

  it('sets the instances, claims with the new NAME and has it saved', () => {
    const { tool, identities } = settledNode();
    const [claim, acknowledge] = tool.ask(126208, 35, '01 00EE00 F8 03 0302 0401 08F5');
    expect(canboatFields(claim)).toMatchObject({
      deviceInstanceLower: 2,
      deviceInstanceUpper: 1,
      systemInstance: 5,
    });
    expect(canboatFields(acknowledge)).toMatchObject({
      pgn: 60928,
      pgnErrorCode: 'Acknowledge',
      numberOfParameters: 3,
    });
    expect(identities[1].name).toMatchObject({ deviceInstance: 10, systemInstance: 5 });
  });

  it('obeys the last of the commands that waited out a claim, even if it repeats the first', () => {
    const { tool, addNode, clock } = network();
    const { node } = addNode();
    for (const instance of ['01', '02', '01']) tool.send(126208, 35, `01 00EE00 F8 01 03${instance}`);
    clock.runFor(300);
    expect(node.name.deviceInstance).toBe(1);
  });

  it('answers a write with the value that now stands', () => {
    const { tool } = settledNode();
    expect(brief(tool.ask(126208, 35, '05 16F001 07 00 01 01 04014869')).at(-1)).toBe(
      '126208 35>9 0616F0010700010104014869',
    );
  });

  it('sets an installation text, and refuses one that is too long', () => {
    const saved = [];
    const { tool } = settledNode({ onConfiguration: (changes) => saved.push(changes) });
    const [texts] = tool.ask(
      126208,
      35,
      encodeCommand(configurationInformationPgn, { installationDescription1: 'Mast' }),
    );
    expect(canboatFields(texts).installationDescription1).toBe('Mast');
    expect(brief(tool.ask(126208, 35, `01 16F001 F8 01 02 4901 ${'41'.repeat(71)}`))).toEqual([
      '126208 35>9 0216F0010001F3',
    ]);
    expect(saved).toEqual([{ installation1: 'Mast' }]);
  });
});

describe('ISO transport', () => {
  const long = Uint8Array.from({ length: 300 }, (_, index) => index);
  const nine = { pgn: 61184, priority: 6, dst: 9, data: long.slice(1, 10) };

  it('takes a command in the windows that its sender allows', () => {
    const { tool, clock } = settledNode();
    const step = (pgn: number, hex: string) => {
      const start = tool.frames.length;
      tool.send(pgn, 35, hex);
      clock.runFor(1);
      return brief(tool.frames.slice(start, start + 1));
    };
    expect(step(60416, '10 0A00 02 01 00ED01')).toEqual(['60416 35>9 110101FFFF00ED01']);
    expect(step(60160, '01 0100EE00F80203')).toEqual(['60416 35>9 110102FFFF00ED01']);
    expect(step(60160, '02 010402FFFFFFFF')).toEqual(['60416 35>9 130A0002FF00ED01']);
    expect(brief(tool.messages).at(-1)).toBe('126208 35>9 0200EE00000200');
  });

  function requestByTransport(pgnHex: string, dst: number) {
    const { tool, clock } = settledNode();
    const start = tool.frames.length;
    tool.send(60416, dst, `${dst === 255 ? '20' : '10'} 0B00 02 FF 00ED01`);
    tool.send(60160, dst, `01 00 ${pgnHex} FFFFFF`);
    tool.send(60160, dst, '02 FF FFFF 00 FFFFFF');
    clock.runFor(10);
    return { tool, frames: () => tool.frames.slice(start) };
  }

  it('answers a request that came by ISO transport in the same way', () => {
    const { tool, frames } = requestByTransport('14F001', 35);
    // 134 = 0x86 bytes in 20 = 0x14 packets
    expect(brief(frames()).at(-1)).toBe('60416 35>9 10860014FF14F001');
    tool.ask(60416, 35, '11 14 01 FFFF 14F001');
    const data = frames().flatMap(({ pgn, data }) => (pgn === 60160 ? [...data.slice(1)] : []));
    const product = { pgn: 126996, priority: 6, src: 35, dst: 9, data: Uint8Array.from(data.slice(0, 134)) };
    expect(canboatFields(product)).toMatchObject({ modelId: 'Compass', modelSerialCode: '123' });
    expect(frames().map(({ pgn }) => pgn)).not.toContain(126996);
  });

  it.each([
    ['everyone, by a broadcast transfer', '14F001', 255, /^60416 35>255 20860014FF14F001$/],
    ['what fits one frame, by that frame', '00EE00', 35, /^60928 35>255 /],
  ])('answers a request by ISO transport of %s', (_, pgnHex, dst, answer) => {
    expect(brief(requestByTransport(pgnHex, dst).frames()).at(-1)).toMatch(answer);
  });

  it('aborts a transfer whose sender falls silent', () => {
    const { tool, clock, node } = settledNode();
    tool.send(60416, 35, '10 0A00 02 FF 00ED01');
    clock.runFor(2000);
    expect(brief(tool.frames).at(-1)).toBe('60416 35>9 FF03FFFFFF00ED01');
    expect(node.status().sizes.partialMessages).toBe(0);
  });

  it('sends what it is cleared to, holds, repeats a packet, and counts the message when it is acknowledged', () => {
    const sent = [];
    const { tool, clock, node } = settledNode({ onSent: (pgn) => sent.push(pgn) });
    const start = tool.frames.length;
    node.send(nine, clock.nowMs);
    for (const control of ['110101FFFF', '1100FFFFFF', '110201FFFF', '13090002FF']) {
      clock.runFor(1000);
      expect(sent).not.toContain(61184);
      tool.send(60416, 35, `${control}00EF00`);
    }
    clock.runFor(5000);
    expect(tool.frames.slice(start).map(({ data }) => toHex(data))).toEqual([
      '10090002FF00EF00',
      '0101020304050607',
      '0101020304050607',
      '020809FFFFFFFFFF',
    ]);
    expect(sent).toContain(61184);
  });

  it('gives up on a node that never answers or holds for ever', () => {
    const { tool, clock, node } = settledNode();
    node.send(nine, clock.nowMs);
    node.send(nine, clock.nowMs);
    clock.runFor(1300);
    expect(brief(tool.frames).slice(-2)).toEqual([
      '60416 35>9 FF03FFFFFF00EF00',
      '60416 35>9 10090002FF00EF00',
    ]);
    for (let second = 0; second < 25; second++) {
      tool.send(60416, 35, '1100FFFFFF00EF00');
      clock.runFor(1000);
    }
    expect(node.status()).toMatchObject({ counters: { transfersFailed: 2 }, sizes: { transfers: 0 } });
  });

  it.each([50, 255])('carries a long message to address %d through a 10-frame queue', (dst) => {
    const { clock, node, addNode, tool } = settledNode({ paced: true });
    const peer = addNode({ address: 50, name: { ...node.name, uniqueNumber: 2 } });
    clock.runFor(1000);
    node.send({ pgn: 126720, priority: 6, dst, data: long }, clock.nowMs);
    clock.runFor(3000);
    expect(peer.received.at(-1)).toMatchObject({ pgn: 126720, src: 35, dst, data: long });
    const times = tool.frames.filter(({ pgn }) => pgn === 60160).map(({ atMs }) => atMs);
    expect((times[42] - times[0]) / 42).toBeCloseTo(dst === 255 ? 50 : 0.54, 1);
  });
});

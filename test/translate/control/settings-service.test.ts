import { describe, expect, it } from 'vitest';
import { acknowledges, command, pgnHex, request, typed } from '../../support/bus-tool.js';
import { toHex } from '../../support/bytes.js';
import { installation } from './installation.js';

// 1745 counts of 0.0001 rad; 6000 counts of 0.01 s; 1234 counts of 0.01 m.
const MASK_10 = '01 D106';
const AGE_60 = '08 7017';
const ALTITUDE = '09 D2040000';

describe('a command for the settings of the receiver', () => {
  it.each([
    [129538, [MASK_10], ['$JMASK,10']],
    [129538, [AGE_60], ['$JAGE,60']],
    [129538, ['06 00'], ['$JDIFF,NONE']],
    [129538, ['06 01'], ['$JDIFF,WAAS']],
    [129538, [ALTITUDE, '0A 01'], ['$JALT,ALWAYS,12.34']],
    [129538, ['0A 00'], ['$JALT,NEVER,0']],
    [129538, [MASK_10, '02 FF7F', '05 02', AGE_60], ['$JMASK,10', '$JAGE,60']],
    [129546, ['01 C409', '02 02', '03 07'], ['$JRAIM,25,7,2']],
    [129550, ['05 02'], ['$JDIFF,BEACON']],
    [129550, ['05 07'], ['$JDIFF,LBAND']],
    [129550, ['02 4A790000', '03 02', '05 02'], ['$GPMSK,310.5,M,100,M', '$JDIFF,BEACON']],
    [129550, ['02 4A790000'], ['$GPMSK,310.5,M,,A']],
    [129550, ['06 01'], ['$GPMSK,,A,,A']],
    [129550, ['01 00', '06 02'], ['$GPMSK,,D,,D']],
  ])('%d %j becomes %j', (pgn, pairs, sent) => {
    const { call } = installation({ receiver: { hasBeacon: true } });
    expect(call(command(pgn, pairs))).toEqual([...sent, `${pgn}: 0, 0 [${pairs.map(() => 0).join(' ')}]`]);
  });

  it.each([
    ['a mask of 61°', 129538, [AGE_60, '01 9729'], '0, 0 [2 3]'],
    ['a negative mask', 129538, ['01 2FF9'], '0, 0 [3]'],
    ['an age of 5 s', 129538, [MASK_10, '08 F401'], '0, 0 [2 3]'],
    ['an error code as a value', 129538, ['08 FEFF'], '0, 0 [3]'],
    ['a PDOP mask', 129538, [MASK_10, '02 5802'], '0, 0 [2 5]'],
    ['an unknown field', 129538, [MASK_10, '63 00', AGE_60], '0, 0 [2 1 2]'],
    ['an altitude that is not to be used', 129538, [ALTITUDE], '2, 0 [2]'],
    ['using an altitude that was never given', 129538, ['0A 01'], '2, 0 [2]'],
    ['a probability of 51 %', 129546, ['01 C409', '02 33'], '0, 0 [2 3]'],
    ['Loran', 129550, ['05 01'], '0, 0 [3]'],
    ['a frequency outside the beacon band', 129550, ['02 10270000', '05 02'], '0, 0 [3 2]'],
    ['a beacon at 9600 bit/s', 129550, ['02 4A790000', '03 09'], '0, 0 [2 3]'],
  ])('with %s changes nothing', (_, pgn, pairs, codes) => {
    expect(installation().call(command(pgn, pairs))).toEqual([`${pgn}: ${codes}`]);
  });

  it('keeps the RAIM values that it does not name, also when two commands come together', () => {
    const { call, tool, receiver } = installation();
    call(command(129546, ['01 C409', '02 02', '03 07']));
    tool.send(126208, 35, command(129546, ['02 03']));
    call(command(129546, ['01 8813']));
    expect(receiver.setting('JRAIM').map(Number)).toEqual([50, 7, 3]);
  });

  it('leaves a beacon alone when SBAS is turned off', () => {
    const { call } = installation({ receiver: { hasBeacon: true } });
    call(command(129550, ['05 02']));
    expect(call(command(129538, ['06 00']))).toEqual(['129538: 0, 0 [0]']);
  });

  it('keeps the source when there is no beacon to tune', () => {
    const changes = installation().call(command(129550, ['02 4A790000', '05 02']), 10_000);
    expect(changes).toEqual(['$GPMSK,310.5,M,,A', '$GPMSK,310.5,M,,A', '129550: 2, 0 [2 2]']);
  });

  it.each([
    // What cannot be read is not written, and a refusal may be the line's doing.
    ['mute', [], '2, 0 [2]'],
    ['refusing', ['$JMASK,10', '$JMASK,10'], '0, 0 [3]'],
  ])('is neither acknowledged nor remembered when the receiver is %s', (fault, sent, codes) => {
    const { call, receiver, saved } = installation();
    receiver[fault] = true;
    expect(call(command(129538, [MASK_10]))).toEqual([...sent, `129538: ${codes}`]);
    expect(saved.state.receiverCommands).toEqual([]);
  });

  it('does not come into force long after it was sent, behind others that met silence', () => {
    const { tool, receiver, clock } = installation();
    receiver.mute = true;
    for (let count = 0; count < 15; count++)
      tool.send(126208, 35, command(129538, [count < 14 ? AGE_60 : MASK_10]));
    clock.runFor(11_000);
    receiver.mute = false;
    clock.runFor(10_000);
    expect(acknowledges(tool.messages).at(-1)).toBe('129538: 2, 0 [2]');
    expect(receiver.setting('JMASK')).toEqual(['5']);
  });

  it('is undone when the receiver refuses a later part', () => {
    const { call, receiver, saved } = installation();
    const write = receiver.write.bind(receiver);
    receiver.write = (bytes, nowMs) =>
      write(Buffer.from(Buffer.from(bytes).toString().replace('JAGE,60', 'JAGE,0')), nowMs);
    expect(call(command(129538, [MASK_10, AGE_60]))).toEqual([
      '$JMASK,10',
      '$JAGE,60',
      '$JAGE,60',
      '$JMASK,5',
      '129538: 0, 0 [2 3]',
    ]);
    expect(saved.state.receiverCommands).not.toContain('$JMASK,10');
  });

  it('is answered with the rounded value when it comes as a write', () => {
    const { tool } = installation();
    tool.send(126208, 35, `05${pgnHex(129538)} 2A 00 01 01 0807`);
    const replies = tool.listen(2000).filter(({ pgn }) => pgn === 126208);
    expect(replies.map(({ data }) => toHex(data))).toEqual(['0602FA012A000101D106']);
  });
});

describe('a request for the settings of the receiver', () => {
  it.each([
    ['after one request', ({ fetch }) => fetch(129538)],
    ['within half a minute unasked', ({ clock }) => clock.runFor(30_000)],
  ])('answers 129538 with what the receiver has, whoever set it, %s', (_, refresh) => {
    const parts = installation();
    const { fetch, receiver, clock } = parts;
    receiver.write(
      Buffer.from('$JMASK,15\r\n$JAGE,120\r\n$JALT,ALWAYS,40.5\r\n$JDIFF,NONE\r\n'),
      clock.nowMs,
    );
    clock.runFor(500);
    refresh(parts);
    expect(fetch(129538)).toMatchObject({
      svElevationMask: 0.2618,
      dgnssModeDesired: 'None',
      maxCorrectionAge: '00:02:00',
      antennaAltitudeFor2dMode: 40.5,
      useAntennaAltitudeFor2dMode: 'Yes',
    });
  });

  it('answers 129538 within 20 ms', () => {
    const { tool } = installation({ receiver: { baud: 19_200, serialTiming: true } });
    tool.listen(10_000);
    tool.send(126208, 35, request(129538));
    expect(tool.listen(20).filter(({ pgn }) => pgn === 129538)).toHaveLength(1);
  });

  it('gives the default correction age of 2700 s as out of range, not wrapped', () => {
    const { tool } = installation();
    tool.send(126208, 35, request(129538));
    expect(toHex(tool.listen(1000).find(({ pgn }) => pgn === 129538).data)).toBe(
      '6903FF7FFF7FFF7FCAFEFFFFFFFF7FFC',
    );
  });

  it('answers 129546, 129550 and 129551', () => {
    const { call, fetch } = installation({ receiver: { hasBeacon: true } });
    call(command(126998, [typed('$JRAIM,25,7,2')]));
    call(command(126998, [typed('$GPMSK,310.5,M,200,M')]));
    expect(fetch(129546)).toMatchObject({
      radialPositionErrorMaximumThreshold: 25,
      probabilityOfFalseAlarm: 2,
      probabilityOfMissedDetection: 7,
    });
    expect(fetch(129550)).toMatchObject({
      frequency: 310_500,
      serialInterfaceBitRate: '200',
      differentialSource: 'SBAS',
    });
    expect(fetch(129551)).toMatchObject({ frequency: 310_500, differentialSource: 'MSK Beacon' });
  });

  it('without a beacon gives the source alone, and no 129551', () => {
    const { fetch, commands } = installation();
    expect(fetch(129550).differentialSource).toBe('SBAS');
    expect(fetch(129551).control).toBe('NAK');
    expect(commands.filter((line) => line.startsWith('$GPCRQ'))).toHaveLength(1);
  });

  it('invents nothing when the receiver is silent', () => {
    const { call, fetch, receiver, clock } = installation();
    receiver.mute = true;
    // It is answered from what is known, and the reading behind that answer meets the silence.
    expect(fetch(129538)).toMatchObject({ svElevationMask: 0.0873, dgnssModeDesired: 'SBAS if available' });
    clock.runFor(3000);
    expect(call(request(129538)).at(-1)).toBe('129538: 2, 0 []');
    expect(fetch(129546).control).toBe('NAK');
  });
});

describe('settings made from the bus', () => {
  function commission() {
    const first = installation();
    for (const asked of [
      command(129538, [MASK_10]),
      command(126998, [typed('$JATT,HBIAS,1.5')]),
      command(60928, ['03 02']),
      request(126993, 5000),
      request(127257, 200),
    ]) {
      first.call(asked);
    }
    return first;
  }

  it.each([
    [
      'the receiver',
      (first) => (first.receiver.reboot(first.clock.nowMs), first.clock.runFor(10_000), first),
    ],
    ['both', (first) => installation({ state: first.saved.state })],
  ])('survive a restart of %s, without $JSAVE', (_, restart) => {
    const { receiver, rateHz, fetch, commands } = restart(commission());
    expect([receiver.setting('JMASK'), receiver.setting('JATT,HBIAS')].map(Number)).toEqual([10, 1.5]);
    expect(rateHz(127257)).toBeCloseTo(5, 0);
    expect(rateHz(126993)).toBe(0.2);
    expect(fetch(60928).deviceInstanceLower).toBe(2);
    expect(commands.join()).not.toContain('SAVE');
  });
});

it('a flood of requests and commands neither starves position and heading nor piles up', () => {
  const { tool, clock, bridge, notices } = installation({
    paced: true,
    receiver: { baud: 38_400, limitToBaud: true },
  });
  const flood = [
    request(129538),
    request(129540),
    request(129550),
    command(129538, [MASK_10, AGE_60]),
    command(126998, [typed('$JSHOW')]),
  ];
  const [start, noticesBefore] = [tool.messages.length, notices.length];
  let mostPending = 0;
  for (let count = 0; count < 5000; count++) {
    tool.send(126208, 35, flood[count % flood.length], 40 + (count % 199));
    clock.runFor(5);
    mostPending = Math.max(mostPending, bridge.control.pendingChanges);
  }
  const heard = tool.messages.slice(start);
  for (const wanted of [129025, 127250])
    expect(heard.filter(({ pgn }) => pgn === wanted).length).toBeGreaterThan(240);
  expect(acknowledges(heard).length).toBeGreaterThan(100);
  expect(mostPending).toBeLessThanOrEqual(17);
  expect(bridge.gate.log.entries).toHaveLength(200);
  expect(notices.length - noticesBefore).toBeLessThanOrEqual(2 * (30 + 13));
  clock.runFor(40_000);
  expect(bridge.control.pendingChanges).toBe(0);
});

import { describe, expect, it } from 'vitest';
import { RECEIVER_KINDS } from '../../../bench/soak/receivers.js';
import { connected } from './connected.js';
import { serial, TCP } from './harness.js';

describe.each(RECEIVER_KINDS)('a $model that answers the unknown with $unknownReply', (kind) => {
  const fresh = { ...kind, outputs: {}, serialTiming: true };
  const headings = (count: number) => (kind.model === 'crescent' ? 0 : count);

  it('is asked by other names until its outputs arrive, and as quickly again after a reboot', () => {
    const { clock, session, countFor, receiver } = connected({ ...fresh, baud: 115_200 }, serial(115_200));
    clock.runFor(30_050);
    expect(['GGA', 'HDT', 'ROT', 'PSAT,HPR'].map((type) => countFor(type, 1000))).toEqual([
      10,
      headings(10),
      headings(10),
      headings(1),
    ]);
    expect(countFor('GSA', 1000)).toBe(kind.model === 'vega' ? 4 : 1);
    expect(countFor('GSV', 1000)).toBeGreaterThan(kind.model === 'vega' ? 9 : 2);
    expect(session.status().outputs).toEqual(Object.fromEntries(receiver().outputs));
    receiver().reboot(clock.nowMs);
    clock.runFor(2000 + 3000);
    expect(['GGA', 'HDT'].map((type) => countFor(type, 1000))).toEqual([10, headings(10)]);
  });

  it('at 9600 baud behind a converter is asked for no more than its port carries', () => {
    const { clock, session, receiver, countFor } = connected({ ...fresh, baud: 9600 }, TCP);
    clock.runFor(120_000);
    expect(session.status()).toMatchObject({ phase: 'ready', isPortOverloaded: false, relief: [] });
    expect([receiver().droppedMessages, countFor('HDT', 10_000)]).toEqual([0, headings(100)]);
  });

  it('is relieved when what was found on its port has piled up for seconds', () => {
    const outputs = { GPGGA: 10, GPVTG: 10, GPHDT: 10, GPGSV: 5 };
    const { clock, session, send, line, warnings } = connected({ ...fresh, outputs, baud: 9600 }, TCP);
    session.linkDown(0);
    line.cut = true;
    clock.runFor(20_000);
    line.cut = false;
    session.linkUp(TCP, clock.nowMs);
    clock.runFor(90_000);
    expect(warnings().join()).toContain('GPGSV from 5 to 1 Hz');
    const answer = send('$JI');
    clock.runFor(1000);
    expect([answer[0]?.status, session.status().isPortOverloaded]).toEqual(['accepted', false]);
  });

  it('is told not to repeat a lost fix, which only the Vector cannot learn', () => {
    const { clock, session, receiver, notices, takeCommands } = connected(
      { ...fresh, lostFix: 'repeat' },
      serial(19200),
      { setNullNmea: true },
    );
    clock.runFor(40_000);
    const learns = kind.model !== 'vector-2005';
    expect([session.status().blanksLostFix, receiver().setting('JMODE,NULLNMEA')]).toEqual([
      learns,
      [learns ? 'YES' : 'NO'],
    ]);
    expect(notices.map(({ text }) => text).join()).toContain(
      learns ? 'Turned $JMODE,NULLNMEA on' : 'may repeat',
    );
    expect(takeCommands().join()).not.toContain('SAVE');
  });

  it('has its port raised, unsaved, and again after a reboot', () => {
    const { clock, session, receiver, takeCommands, countFor } = connected(fresh, serial(19200), {
      raiseToBaud: 115_200,
    });
    clock.runFor(30_050);
    expect([receiver().baud, session.status().baudRaise?.state]).toEqual([115_200, 'raised']);
    receiver().reboot(clock.nowMs);
    expect(receiver().baud).toBe(19200);
    clock.runFor(7000);
    expect([receiver().baud, countFor('GGA', 1000)]).toEqual([115_200, 10]);
    expect(takeCommands().join()).not.toContain('SAVE');
  });

  it('falls back from a rate that the line cannot carry, tries it once more, and stays there', () => {
    const { clock, session, receiver, warnings, bauds } = connected(
      { ...fresh, lineLimitBaud: 38_400 },
      serial(19200),
      { raiseToBaud: 115_200 },
    );
    clock.runFor(60_000);
    expect(session.status()).toMatchObject({ phase: 'ready', baudRaise: { state: 'fell-back' } });
    expect([receiver().baud, bauds]).toEqual([19200, [115_200, 19200, 115_200, 19200]]);
    expect(warnings()[0]).toContain('The line does not carry 115200 baud');
  });
});

it('falls back when a raised line turns poor later, and for good after a second trial', () => {
  const { clock, receiver, feed, bauds } = connected({ outputs: {} }, serial(19200), {
    raiseToBaud: 115_200,
  });
  const runPoorly = (durationMs: number) => {
    for (let count = 0; count < durationMs / 100; count++) {
      if (receiver().baud === 115_200) feed('$GPHDT,1.0,T*00\r\n');
      clock.runFor(100);
    }
  };
  clock.runFor(10_000);
  runPoorly(10_000);
  expect(bauds.slice(0, 2)).toEqual([115_200, 19200]);
  runPoorly(30_000);
  expect([receiver().baud, bauds]).toEqual([19200, [115_200, 19200, 115_200, 19200]]);
});

it('raises no port behind a converter, which would cut the link', () => {
  const { clock, receiver, warnings } = connected({}, TCP, { raiseToBaud: 115_200 });
  clock.runFor(5000);
  expect([receiver().baud, warnings()[0]]).toEqual([19200, expect.stringContaining('not raised')]);
});

it('does not count an output as on that is only acknowledged', () => {
  const simulation = { model: 'vector-2005', unknownReply: 'prompt', outputs: {} } as const;
  const { clock, session } = connected(simulation, serial(19200), { needs: { position: 1, heave: 1 } });
  clock.runFor(10_000);
  expect(session.status()).toMatchObject({ silent: ['GPHEV'], lowered: [{ kind: 'heave', givenHz: 0 }] });
  expect(session.status().outputs).toEqual({ GPGGA: 1 });
});

it('reports NEGTILT, and a separation that differs from the measured one until it is mended', () => {
  const { clock, session, send, warnings } = connected(
    { saved: ['$JATT,NEGTILT,YES'], antennaSeparationM: 1.003 },
    serial(19200),
  );
  clock.runFor(5000);
  expect(warnings().join()).toMatch(/set to 0.5 m, but the receiver measures 1.003 m.*NEGTILT is on/);
  send('$JATT,MSEP,1');
  send('$JATT,NEGTILT,NO');
  clock.runFor(5000);
  expect(session.status().mounting).toMatchObject({ isTiltReversed: false, separationDiffers: false });
});

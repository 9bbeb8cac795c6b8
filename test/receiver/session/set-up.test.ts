import { describe, expect, it } from 'vitest';
import type { DataNeeds } from '../../../src/receiver/needs.js';
import { changesIn, scripted, serial, settled, TCP, USUAL_NEEDS } from './harness.js';
import { OBEYS, type Script } from './stand-in.js';

const FRESH = { outputs: {} };
const changes = (commands: string[]) => commands.filter((text) => /^\$J(ASC|BIN)/.test(text));

function setNeeds({ session, clock }: ReturnType<typeof scripted>, needs: DataNeeds) {
  const outcomes: unknown[] = [];
  session.setNeeds(needs, clock.nowMs, (outcome) => outcomes.push(outcome));
  clock.runFor(8000);
  return outcomes;
}

describe('identification', () => {
  it('reports model, serial number and firmware once, and asks without changing anything', () => {
    const { identities, setUpCommands, session, clock } = settled();
    session.linkDown(clock.nowMs);
    session.linkUp(TCP, clock.nowMs);
    clock.runFor(5000);
    expect(identities).toEqual([
      {
        model: 'Crescent Vector',
        serialNumber: '20771234',
        firmware: '6.0Ab03',
        hardware: '1',
        hasHeading: true,
      },
    ]);
    expect(setUpCommands.slice(0, 2)).toEqual(['$JI', '$JI']);
    expect(new Set(setUpCommands)).toEqual(
      new Set(['$JI', '$JT', '$JK,SHOW', '$JATT,SUMMARY', '$JSHOW', '$JMODE,NULLNMEA']),
    );
    expect(changesIn(setUpCommands)).toEqual([]);
    expect(JSON.parse(JSON.stringify(session.status()))).toEqual(session.status());
  });

  const old = (reply: string[]): Script => ({ '$JK,SHOW': [], $JK: reply });
  it.each([
    [{ '$JK,SHOW': ['$>JK,SHOW,4,41,06/30/2029,0,OPT=,20Hz,RTK,MULTI_GNSS'] }, 20, true],
    [{ '$JK,SHOW': ['$>JK,SHOW,8001,0,01/01/3000,0,OPT=,50Hz'] }, 50, false],
    [{ '$JK,SHOW': ['$>JK,SHOW,1,0,01/01/3000,22,OPT=,'] }, 5, false],
    [old(['$>JK,01/01/3006,6']), 10, false],
    [old(['$>JK,01/01/3000,0,2']), 2, false],
    // The year 3001 in the reply to $JI is 3000 plus the bit for 20 Hz.
    [old([]), 20, false],
  ])('reads the subscription from %j', (script, maxRateHz, multiGnss) => {
    expect(settled(script).session.status().subscription).toMatchObject({ maxRateHz, multiGnss });
  });

  it.each([[['$> Unknown Command']], [['$>']], [[]]])(
    'asks for no heading of a receiver that answers the summary with %j',
    (reply) => {
      const { setUpCommands, warnings, session } = settled(
        { '$JATT,SUMMARY': reply },
        { needs: USUAL_NEEDS, unit: FRESH },
      );
      expect(setUpCommands).toContain('$JASC,GPGGA,10');
      expect(setUpCommands.join()).not.toMatch(/HDT|ROT|HPR/);
      expect([warnings(), session.highestRateHz('heading')]).toEqual([[], 0]);
    },
  );

  it('one lost reply does not cost a compass its heading', () => {
    const { clock, script, takeCommands } = scripted(
      { '$JATT,SUMMARY': [] },
      { needs: USUAL_NEEDS, unit: FRESH },
    );
    clock.runFor(1000);
    script['$JATT,SUMMARY'] = ['$>JATT,SUMMARY,0.4,2.0,0.5,0.0,0.0,0.0,0.0,00'];
    clock.runFor(3000);
    expect(takeCommands()).toContain('$JASC,GPHDT,10');
  });

  it('keeps going with a receiver that never answers, asking ever more rarely', () => {
    const { clock, session, receiver, takeCommands, warnings, bauds } = scripted(
      {},
      { needs: USUAL_NEEDS },
      serial(null),
    );
    receiver.mute = true;
    session.linkUp(serial(null), 0);
    clock.runFor(3_600_000);
    const commands = takeCommands();
    expect(commands.length).toBeLessThan(22);
    expect([session.status().phase, bauds, warnings().length]).toEqual(['unanswered', [], 1]);
    receiver.mute = false;
    clock.runFor(305_000);
    expect(session.status().phase).toBe('ready');
  });

  it('does not take an echo of its own commands for a receiver', () => {
    const { clock, session, receiver } = scripted({ $JI: ['$JI'] }, {}, serial(null));
    receiver.silent = true;
    clock.runFor(10_000);
    expect(session.status().phase).toBe('searching');
  });
});

describe('outputs', () => {
  it('turns on heading and position first, on this port only, and never saves', () => {
    expect(changes(settled({}, { needs: USUAL_NEEDS, unit: FRESH }).setUpCommands)).toEqual([
      '$JASC,GPHDT,10',
      '$JASC,GPGGA,10',
      '$JASC,GPVTG,5',
      '$JASC,GPZDA,1',
      '$JASC,GPROT,10',
      '$JASC,GPGSA,1',
      '$JASC,GPHPR,1',
      '$JASC,GPGSV,1',
      '$JASC,GPGST,1',
    ]);
  });

  it('uses what the port sends already, never lowers it, and is not misled by other ports', () => {
    const unit = {
      outputs: { GNGGA: 20, HEHDT: 2, 'PSAT,FVI': 1, Bin95: 1 },
      otherPorts: ['ASC,GPROT,10.0,OTHER'],
    };
    const harness = settled({}, { needs: { position: 10, heading: 10, rateOfTurn: 10 }, unit });
    expect(changes(harness.setUpCommands).sort()).toEqual(['$JASC,GPROT,10', '$JASC,HEHDT,10']);
    setNeeds(harness, {});
    expect(harness.takeChanges().sort()).toEqual(['$JASC,GPROT,0', '$JASC,HEHDT,2']);
    expect(harness.session.status().outputs).toEqual({ GNGGA: 20, GPHDT: 2, 'PSAT,FVI': 1, Bin95: 1 });
  });

  it('still knows its own outputs after the link has dropped', () => {
    const harness = settled({}, { needs: { heading: 10 }, unit: FRESH });
    harness.session.linkDown(harness.clock.nowMs);
    harness.session.linkUp(TCP, harness.clock.nowMs);
    setNeeds(harness, { heading: 2 });
    expect(changes(harness.takeCommands())).toEqual(['$JASC,GPHDT,2']);
  });

  it('minds the baud rate behind a serial server, but not that of an Ethernet port', () => {
    const baudNeeded = (port: string) =>
      settled({}, { needs: USUAL_NEEDS, unit: { ...FRESH, baud: 4800, port } }).session.status().baudNeeded;
    expect([baudNeeded('PORTB'), baudNeeded('PORTI')]).toEqual([38400, null]);
  });

  it('plans around a message that is refused or ignored', () => {
    const script = { '$JASC,GPGSA,1': [], '$JASC,GPVTG,5': ['$>JASC,FAILED'] };
    const { session } = settled(script, { needs: { dops: 1, velocity: 4 } });
    expect(session.status()).toMatchObject({ outputs: { GNGSA: 1, GPVTG: 10 }, lowered: [] });
  });

  it('says what was lowered and which baud rate would do', () => {
    const unit = { ...FRESH, baud: 4800, port: 'PORTA' };
    const { warnings, notices } = settled({}, { needs: { position: 10, heading: 10 }, unit }, serial(4800));
    // 10 HDT of 19 bytes and 2 GGA of 88 are 366 of 480 bytes. 10 Bin1 of 64 and a GGA make it 918: over 90 % of 960.
    expect(notices.map(({ text }) => text)).toContain(
      'The port sends (Hz) GPHDT 10, GPGGA 2, about 76 % of what it can carry. Headings come up to about 0.23 s apart.',
    );
    expect(warnings()).toEqual([
      expect.stringContaining(
        'Lowered to fit the port: position from 10 to 2 Hz. 19200 baud would carry it all',
      ),
    ]);
  });

  it('sets up a receiver that accepts everything and sends nothing ever more rarely', () => {
    const { clock, receiver, takeCommands, warnings } = scripted({}, { needs: { position: 10 } });
    receiver.silent = true;
    clock.runFor(600_000);
    // Each time it is asked for the three outputs that give a position.
    expect(changes(takeCommands()).length).toBeLessThan(3 * 16);
    expect(new Set(warnings()).size).toBeLessThan(4);
  });
});

describe('a change of needs', () => {
  it('is accepted only once the data arrives at the new rate', () => {
    const harness = settled({ '$JASC,GPROT,20': [500, OBEYS, '$>'] }, { needs: { rateOfTurn: 10 } });
    const startMs = harness.clock.nowMs;
    const outcomes: { outcome: unknown; afterMs: number }[] = [];
    harness.session.setNeeds({ rateOfTurn: 20 }, startMs, (outcome, atMs) =>
      outcomes.push({ outcome, afterMs: atMs - startMs }),
    );
    // The receiver obeys after 520 ms, and a rate is counted over 400 ms.
    harness.clock.runFor(520 + 399);
    expect(outcomes).toEqual([]);
    harness.clock.runFor(100);
    expect(outcomes).toMatchObject([{ outcome: { status: 'accepted' } }]);
  });

  it('is lowered where the receiver says `$>` and keeps its old rate', () => {
    const harness = settled({ '$JASC,GPROT,20': ['$>'] }, { needs: { rateOfTurn: 10 } });
    const outcomes = setNeeds(harness, { rateOfTurn: 20 });
    harness.clock.runFor(7000);
    expect(outcomes).toEqual([
      { status: 'lowered', lowered: [{ kind: 'rateOfTurn', wantedHz: 20, givenHz: 10, cause: 'receiver' }] },
    ]);
  });

  it('is lowered past the subscription, and speaks only of what it raised', () => {
    const harness = settled({}, { needs: { heading: 10, dops: 5 } });
    expect(harness.session.highestRateHz('heading')).toBe(20);
    expect(setNeeds(harness, { heading: 50, dops: 5 })).toEqual([
      { status: 'lowered', lowered: [{ kind: 'heading', wantedHz: 50, givenHz: 20, cause: 'receiver' }] },
    ]);
  });

  it('fails when the receiver has stopped answering, and takes effect when it answers again', () => {
    const harness = settled({}, { needs: { heading: 10 } });
    harness.receiver.mute = true;
    expect(setNeeds(harness, { heading: 20 })).toEqual([{ status: 'failed', cause: 'timed-out' }]);
    harness.receiver.mute = false;
    harness.clock.runFor(15_000);
    expect(harness.session.status().outputs).toEqual({ GPHDT: 20 });
  });

  it('needs no receiver to slow down, but does to speed up', () => {
    const harness = settled({}, { needs: { heading: 10 }, passive: true });
    expect(setNeeds(harness, { heading: 5 })).toEqual([{ status: 'accepted' }]);
    expect(setNeeds(harness, { heading: 20 })).toEqual([{ status: 'failed', cause: 'passive' }]);
    expect(harness.session.highestRateHz('heading')).toBeNull();
  });

  it('in a flood answers every caller and ends at the last value', () => {
    const { session, clock, takeChanges } = settled({}, { needs: { heading: 1 }, unit: FRESH });
    let answers = 0;
    for (let count = 0; count <= 1000; count++)
      session.setNeeds({ heading: count % 2 ? 20 : 5 }, clock.nowMs, () => answers++);
    clock.runFor(1000);
    expect([answers, session.status().outputs]).toEqual([1001, { GPHDT: 5 }]);
    expect(takeChanges().length).toBeLessThan(3);
  });
});

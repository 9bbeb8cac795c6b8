import { describe, expect, it } from 'vitest';
import { checkedCommand } from '../../../src/receiver/commands/parse.js';
import { sentence } from '../../support/bytes.js';
import { scripted, serial, settled, TCP, USUAL_NEEDS } from './harness.js';
import { OBEYS } from './stand-in.js';

const statuses = (...lists: { status: string }[][]) => lists.flat().map(({ status }) => status);

describe('replies', () => {
  it.each([
    ['$JMASK,10', ['$>'], 'accepted'],
    ['$JATT,NMEAHE,1', ['$>JATT,NMEAHE,OK'], 'accepted'],
    ['$JATT,HBIAS,2', ['$>JATT,HBIAS,OK'], 'accepted'],
    ['$JRTK,1,P', ['$>JRTK,1,FAILED,NO POSITION YET'], 'refused'],
    ['$JMASK,10', ['$>Unknown Command'], 'refused'],
    ['$JATT,TILTAID', ['$>JATT,TILTAID,ON'], 'accepted'],
    ['$JATT,TILTAID', ['$>JATT,TILTAID,YES'], 'accepted'],
    ['$JDIFF', ['$>JDIFF,NEWSOURCE,UNKNOWN'], 'accepted'],
    ['$JATLAS,STATUS,AUTOSEED', ['$>JATLAS,STATUS,AUTOSEED,Failed_Moved'], 'accepted'],
    ['$JATT,CSEP', ['$>', '$>JATT,0.498,CSEP'], 'accepted'],
    ['$JMASK,10', [], 'timed-out'],
  ])('%s answered by %j is %s', (command, lines, status) => {
    const { clock, send } = settled({ [command]: status === 'accepted' ? [OBEYS, ...lines] : lines });
    const outcomes = send(command);
    clock.runFor(3000);
    // The stand-in cannot read this setting back.
    const isUnconfirmed = command === '$JATT,NMEAHE,1' || undefined;
    expect(outcomes).toEqual([{ status, lines, isUnconfirmed }]);
  });

  it.each([
    ['$JMASK,10', '$>', '7'],
    ['$JATT,HBIAS,2', '$>JATT,HBIAS,OK', '-1.50'],
  ])('%s is refused when %s is all that happens', (command, line, kept) => {
    const { clock, send, saves } = settled({ [command]: [line] });
    const outcomes = send(command, true);
    clock.runFor(3000);
    expect([outcomes, saves]).toEqual([
      [{ status: 'refused', lines: [`the receiver does not show the value: it has ${kept}`] }],
      [],
    ]);
  });

  it('a setting is read, written, and read back twice', () => {
    const { clock, send, takeCommands } = settled();
    const outcomes = send('$JMASK,10');
    clock.runFor(1000);
    const reading = ['$JSHOW,CONF', '$JSHOW,CONF'];
    // The first reading is the one from the set-up.
    expect(takeCommands().filter((text) => text !== '$JT')).toEqual([reading[0], '$JMASK,10', ...reading]);
    expect(statuses(outcomes)).toEqual(['accepted']);
  });

  it('gathers a reply of many lines from among the data', () => {
    const { clock, send } = settled({
      $JSHOW: ['$>JSHOW,MASK,5', 150, '$>JSHOW,AGE,60', 150, '$>JSHOW,DIFF,RTK'],
    });
    const outcomes = send('$JSHOW');
    clock.runFor(1000);
    expect(outcomes).toEqual([
      { status: 'accepted', lines: ['$>JSHOW,MASK,5', '$>JSHOW,AGE,60', '$>JSHOW,DIFF,RTK'] },
    ]);
  });

  it('a stray bare prompt does not cut a query short', () => {
    const { clock, send } = settled({ $JRAIM: ['$>', 600, '$>JRAIM,9.00,3.0000,1.0000'] });
    const outcomes = send('$JRAIM');
    clock.runFor(2000);
    expect(outcomes).toMatchObject([{ lines: ['$>', '$>JRAIM,9.00,3.0000,1.0000'] }]);
  });

  it('does not take the reply of another command, or a notice of its own accord', () => {
    const { clock, send } = settled({ '$JMASK,10': ['$>JFLASH,CONNECTED', '$>JRAD,1,FAILED,NOT STABLE'] });
    const outcomes = send('$JMASK,10');
    clock.runFor(2000);
    expect(outcomes).toEqual([{ status: 'timed-out', lines: [] }]);
  });

  // `$JLIMIT` cannot be read back, so only the reply can tell what became of it.
  it.each([1200, 1500, 2200, 3000, 4000])(
    'a reply %d ms late is not credited to the next command',
    (lateMs) => {
      const { clock, send, script } = settled({ '$JMASK,10': [lateMs, '$>'], '$JLIMIT,20': [] });
      const first = send('$JMASK,10');
      clock.runFor(1000);
      script['$JMASK,10'] = [];
      const next = send('$JLIMIT,20');
      clock.runFor(7000);
      expect([first, next]).toEqual(Array(2).fill([{ status: 'timed-out', lines: [] }]));
    },
  );

  it('a prompt that trails a worded reply is not credited to the next command', () => {
    const { clock, send } = settled({
      '$JATT,HBIAS,2': [OBEYS, '$>JATT,HBIAS,OK', 10, '$>'],
      '$JAGE,60': [],
    });
    const outcomes = [send('$JATT,HBIAS,2'), send('$JAGE,60')];
    clock.runFor(3000);
    expect(statuses(...outcomes)).toEqual(['accepted', 'timed-out']);
  });

  it('holds everything back until a save is complete', () => {
    const saving = ['$> SAVING CONFIGURATION. PLEASE WAIT...', '$>', 7000, '$> Save Complete'];
    const { clock, send, takeCommands } = settled({ $JSAVE: saving });
    const save = send('$JSAVE');
    clock.runFor(4000);
    const next = send('$JMASK,10');
    clock.runFor(2900);
    expect([takeCommands(), save]).toEqual([['$JSAVE'], []]);
    clock.runFor(500);
    expect(statuses(save, next)).toEqual(['accepted', 'accepted']);
  });

  it('a save that follows a reply is waited out, and not credited to the next command', () => {
    const saving = ['$>', 10, '$> Saving Configuration. Please Wait...', 3000, '$> Save Complete'];
    const { clock, send, takeChanges } = settled({ '$JDIFF,NONE,SAVE': [OBEYS, ...saving], '$JAGE,60': [] });
    const outcomes = [send('$JDIFF,NONE,SAVE'), send('$JAGE,60')];
    clock.runFor(3000);
    expect(takeChanges()).toEqual(['$JDIFF,NONE,SAVE']);
    clock.runFor(3000);
    // A setting that does not show is written three times.
    expect([takeChanges(), statuses(...outcomes)]).toEqual([
      Array(3).fill('$JAGE,60'),
      ['accepted', 'timed-out'],
    ]);
  });

  it('a save that starts but never completes is no success', () => {
    const { clock, send } = settled({ $JSAVE: ['$> Saving Configuration. Please Wait...', '$>'] });
    const outcomes = send('$JSAVE');
    clock.runFor(20_000);
    expect(statuses(outcomes)).toEqual(['timed-out']);
  });

  it('ends a reply that never stops', () => {
    const { clock, send, script } = settled();
    script.$JSHOW = Array.from({ length: 2000 }, () => [10, '$>JSHOW,MASK,5']).flat();
    const outcomes = send('$JSHOW');
    clock.runFor(16_000);
    // Only the fence could show that it is whole.
    expect(outcomes).toMatchObject([{ status: 'timed-out' }]);
  });

  it('keeps a bounded part of a very long reply', () => {
    const { clock, send, script } = settled();
    script.$JSHOW = Array.from({ length: 1000 }, () => [10, '$>JSHOW,MASK,5']).flat();
    const outcomes = send('$JSHOW');
    clock.runFor(11_000);
    expect(outcomes).toMatchObject([{ lines: { length: 500 } }]);
  });

  it('sends raw text as it is, and gathers whatever answers', () => {
    const lines = ['$>NEWS,1', sentence('PCSI,ACK,9').trim()];
    const { clock, session, takeChanges } = settled({ '$jNew,x': lines });
    const outcomes: unknown[] = [];
    session.sendRaw('$jNew,x', clock.nowMs, (outcome) => outcomes.push(outcome));
    clock.runFor(1000);
    expect(takeChanges()).toEqual(['$jNew,x']);
    expect(outcomes).toEqual([{ status: 'accepted', lines: ['$>NEWS,1', '$PCSI,ACK,9'] }]);
  });
});

describe('the queue', () => {
  it('sends one at a time, and refuses at once past its bound', () => {
    const { clock, send, takeCommands, takeChanges } = settled();
    const masks = Array.from({ length: 20 }, (_, mask) => `$JMASK,${mask}`);
    const outcomes = [send(masks[0])];
    clock.runFor(1);
    outcomes.push(...masks.slice(1).map((text) => send(text)));
    expect(statuses(...outcomes)).toEqual(Array(3).fill('queue-full'));
    clock.runFor(1);
    expect(takeCommands()).toHaveLength(1);
    // Each takes a reading, the command, its fence and two readings: five replies of 20 ms, and three pauses of 10 ms.
    clock.runFor(17 * 130);
    expect(statuses(...outcomes.slice(0, 17))).toEqual(Array(17).fill('accepted'));
    expect(takeChanges()).toEqual(masks.slice(0, 17));
  });

  it('never sends a command late: one that waited too long is dropped', () => {
    const { clock, send, takeChanges } = settled({
      $JSAVE: ['$>Saving Configuration', 9000, '$>Save Complete'],
    });
    send('$JSAVE');
    const outcomes = send('$JMASK,10');
    clock.runFor(20_000);
    expect([statuses(outcomes), takeChanges()]).toEqual([['timed-out'], ['$JSAVE']]);
  });

  it('fails what is waiting when the link drops, and sends none of it afterwards', () => {
    const { clock, session, send, takeCommands } = settled({ '$JMASK,10': [] });
    const outcomes = [send('$JMASK,10'), send('$JAGE,60')];
    clock.runFor(100);
    session.linkDown(clock.nowMs);
    expect(statuses(...outcomes, send('$JI'))).toEqual(Array(3).fill('link-down'));
    session.linkUp(TCP, clock.nowMs);
    clock.runFor(5000);
    expect(takeCommands()).not.toContain('$JAGE,60');
  });

  it('lets users and set-up take turns', () => {
    const { clock, session, takeChanges } = scripted({}, { needs: USUAL_NEEDS });
    const again = () => session.send(checkedCommand('$JMASK,5'), clock.nowMs, again);
    for (let count = 0; count < 10; count++) again();
    clock.runFor(5000);
    expect(session.status().phase).toBe('ready');
    const changes = takeChanges();
    const duringSetUp = changes.slice(changes.indexOf('$JASC,GPGGA,10'), changes.indexOf('$JASC,GPGST,1'));
    expect(duringSetUp).toContain('$JMASK,5');
    expect(duringSetUp.join()).not.toContain('$JMASK,5,$JMASK,5');
  });

  it('a flood of long replies takes a tenth of the port', () => {
    const { clock, session, script, takeCommands } = settled({}, {}, serial(19200));
    script.$JSHOW = Array(32).fill('$>JSHOW,ASC,GPGGA,1,OTHER'.padEnd(28, 'X'));
    const again = () => session.send(checkedCommand('$JSHOW'), clock.nowMs, again);
    again();
    clock.runFor(100_000);
    // 32 lines of 30 bytes each; 192 bytes a second, after a burst of 4000.
    expect(takeCommands().filter((text) => text === '$JSHOW')).toHaveLength(
      Math.ceil((100 * 192 + 4000) / 960),
    );
  });

  it.each([
    ['passive', { passive: true }, serial(null)],
    ['on a link that cannot be written', {}, { writable: false, serial: null }],
  ])('writes nothing at all when %s', (_, options, port) => {
    const all = { ...options, needs: USUAL_NEEDS, remembered: ['$JMASK,9'] };
    const { clock, session, send, feed, receiver, written } = scripted({}, all, port);
    clock.runFor(5000);
    expect(session.status().phase).toBe('listening');
    feed('$>STARTED,MFA,Ver=6.0Ab03\r\n');
    const outcomes = send('$JI');
    receiver.silent = true;
    clock.runFor(60_000);
    expect([written, outcomes]).toEqual([[], [{ status: 'passive' }]]);
  });
});

it.each([sentence('CRMSS,51,22,300.0,100').trim(), '$PCSI,ACK,GPMSK,300.0,M,100,M'])(
  '$GPMSK is answered by %s',
  (reply) => {
    const { clock, send } = settled({ '$GPMSK,300.0,M,100,M': [reply] });
    const outcomes = send('$GPMSK,300.0,M,100,M');
    clock.runFor(500);
    expect(statuses(outcomes)).toEqual(['accepted']);
  },
);

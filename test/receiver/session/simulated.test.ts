import { describe, expect, it } from 'vitest';
import { connected } from './connected.js';
import { changesIn, serial } from './harness.js';

const FRESH = { outputs: {} };
const BAUD_RATES = [4800, 9600, 19200, 38400, 57600, 115200];

describe('finding the baud rate', () => {
  it.each(BAUD_RATES)('finds a silent factory-fresh receiver at %d by asking', (baud) => {
    const { clock, session, countFor, receiver } = connected({ ...FRESH, baud }, serial(null));
    clock.runFor(7000);
    expect(session.status()).toMatchObject({ phase: 'ready', baud });
    expect(countFor('HDT', 30_000)).toBe(300);
    expect(receiver().droppedMessages).toBe(0);
  });

  it.each(BAUD_RATES)('finds one that sends a sentence a second at %d by listening alone', (baud) => {
    const { clock, session, written } = connected({ outputs: { GPRMC: 1 }, baud }, serial(null), {
      passive: true,
    });
    clock.runFor(8000);
    expect([session.status().phase, session.status().baud, written]).toEqual(['listening', baud, []]);
  });

  it('finds, and stays with, one that sends every five seconds', () => {
    const { clock, session, bauds } = connected({ outputs: { GPGGA: 0.2 }, baud: 9600 }, serial(null), {
      passive: true,
    });
    clock.runFor(120_000);
    bauds.length = 0;
    clock.runFor(60_000);
    expect([session.status().baud, bauds]).toEqual([9600, []]);
  });

  it.each([false, true])(
    'follows a receiver that comes back at another rate, with a warning (passive: %s)',
    (passive) => {
      const { clock, session, swap, warnings, countFor } = connected({}, serial(19200), { passive });
      clock.runFor(5000);
      swap({ baud: 57600 });
      clock.runFor(15_000);
      expect(session.status().baud).toBe(57600);
      expect(warnings().join()).toContain('The receiver is at 57600 baud, not at the 19200 that was given.');
      expect(countFor('HDT', 1000)).toBe(10);
    },
  );

  it('does not take noise without line ends for silence', () => {
    const { clock, swap, warnings, bauds } = connected({ outputs: { GPGGA: 5 }, baud: 9600 }, serial(19200));
    // 2.5 s of noise start the search, where silence takes 6 s.
    clock.runFor(2600);
    expect(bauds).toEqual([115200]);
    clock.runFor(20_000);
    const before = warnings().length;
    swap({ baud: 57600 });
    clock.runFor(20_000);
    expect(warnings()[before]).toContain('Only unreadable bytes');
  });

  it('tries a given rate first, and returns to it after every other', () => {
    const { clock, line, bauds, warnings } = connected(FRESH, serial(38400));
    line.cut = true;
    clock.runFor(15_000);
    expect(bauds).toEqual([19200, 115200, 9600, 57600, 4800].flatMap((baud) => [baud, 38400]));
    expect(warnings()).toEqual([expect.stringContaining('silent')]);
  });

  it('goes along with $JBAUD, and uses the room that it gains', () => {
    const { clock, session, send, bauds } = connected({ ...FRESH, baud: 9600 }, serial(9600));
    clock.runFor(3000);
    expect(session.status().baudNeeded).not.toBeNull();
    send('$JBAUD,115200');
    clock.runFor(2000);
    expect([bauds, session.status().lowered]).toEqual([[115200], []]);
  });
});

describe('after a fault', () => {
  const remembered = ['$JATT,HBIAS,2.5'];

  it('leaves a healthy receiver in peace, with or without a fix', () => {
    const { clock, takeCommands, receiver, notices } = connected(FRESH, serial(19200));
    clock.runFor(8000);
    notices.length = 0;
    takeCommands();
    clock.runFor(120_000);
    receiver().fixLost = true;
    clock.runFor(120_000);
    const commands = takeCommands();
    expect([changesIn(commands), notices, receiver().droppedMessages]).toEqual([[], [], 0]);
    // In each of four minutes: the serial number, NULLNMEA and three mounting settings once, two navigation queries twice.
    expect(commands.length).toBeLessThanOrEqual(4 * (5 + 2 * 2));
    expect(commands).not.toContain('$JSHOW');
  });

  it.each([
    ['announces itself', FRESH, false],
    ['is silent', FRESH, true],
    ['sends its saved outputs', { outputs: { GPGGA: 1, GPHDT: 1 } }, true],
    ['has saved all that we need', { outputs: { GPHDT: 10, GPROT: 10 } }, true],
  ])('sets up again within 3 s a rebooted receiver that %s', (_, simulation, hidesBanner) => {
    const needs = { heading: 10, rateOfTurn: 10 };
    const { clock, line, receiver, countFor } = connected(simulation, serial(19200), { needs, remembered });
    line.hidesBanner = hidesBanner;
    clock.runFor(5000);
    receiver().reboot(clock.nowMs);
    clock.runFor(2000 + 3000);
    expect(receiver().setting('JATT,HBIAS')).toEqual(['2.5']);
    expect(countFor('ROT', 1000)).toBe(10);
  });

  it('notices lost outputs although saved ones flow without a gap', () => {
    const { clock, swap, countFor, warnings } = connected(
      { outputs: { GPGGA: 5, GPHDT: 5 } },
      serial(19200),
      {
        needs: { position: 10, heading: 10 },
      },
    );
    clock.runFor(5000);
    swap();
    clock.runFor(3000);
    expect(countFor('HDT', 1000)).toBe(10);
    expect(warnings()).toContain('The receiver has lost its set-up: doing it again.');
  });

  it.each([3000, 6100, 7000, 7400, 7900, 9000, 30_000, 61_234])(
    'has data within 3 s of a power cut of %d ms ending',
    (outageMs) => {
      const { clock, line, swap, countFor } = connected(FRESH, serial(null), { remembered });
      clock.runFor(5000);
      line.cut = true;
      clock.runFor(outageMs);
      line.cut = false;
      swap();
      expect(countFor('GGA', 3000)).toBeGreaterThan(0);
    },
  );

  it('does not blame the wire to the input for a few seconds of silence', () => {
    const { clock, line, warnings, session } = connected(FRESH, serial(19200), { remembered });
    clock.runFor(5000);
    session.linkUp(serial(19200), clock.nowMs);
    clock.runFor(30);
    line.cut = true;
    clock.runFor(5900);
    line.cut = false;
    clock.runFor(2500);
    expect(session.headingHold).toBeNull();
    expect(warnings().join()).not.toContain('does not answer');
  });

  it('logs a restart once', () => {
    const { clock, receiver, warnings } = connected(FRESH, serial(19200), { needs: { heading: 10 } });
    clock.runFor(3000);
    receiver().reboot(clock.nowMs);
    clock.runFor(20_000);
    expect(warnings()).toEqual(['The receiver has restarted.']);
  });

  it('puts back what $JOFF took away', () => {
    const { clock, send, countFor } = connected(FRESH, serial(19200));
    clock.runFor(3000);
    send('$JOFF');
    clock.runFor(1500);
    expect(countFor('HDT', 1000)).toBe(10);
  });
});

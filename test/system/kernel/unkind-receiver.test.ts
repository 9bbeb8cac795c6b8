import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { monotonicMs } from '../../../src/links/host-clock.js';
import type { SimulationOptions } from '../../../src/sim/receiver/options.js';
import { FRESH_STATE } from '../../../src/bridge/state/saved-state.js';
import { canboatMessages } from '../../support/compass.js';
import { realKernel, useKernel } from '../../support/kernel/guest.js';
import { attachReceiver } from '../../support/live-receiver.js';
import { describeWith } from '../../support/needs.js';
import { eventually, scratchDirectory } from '../../support/program.js';

const OLD_UNIT = { model: 'vector-2005', unknownReply: 'prompt', serialTiming: true } as const;
/** The first leg of the voyage, which lasts three minutes, runs at 40°. */
const COURSE_RAD = (40 * Math.PI) / 180;

describeWith(realKernel, 'run on vcan0, with an unkind receiver on a pty', () => {
  const guest = useKernel();

  async function start(simulation: Partial<SimulationOptions>, receiverCommands: string[] = []) {
    const directory = scratchDirectory();
    writeFileSync(
      join(directory, 'state.json'),
      JSON.stringify({ ...FRESH_STATE, version: 1, receiverCommands }),
    );
    const bus = await guest.watchBus();
    const pty = await guest.createPty();
    // Like a converter, the pty hides the rate of the receiver's port.
    const bridge = guest.startProgram([
      'run',
      '--receiver',
      `${pty.path}@115200`,
      '--bus',
      'vcan0',
      '--state-dir',
      directory,
    ]);
    await eventually(() => expect(pty.received()).toContain('$JI'));
    let seen = 0;
    const sent = (pgn: number, from = seen) =>
      canboatMessages(bus.frames().slice(from)).flatMap((message) =>
        message.pgn === pgn ? [message.fields] : [],
      );
    return {
      unit: attachReceiver(pty, { ...OLD_UNIT, ...simulation }),
      pty,
      sent,
      fromNow: () => void (seen = bus.frames().length),
      logs: (text: string) => eventually(() => expect(bridge.output.stderr).toContain(text)),
      /** Waits for several values of a field since `fromNow`. */
      flows: (pgn: number, field: string) =>
        eventually(() =>
          expect(sent(pgn).filter((fields) => typeof fields[field] === 'number').length).toBeGreaterThan(3),
        ),
    };
  }

  it('a repeated last GGA becomes "no fix", and the time only runs forward', async () => {
    const { unit, sent, flows, logs, fromNow } = await start({ lostFix: 'repeat' });
    await logs('may repeat its last position');
    await flows(129029, 'latitude');
    fromNow();
    unit.receiver.fixLost = true;
    await eventually(() => expect(sent(129029).at(-1)?.method).toBe('no GNSS'));
    fromNow();
    await eventually(() => expect(sent(126992).length).toBeGreaterThan(3));
    expect([...sent(129025), ...sent(129026)].filter(({ latitude, sog }) => latitude ?? sog)).toEqual([]);
    const times = sent(126992, 0).flatMap(({ time }) => time ?? []);
    expect(times).toEqual(times.toSorted());
    unit.receiver.fixLost = false;
    await flows(129025, 'latitude');
  });

  it('no heading is 90° wrong: at the start, after a silent reboot, while deaf, or from another unit', async () => {
    const { unit, pty, sent, flows, logs, fromNow } = await start(
      { mountingErrorDeg: 90, outputs: { GPHDT: 10, GPGGA: 1 } },
      ['$JATT,HBIAS,-90'],
    );
    await flows(127250, 'heading');
    await logs('They now belong to serial number 805123');
    unit.receiver.mute = true;
    unit.reboot();
    await logs('It does not answer');
    expect(sent(127250).at(-1)?.heading ?? null).toBeNull();
    fromNow();
    unit.receiver.mute = false;
    await flows(127250, 'heading');

    unit.stop();
    await eventually(() => expect(sent(127250).at(-1)?.heading ?? null).toBeNull());
    fromNow();
    const other = attachReceiver(pty, { ...OLD_UNIT, serialNumber: '2', outputs: { GPHDT: 10 } });
    await flows(127250, 'heading');
    expect(other.receiver.setting('JATT,HBIAS')).toEqual(['0']);
    const headings = sent(127250, 0).flatMap(({ heading }) => (typeof heading === 'number' ? [heading] : []));
    expect(headings.filter((rad) => Math.abs(rad - COURSE_RAD) > 0.02)).toEqual([]);
  });

  it('an older unit at 9600 baud is asked for no more than its port carries', async () => {
    const { unit, flows, logs, fromNow } = await start({ baud: 9600, outputs: {} });
    await logs('Lowered to fit the port');
    fromNow();
    await flows(129029, 'latitude');
    await flows(127250, 'heading');
    // Twice what the port carries would have piled up seconds of data by now.
    expect(unit.receiver.backlogMs(monotonicMs())).toBeLessThan(1000);
  });
});

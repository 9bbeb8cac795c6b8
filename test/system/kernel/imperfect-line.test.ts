import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFailed, onTestFinished, vi } from 'vitest';
import { BaseStation } from '../../../bench/base-station.js';
import { FRESH_STATE } from '../../../src/bridge/state/saved-state.js';
import { monotonicMs, RealTimeDriver } from '../../../src/links/host-clock.js';
import { fastPacketPayloads } from '../../../src/n2k/fast-packet.js';
import { canIdOf, headerOf } from '../../../src/n2k/frame.js';
import { DEFAULT_OPTIONS, type SimulationOptions } from '../../../src/sim/receiver/options.js';
import { command, typed } from '../../support/bus-tool.js';
import { fromHex } from '../../support/bytes.js';
import { canboatMessages } from '../../support/compass.js';
import { imperfectLine } from '../../support/imperfect-line.js';
import { realKernel, useKernel } from '../../support/kernel/guest.js';
import { attachReceiver } from '../../support/live-receiver.js';
import { describeWith } from '../../support/needs.js';
import { scratchDirectory } from '../../support/program.js';
import { repeatWhileTesting } from '../../support/repeat.js';

const SERIAL_NUMBER = '1234567';
/** The first leg of the voyage, which lasts three minutes. The boat yaws by 0.4° about it. */
const COURSE_DEG = 40;
const HBIAS = 'JATT,HBIAS';

/** Decoding takes a while, and the receiver shares this process. */
const soon = <T>(assertions: () => T) => vi.waitFor(assertions, { timeout: 45_000, interval: 200 });

/** A state in which the receiver's bias was changed from 0. */
const stateWith = (bias: string, saved: string[] = []) => ({
  ...FRESH_STATE,
  receiverCommands: [bias],
  receivers: [{ serialNumber: SERIAL_NUMBER, commands: [bias], saved, earlier: { [bias]: ['0'] } }],
});

describeWith(realKernel, 'run on vcan0, with an imperfect line to the receiver', () => {
  const guest = useKernel();

  /** Lay faults on the line before `run` to have them strike at the start. */
  async function install(simulation: Partial<SimulationOptions>, state: object = FRESH_STATE) {
    const directory = scratchDirectory();
    const statePath = join(directory, 'state.json');
    writeFileSync(statePath, JSON.stringify(state));
    const bus = await guest.watchBus();
    const pty = await guest.createPty();
    const line = imperfectLine(pty);
    let unit: ReturnType<typeof attachReceiver> | undefined;
    let seen = 0;
    let sequence = 0;

    const sent = (pgn: number, from = seen) =>
      canboatMessages(
        bus
          .frames()
          .slice(from)
          .filter(({ id }) => headerOf(id).pgn === pgn && headerOf(id).src === 35),
      ).map(({ fields }) => fields);
    /** In degrees, with null for "not available". */
    const headings = (from = seen) =>
      sent(127250, from).map(({ heading }) =>
        typeof heading === 'number' ? (heading * 180) / Math.PI : null,
      );
    const fromNow = () => void (seen = bus.frames().length);

    return {
      directory,
      statePath,
      line,
      sent,
      headings,
      fromNow,
      /** The valid headings that are none of these. */
      headingsOtherThan: (rightDeg: number[], from = seen) =>
        headings(from).filter((deg) => deg !== null && rightDeg.every((right) => Math.abs(deg - right) > 1)),

      /** Waits for several new values of a field. */
      async flows(pgn: number, field: string, count = 5) {
        const from = bus.frames().length;
        const valid = () => sent(pgn, from).filter((fields) => typeof fields[field] === 'number');
        await soon(() => expect(valid().length).toBeGreaterThanOrEqual(count));
      },

      /** Types a command into a plotter, and gives the verdict in the acknowledgement. */
      async type(text: string) {
        const from = bus.frames().length;
        const id = canIdOf({ pgn: 126208, priority: 3, src: 9, dst: 35 });
        const payloads = fastPacketPayloads(fromHex(command(126998, [typed(text)])), sequence++);
        await guest.sendFrames(payloads.map((data) => ({ id, data })));
        await soon(() => expect(sent(126208, from)).toMatchObject([{ pgn: 126998 }]));
        return (sent(126208, from)[0]!.list as { parameter: string }[])[0]!.parameter;
      },

      async run(...flags: string[]) {
        const askedBefore = pty.received().length;
        // Like a converter, the pty hides the rate of the receiver's port.
        const bridge = guest.startProgram([
          ...['run', '--receiver', `${pty.path}@115200`, '--bus', 'vcan0', '--state-dir', directory],
          ...flags,
        ]);
        onTestFailed(() => console.error(bridge.output.stderr));
        await soon(() => expect(pty.received().slice(askedBefore)).toContain('$JI'));
        unit ??= attachReceiver(line, {
          serialNumber: SERIAL_NUMBER,
          serialTiming: true,
          baud: 38_400,
          ...simulation,
        });
        const { receiver } = unit;
        return {
          ...unit,
          bridge,
          bias: () => Number(receiver.setting(HBIAS)),
          logs: (text: string | RegExp) => soon(() => expect(bridge.output.stderr).toMatch(text)),
        };
      },
    };
  }

  /** A base station on a serial port of its own. */
  async function baseStation() {
    const { path, write } = await guest.createPty();
    const station = new BaseStation((frames) => write(Buffer.concat(frames)), 300, monotonicMs());
    const driver = new RealTimeDriver(station);
    onTestFinished(() => driver.stop());
    driver.rearm();
    return { station, from: `${path}@38400` };
  }

  it('a bias is acknowledged and remembered when it is in force, whatever became of the command and its reply', async () => {
    const boat = await install({ mountingErrorDeg: -45, refusedCommands: ['JATT,PBIAS'] });
    const { line, type, flows, headingsOtherThan } = boat;
    const remembered = () => JSON.parse(readFileSync(boat.statePath, 'utf8')).receiverCommands;
    const { receiver, bias, reboot, logs } = await boat.run();
    await flows(127250, 'heading');

    line.commands.alter(/HBIAS,90/, 'HBIAS,9');
    expect(await type('$JATT,HBIAS,90')).toBe('Acknowledge');
    expect(bias()).toBe(90);
    await line.struck();
    await flows(127250, 'heading');

    line.commands.alter(/HBIAS,45/, (match) => (line.output.alter(/^\$>\r\n/, ''), match));
    expect(await type('$JATT,HBIAS,45')).toBe('Acknowledge');
    expect(bias()).toBe(45);
    await line.struck();
    await flows(127250, 'heading');
    // With a bias of 0, 90 and 45, and never of 9.
    expect(headingsOtherThan([355, 85, COURSE_DEG])).toEqual([]);
    boat.fromNow();

    // Another program's prompt comes ahead of the first refusal. The second comes late, behind one more.
    line.output.alter(/\$>JATT,PBIAS,FAILED/, (match) => `$>\r\n${match}`);
    line.output.alter(/\$>JATT,PBIAS,FAILED.*\r\n/, (match) => {
      line.output.inject('$>\r\n');
      void line.output.stall(800);
      return match;
    });
    expect(await type('$JATT,PBIAS,5')).toBe('Parameter out of range');
    await line.struck();
    await soon(() => expect(remembered()).toEqual(['$JATT,HBIAS,45']));

    reboot();
    await logs('Put back $JATT,HBIAS,45');
    await flows(127250, 'heading');
    expect([bias(), Number(receiver.setting('JATT,PBIAS'))]).toEqual([45, 0]);
    expect(remembered()).toEqual(['$JATT,HBIAS,45']);
    expect(headingsOtherThan([COURSE_DEG])).toEqual([]);
  });

  it('an unsaved bias outlives a lost digit of the serial number, a silent reboot just after its read-back, and stalls', async () => {
    const boat = await install(
      {
        model: 'vector-2005',
        unknownReply: 'prompt',
        mountingErrorDeg: -90,
        outputs: { GPHDT: 10, GPGGA: 5 },
      },
      stateWith('$JATT,HBIAS,90'),
    );
    const { line, flows, headings, headingsOtherThan } = boat;
    const loseDigit = () => line.output.alter(/\$>JI,1234567/, '$>JI,123567');
    // On a busy host, a short stall must not become one that rightly makes the heading stale.
    const config = join(boat.directory, 'gnss2n2k.toml');
    writeFileSync(config, '[data]\nstale_after_ms = 8000');

    loseDigit();
    // The second of two readings that agree confirms it.
    line.output.alter(/\$>JATT,HBIAS,90/, (match) => match);
    line.output.alter(/\$>JATT,HBIAS,90/, (match) => (setImmediate(() => (reboot(), loseDigit())), match));
    const { bias, reboot, bridge } = await boat.run('--config', config);
    await soon(() => expect(line.commands.history().match(/HBIAS,90/g)?.length).toBeGreaterThan(1));
    await line.struck();
    await flows(127250, 'heading', 30);
    expect(bias()).toBe(90);

    boat.fromNow();
    for (const ms of [700, 1000, 1300]) {
      await line.output.stall(ms);
      await flows(127250, 'heading', 10);
    }
    expect(headings()).not.toContain(null);
    expect(headingsOtherThan([COURSE_DEG], 0)).toEqual([]);
    expect(bridge.output.stderr + readFileSync(boat.statePath, 'utf8')).not.toContain('123567');
  });

  it("a saved bias that the maker's tool corrects is left alone, and heading waits for a person's choice", async () => {
    const wrong = '$JATT,HBIAS,45';
    const boat = await install({ mountingErrorDeg: -90, saved: [wrong] }, stateWith(wrong, [wrong]));
    const { line, flows, headings, headingsOtherThan } = boat;
    const unit = await boat.run();
    await flows(127250, 'heading');

    unit.command('$JATT,HBIAS,90');
    unit.command('$JSAVE');
    await unit.logs(/the bridge has \$JATT,HBIAS,45 and the receiver \$JATT,HBIAS,90/);
    await soon(() => expect(headings().at(-1)).toBeNull());
    await soon(() => expect(line.output.history()).toContain('Save Complete'));
    boat.fromNow();
    unit.reboot();
    await unit.logs('The receiver has restarted');
    await flows(129025, 'latitude', 20);
    expect([unit.bias(), headingsOtherThan([])]).toEqual([90, []]);

    const kept = await guest.runProgram(['settings', 'keep', 'receiver', '--state-dir', boat.directory]);
    expect(kept).toMatchObject({ status: 0 });
    await flows(127250, 'heading');
    expect(headingsOtherThan([COURSE_DEG])).toEqual([]);
    expect(line.commands.history()).not.toMatch(/HBIAS,-?\d/);
    expect([unit.bias(), Number(unit.receiver.savedSetting(HBIAS))]).toEqual([90, 90]);
  });

  it("behind a converter at 19200 baud, a garbled and broken $JSHOW neither overloads the port nor slows others' outputs", async () => {
    const { outputs } = DEFAULT_OPTIONS;
    const boat = await install({ baud: 19_200, outputs });
    const { line, flows } = boat;
    line.output.alter(/BAUD,19200\r/, 'BAUD,192000\r');
    line.output.stallAt(/\$>JSHOW,BAUD/, 1300);
    line.output.stallAt(/\$>JSHOW,ASC,GPHDT/, 300);
    const { receiver, bridge, logs } = await boat.run();
    let longestBacklogMs = 0;
    const slowed = new Set<string>();
    repeatWhileTesting(() => {
      longestBacklogMs = Math.max(longestBacklogMs, receiver.backlogMs(monotonicMs()));
      for (const [name, hz] of Object.entries(outputs))
        if ((receiver.outputs.get(name) ?? 0) < hz) slowed.add(name);
    }, 50);

    await line.struck();
    await flows(127250, 'heading');
    await line.output.stall(1300);
    await logs('Lowered to fit the port');
    await flows(129029, 'latitude');
    await flows(127250, 'heading');
    expect([[...slowed], receiver.droppedMessages]).toEqual([[], 0]);
    // The listings themselves take 0.4 s each of a port that is nearly full.
    expect(longestBacklogMs).toBeLessThan(2000);
    expect(bridge.output.stderr).not.toMatch(/receiver overload|port-overloaded/);
    expect(boat.headingsOtherThan([COURSE_DEG])).toEqual([]);
  });

  it('heading comes back on a board that lacks FLIPBRD, with its bias, although state.json was emptied', async () => {
    const boat = await install({
      mountingErrorDeg: -90,
      lackingCommands: ['JATT,FLIPBRD'],
      unknownReply: 'prompt',
    });
    const { type, flows } = boat;
    const first = await boat.run();
    await flows(127250, 'heading');
    expect([await type('$JATT,HBIAS,90'), await type('$JATT,FLIPBRD,YES')]).toEqual([
      'Acknowledge',
      'Acknowledge',
    ]);
    expect(await first.bridge.stop()).toBe(0);

    writeFileSync(boat.statePath, '');
    first.reboot();
    boat.fromNow();
    const { bias, logs } = await boat.run();
    await logs('[state-restored]');
    await flows(127250, 'heading');
    expect([bias(), boat.headingsOtherThan([COURSE_DEG])]).toEqual([90, []]);
    await logs('Sent $JATT,FLIPBRD,YES again. The receiver cannot read it back.');
  });

  it('lost bytes in the set-up cost neither heading nor its rate, Atlas stays on beside RTK, and --trace shows it', async () => {
    const boat = await install({ saved: ['$JDIFF,LBAND'], hasRtk: true, rtkBesideAtlas: true });
    const { line, sent, flows } = boat;
    line.commands.alter(/JATT,SUMMARY/, 'JATT,SUMARY');
    line.output.alter(/JATT,SUMMARY/, 'JATT,SUMMRY');
    line.commands.alter(/JASC,GPHDT,10/, 'JASC,GPHDT,1');
    line.commands.alter(/JASC,GPROT/, 'JASC,GPRT');
    const { receiver, bridge, logs } = await boat.run('--trace', '--corrections', (await baseStation()).from);

    await line.struck();
    await soon(() => expect(Object.fromEntries(receiver.outputs)).toMatchObject({ GPHDT: 10, GPROT: 10 }));
    await flows(127250, 'heading', 30);
    await flows(127251, 'rate');
    expect(boat.headingsOtherThan([COURSE_DEG])).toEqual([]);

    await soon(() => expect(sent(129029).at(-1)?.method).toMatch(/^RTK/));
    await logs('Atlas, which stays on');
    expect(receiver.setting('JDIFF')).toEqual(['LBAND']);
    expect(line.commands.history()).not.toMatch(/\$JDIFF,\w/);

    expect(bridge.output.stderr).toMatch(
      /> \$JI\n[^]*< \$>JI,1234567,[^]*= serial number is 1234567 \(confirmed/,
    );
    expect(bridge.output.stderr).toMatch(/< \$>JATT,SUMMRY[^]*> \$JATT,SUMMARY\n[^]*= compass is YES/);
    expect(bridge.output.stderr).toMatch(/> \$JASC,GPHDT,10\n[^]*> \$JASC,GPHDT,10\n/);
  });

  it('after a standstill of over a minute, no old data goes out as valid, and e-Dif gets its source back', async () => {
    const boat = await install({ saved: ['$JDIFF,X'], hasRtk: true });
    const { sent, flows } = boat;
    const { station, from } = await baseStation();
    const unit = await boat.run('--corrections', from);
    const { receiver, bridge, logs } = unit;
    await logs('in place of e-Dif');
    await soon(() => expect(sent(129029).at(-1)?.method).toMatch(/^RTK/));
    await flows(127250, 'heading');

    station.isOn = false;
    await flows(129025, 'latitude', 10);
    void bridge.stop('SIGSTOP');
    // The guest takes requests in order, so the signal has been sent by the end of this one.
    await guest.sh('true');
    // What the compass sends from here on is marked by a heading of 60° and, as the boat sails north-east, by its latitude.
    const latitudeNow = () => receiver.truth(monotonicMs()).latitudeDeg;
    const southDeg = latitudeNow();
    unit.command('$JATT,HBIAS,20');
    await sleep(61_000);
    expect(unit.bias()).toBe(20);
    unit.command('$JATT,HBIAS,0');
    const northDeg = latitudeNow();
    // Then the youngest of it is older than the stale limit.
    await sleep(4000);
    void bridge.stop('SIGCONT');

    await soon(() => expect(receiver.setting('JDIFF')).toEqual(['X']));
    await flows(127250, 'heading');
    await flows(129029, 'latitude', 2);
    const old = [...sent(129025), ...sent(129029)].filter(
      ({ latitude }) => typeof latitude === 'number' && latitude > southDeg + 1e-5 && latitude < northDeg,
    );
    expect([old, boat.headingsOtherThan([COURSE_DEG])]).toEqual([[], []]);
  });
});

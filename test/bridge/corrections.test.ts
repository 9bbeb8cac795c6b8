import { describe, expect, it } from 'vitest';
import { BaseStation, rtcm3Frame } from '../../bench/base-station.js';
import { RECEIVER_KINDS } from '../../bench/soak/receivers.js';
import { salvageState } from '../../src/bridge/state/salvage.js';
import type { CorrectionLinkState } from '../../src/receiver/corrections/link-state.js';
import type { SimulationOptions } from '../../src/sim/receiver/options.js';
import { readCorrections } from '../../src/web/corrections.js';
import { boat as wholeBoat } from '../receiver/session/boat.js';
import { rig } from '../support/rig.js';

function corrected(
  simulation: Partial<SimulationOptions> = {},
  { bytesPerSecond = 600, toml = '', format = 'rtcm3' } = {},
) {
  const parts = rig({
    toml: `control = "all"\n${toml}\n[corrections]\nfrom = "ntrip://me:hunter2@caster/KIEL"\nformat = "${format}"`,
    receiver: { hasRtk: true, serialTiming: true, baud: 19_200, outputs: {}, ...simulation },
  });
  const { bridge, clock, receiver } = parts;
  const written: { bytes: Buffer; atMs: number }[] = [];
  const write = receiver.write.bind(receiver);
  receiver.write = (bytes, atMs) => (written.push({ bytes: Buffer.from(bytes), atMs }), write(bytes, atMs));
  const push = (bytes: Uint8Array) => bridge.take({ kind: 'corrections-data', bytes }, clock.nowMs);
  const sentMs = new Map<string, number>();
  const base = new BaseStation((frames) => {
    for (const frame of frames) sentMs.set(frame.toString('hex'), clock.nowMs);
    const stream = Buffer.concat(frames);
    for (let at = 0; at < stream.length; at += 101) push(stream.subarray(at, at + 101));
  }, bytesPerSecond);
  clock.add(base);
  return {
    ...parts,
    base,
    push,
    written,
    sentMs,
    fix: () => bridge.navigator.state.fixKind.at(clock.nowMs),
    status: () => readCorrections(bridge, clock.nowMs)!,
    conditions: () =>
      bridge.health.conditions(clock.nowMs).filter(({ code }) => code.startsWith('corrections')),
    codes() {
      return this.conditions().map(({ code }) => code);
    },
    link: (link: CorrectionLinkState) => bridge.take({ kind: 'corrections-link', link }, clock.nowMs),
    command(text: string) {
      const answer = { status: 'none', afterMs: -clock.nowMs };
      const done = ({ status }: { status: string }) =>
        Object.assign(answer, { status, afterMs: answer.afterMs + clock.nowMs });
      bridge.take({ kind: 'local-command', text, sender: 'test', done }, clock.nowMs);
      return answer;
    },
    log: () => parts.notices.map(({ text }) => text).join('\n'),
  };
}

it('is off by default, and then asks the receiver nothing about it', () => {
  const { bridge, clock, commands } = rig();
  bridge.take({ kind: 'corrections-data', bytes: rtcm3Frame(1074, 0, new Uint8Array(9)) }, 0);
  clock.runFor(5000);
  expect(commands.filter((line) => !line.startsWith('$') || line.includes('JDIFF'))).toEqual([]);
  expect(readCorrections(bridge, clock.nowMs)).toBeNull();
});

it.each(RECEIVER_KINDS)(
  'a $model that answers the unknown with $unknownReply reaches RTK, and again after a reboot',
  (kind) => {
    const boat = corrected(kind);
    boat.clock.runFor(70_000);
    expect([boat.fix(), boat.status().isInUse, boat.codes()]).toEqual(['rtkFixed', true, []]);
    expect(boat.log()).toContain('in place of WAAS');
    expect(boat.commands.filter((line) => /^\$.*SAVE/.test(line))).toEqual([]);
    boat.receiver.reboot(boat.clock.nowMs);
    boat.clock.runFor(70_000);
    expect(boat.fix()).toBe('rtkFixed');
  },
);

describe('sharing the port', () => {
  it('writes whole frames and whole commands, and no reply to a chance $ is credited to a command', () => {
    const boat = corrected({}, { bytesPerSecond: 1400 });
    boat.clock.runFor(20_000);
    for (let count = 0; count < 40; count++) {
      boat.push(rtcm3Frame(1019, 0, Buffer.from('\n$\xff\n$\xfe\n$\xfd', 'latin1')));
      const answer = boat.command(`$JMASK,${count}`);
      boat.clock.runFor(1730);
      expect([answer.status, boat.receiver.setting('JMASK')]).toEqual(['accepted', [String(count)]]);
    }
    const isWhole = (bytes: Buffer) =>
      boat.sentMs.has(bytes.toString('hex')) ||
      bytes.includes('\n$\xff', 0, 'latin1') ||
      /^(\r\n)?\$[ -~]+\r\n$/.test(bytes.toString());
    expect(boat.written.filter(({ bytes }) => !isWhole(bytes))).toEqual([]);
    expect(boat.fix()).toBe('rtkFixed');
  });

  it('does not take the prompt that a chance $ earns for the acceptance of a refused command', () => {
    const boat = corrected({ unknownReply: 'prompt' });
    boat.clock.runFor(20_700);
    boat.receiver.refusing = true;
    boat.push(rtcm3Frame(1019, 0, Buffer.from('\n$\xff\n$\xfe', 'latin1')));
    const answer = boat.command('$JMASK,9');
    boat.clock.runFor(2000);
    expect(answer.status).toBe('refused');
  });

  it('is heard at once after a cable that was out, although half a line of corrections lies in the receiver', () => {
    const boat = corrected();
    boat.clock.runFor(20_700);
    boat.base.isOn = false;
    boat.push(rtcm3Frame(1019, 0, Buffer.from('\n$\xff', 'latin1')));
    boat.receiver.mute = true;
    boat.command('$JMASK,8');
    boat.clock.runFor(2000);
    boat.receiver.mute = false;
    boat.commands.length = 0;
    const answer = boat.command('$JMASK,9');
    // The question that was lost has up to 1.3 s left to run, and then the setting is read, written and read back.
    boat.clock.runFor(1300 + 1000);
    expect(answer.status).toBe('accepted');
    // The first fence is answered, so nothing is asked again.
    expect(boat.commands.slice(0, 3)).toEqual(['$JT', '$JSHOW,CONF', '$JMASK,9']);
    expect(boat.commands.filter((line) => line === '$JMASK,9')).toHaveLength(1);
  });

  it('goes on through a flood of commands', () => {
    const boat = corrected();
    boat.clock.runFor(30_000);
    for (let step = 0; step < 900; step++) {
      boat.command('$JSHOW');
      boat.clock.runFor(100);
    }
    expect(boat.fix()).toBe('rtkFixed');
    expect(boat.status().dropped.stale).toBeLessThan(boat.status().passed / 5);
  });

  it('drops what a slow port cannot carry in place of queueing it, says so, and still serves commands', () => {
    const boat = corrected({ baud: 9600 }, { bytesPerSecond: 2400 });
    boat.clock.runFor(60_000);
    const answer = boat.command('$JMASK,7');
    boat.clock.runFor(5000);
    const frames = boat.written.filter(({ bytes }) => bytes.length > 100);
    expect(frames.length).toBeGreaterThan(60);
    for (const { bytes, atMs } of frames)
      expect(atMs - boat.sentMs.get(bytes.toString('hex'))!).toBeLessThanOrEqual(1500);
    // One frame of 600 bytes takes 625 ms.
    expect(boat.receiver.inputLine.backlogMs(boat.clock.nowMs)).toBeLessThan(700);
    expect([answer.status, boat.fix(), boat.codes()]).toEqual([
      'accepted',
      'rtkFixed',
      ['corrections-port-slow'],
    ]);
  });

  it('keeps nothing for a receiver that is away', () => {
    const boat = corrected();
    boat.clock.runFor(20_000);
    boat.bridge.take({ kind: 'receiver-down' }, boat.clock.nowMs);
    boat.written.length = 0;
    boat.clock.runFor(5000);
    boat.base.isOn = false;
    boat.clock.runFor(10_000);
    boat.bridge.take(
      { kind: 'receiver-up', port: { writable: true, serial: { baud: 19_200, baudWasGiven: true } } },
      boat.clock.nowMs,
    );
    boat.clock.runFor(10_000);
    expect(boat.written.filter(({ bytes }) => bytes[0] === 0xd3)).toEqual([]);
  });
});

describe('a command in the stream', () => {
  it('is not obeyed from inside a sound RTCM 3 frame, nor from between frames', () => {
    const boat = corrected();
    boat.clock.runFor(20_500);
    boat.base.smuggled = '\r\n$JMASK,33\r\n';
    boat.push(Buffer.from('\r\n$JMASK,34\r\n'));
    boat.clock.runFor(3000);
    expect([boat.receiver.setting('JMASK'), boat.status().dropped.commandLike]).toEqual([['5'], 1]);
  });

  it.each(['rtcm2', 'cmr', 'rox'])(
    'is not obeyed from %s, even a byte at a time, while the data passes',
    (format) => {
      const boat = corrected({}, { format });
      boat.base.isOn = false;
      const data = Buffer.from('fAB@'.repeat(10));
      for (let second = 0; second < 30; second++) {
        boat.push(data);
        for (const byte of Buffer.from('\r\n$JMASK,33\r\n')) boat.push(Uint8Array.of(byte));
        boat.clock.runFor(1000);
      }
      expect(boat.receiver.setting('JMASK')).toEqual(['5']);
      expect(boat.written.filter(({ bytes }) => bytes.equals(data)).length).toBeGreaterThan(20);
    },
  );
});

describe("the receiver's source", () => {
  it('stays as it is until corrections come, and is given back a minute after they stop', () => {
    const boat = corrected({ model: 'crescent' });
    const after = (isOn: boolean, durationMs: number) => {
      boat.base.isOn = isOn;
      boat.clock.runFor(durationMs);
      return [boat.receiver.setting('JDIFF')?.[0], boat.fix(), boat.codes().includes('corrections-stopped')];
    };
    expect(after(false, 30_000)).toEqual(['WAAS', 'differential', false]);
    expect(after(true, 30_000)).toEqual(['THIS', 'rtkFixed', false]);
    expect(after(false, 30_000)).toEqual(['THIS', 'autonomous', true]);
    expect(after(false, 45_000)).toEqual(['WAAS', 'differential', true]);
    expect(after(true, 30_000)).toEqual(['THIS', 'rtkFixed', false]);
  });

  it('is chosen again when another port changes it, and an excluded format is allowed', () => {
    const boat = corrected({ saved: ['JDIFFX,EXCLUDE,RTCM3'] });
    boat.clock.runFor(30_700);
    boat.receiver.write(Buffer.from('\r\n$JDIFF,WAAS\r\n'), boat.clock.nowMs);
    boat.clock.runFor(40_000);
    expect(boat.fix()).toBe('rtkFixed');
    expect(boat.log()).toContain('had RTCM3 excluded');
  });

  it("follows a user's choice, and says so", () => {
    const boat = corrected();
    boat.clock.runFor(30_000);
    boat.command('$JDIFF,WAAS');
    boat.clock.runFor(40_000);
    expect([boat.receiver.setting('JDIFF'), boat.codes()]).toEqual([['WAAS'], ['corrections-overridden']]);
    boat.command('$JDIFF,THIS');
    boat.clock.runFor(30_000);
    expect([boat.fix(), boat.codes()]).toEqual(['rtkFixed', []]);
  });

  it("is named among what a user's $JSAVE has saved", () => {
    const boat = corrected({}, { toml: 'receiver_baud = 115200' });
    boat.clock.runFor(30_000);
    boat.command('$JSAVE');
    boat.clock.runFor(10_000);
    expect(boat.log()).toContain(
      'set unsaved: its outputs, $JMODE,NULLNMEA, 115200 baud, this port as the source of corrections.',
    );
  });
});

describe('a receiver with a source of its own', () => {
  const ATLAS = { saved: ['$JDIFF,LBAND'] };
  const sourceOf = (boat: ReturnType<typeof corrected>) => boat.receiver.setting('JDIFF')?.[0];
  const changesOf = (boat: ReturnType<typeof corrected>) =>
    boat.commands.filter((line) => line.startsWith('$JDIFF,'));

  it('keeps Atlas where RTK comes beside it, also through a break in the corrections', () => {
    const boat = corrected({ ...ATLAS, rtkBesideAtlas: true });
    boat.clock.runFor(90_000);
    expect([boat.fix(), boat.status().isInUse, boat.codes()]).toEqual(['rtkFixed', true, []]);
    boat.base.isOn = false;
    boat.clock.runFor(70_000);
    boat.base.isOn = true;
    boat.clock.runFor(30_000);
    expect([boat.fix(), changesOf(boat)]).toEqual(['rtkFixed', []]);
  });

  it('loses Atlas only after a minute without RTK, with a warning, and has it back when corrections stop', () => {
    const boat = corrected({ ...ATLAS, rtkBesideAtlas: false });
    boat.clock.runFor(59_000);
    expect(sourceOf(boat)).toBe('LBAND');
    boat.clock.runFor(40_000);
    expect([sourceOf(boat), boat.fix()]).toEqual(['THIS', 'rtkFixed']);
    expect(boat.notices).toContainEqual(
      expect.objectContaining({ level: 'warning', text: expect.stringContaining('Atlas is turned off') }),
    );
    boat.base.isOn = false;
    boat.clock.runFor(65_000);
    expect(changesOf(boat)).toEqual(['$JDIFF,THIS', '$JDIFF,LBAND']);
  });

  it('has Atlas back, and keeps it, where RTK does not come without it either', () => {
    const boat = corrected(ATLAS);
    boat.base.isOn = false;
    // Observations without the place of their station give no solution.
    for (let second = 0; second < 260; second++) {
      boat.push(rtcm3Frame(1074, second * 1000, new Uint8Array(50)));
      boat.clock.runFor(1000);
    }
    expect([sourceOf(boat), changesOf(boat)]).toEqual(['LBAND', ['$JDIFF,THIS', '$JDIFF,LBAND']]);
    expect(boat.log()).toContain('have not helped in place of Atlas');
  });

  it('is said to stay on our port where it was found there', () => {
    const boat = corrected({ saved: ['$JDIFF,THIS'] });
    boat.clock.runFor(30_000);
    boat.base.isOn = false;
    boat.clock.runFor(65_000);
    expect(boat.notices).toContainEqual(
      expect.objectContaining({ level: 'warning', text: expect.stringContaining('no earlier one is known') }),
    );
  });

  it('keeps Atlas where it has no subscription for RTK', () => {
    const boat = corrected({ ...ATLAS, hasRtk: false });
    boat.clock.runFor(130_000);
    expect([changesOf(boat), boat.codes()]).toEqual([[], ['corrections-no-subscription']]);
  });

  it.each(['vega', 'crescent'] as const)('has e-Dif back when corrections stop, on a %s', (model) => {
    // It is chosen as X, and reported as AUTO.
    const boat = corrected({ model, saved: ['$JDIFF,X'] });
    boat.clock.runFor(30_000);
    expect([sourceOf(boat), boat.fix()]).toEqual(['THIS', 'rtkFixed']);
    expect(boat.log()).toContain('in place of e-Dif');
    boat.base.isOn = false;
    boat.clock.runFor(65_000);
    expect([sourceOf(boat), changesOf(boat)]).toEqual(['X', ['$JDIFF,THIS', '$JDIFF,X']]);
  });

  it('has e-Dif back also when the bridge alone has restarted meanwhile', () => {
    const { clock, bridge, receiver, restartBridge, state } = wholeBoat({
      receiver: { hasRtk: true, saved: ['$JDIFF,X'] },
      toml: '[corrections]\nfrom = "tcp://base:2101"',
    });
    const base = new BaseStation((frames) =>
      bridge().take({ kind: 'corrections-data', bytes: Buffer.concat(frames) }, clock.nowMs),
    );
    clock.add(base);
    clock.runFor(20_000);
    expect(salvageState(state(), null)).toMatchObject({
      state: { receivers: [{ earlierCorrectionSource: 'X' }] },
      badFields: [],
    });
    base.isOn = false;
    restartBridge();
    // The caster gets its minute, as in a bridge that has run on.
    clock.runFor(50_000);
    expect(receiver.setting('JDIFF')).toEqual(['THIS']);
    clock.runFor(20_000);
    expect([receiver.setting('JDIFF'), state().receivers]).toEqual([['X'], []]);
  });
});

describe('what is said', () => {
  it('names a missing subscription, and does not take SBAS for the corrections', () => {
    const boat = corrected({ hasRtk: false });
    boat.clock.runFor(150_000);
    expect([boat.fix(), boat.status().isInUse, boat.codes()]).toEqual([
      'differential',
      false,
      ['corrections-no-subscription'],
    ]);
  });

  it('needs no subscription for DGPS', () => {
    const boat = corrected({ hasRtk: false }, { format: 'rtcm2' });
    boat.base.isOn = false;
    for (let second = 0; second < 30; second++) {
      boat.push(Buffer.from('fAB@'.repeat(10)));
      boat.clock.runFor(1000);
    }
    expect([boat.status().isInUse, boat.codes()]).toEqual([true, []]);
  });

  it('tells of corrections that the receiver makes nothing of', () => {
    const boat = corrected();
    boat.base.isOn = false;
    for (let second = 0; second < 140; second++) {
      boat.push(rtcm3Frame(1074, second * 1000, new Uint8Array(50)));
      boat.clock.runFor(1000);
    }
    expect(boat.codes()).toEqual(['corrections-unused']);
  });

  it('tells of a receiver that refuses the port', () => {
    const boat = corrected();
    boat.base.isOn = false;
    boat.clock.runFor(10_000);
    boat.receiver.refusing = boat.base.isOn = true;
    boat.clock.runFor(100_000);
    expect(boat.codes()).toEqual(['corrections-not-taken']);
    // Three at once, and then after 1, 2, 4, 8, 16 and 32 s. The next is due a minute later.
    expect(boat.commands.filter((line) => line === '$JDIFF,THIS')).toHaveLength(3 + 6);
    boat.receiver.refusing = false;
    boat.clock.runFor(60_000);
    expect([boat.fix(), boat.codes()]).toEqual(['rtkFixed', []]);
  });

  it('tells of another format, and passes none of it', () => {
    const boat = corrected();
    boat.base.isOn = false;
    boat.push(Buffer.from('fAB@'.repeat(10)));
    boat.clock.runFor(10_000);
    expect([boat.codes(), boat.status().passed]).toEqual([['corrections-unreadable'], 0]);
  });

  it('drops and tells of a backlog that the network releases', () => {
    const boat = corrected();
    boat.clock.runFor(20_500);
    boat.base.isOn = false;
    boat.clock.runFor(10_000);
    for (let second = 21; second <= 30; second++)
      boat.push(rtcm3Frame(1074, second * 1000, new Uint8Array(50)));
    expect([boat.status().dropped.late, boat.codes()]).toEqual([5, ['corrections-late']]);
  });

  it('keeps quiet about a connection that is soon back, and names the nearest mountpoints of one that is not', () => {
    const boat = corrected();
    boat.clock.runFor(30_000);
    boat.base.isOn = false;
    const nearest = [{ name: 'KIEL0', distanceKm: 28 }];
    boat.link({
      state: 'failed',
      failure: { cause: 'mountpoint', similar: [], nearest },
      retryAfterMs: 300_000,
    });
    boat.clock.runFor(5000);
    expect(boat.codes()).toEqual([]);
    boat.clock.runFor(15_000);
    expect(boat.codes()).toEqual(['corrections-mountpoint', 'corrections-stopped']);
    expect(boat.log()).toMatch(/Nearest to the boat: KIEL0 \(28 km\)\. The bridge waits 5 minutes/);
    expect(boat.log()).not.toContain('hunter2');
  });
});

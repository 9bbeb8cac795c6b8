import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { type CanFrame, headerOf } from '../../../src/n2k/frame.js';
import { canboatMessages, expectFullNode, feedCompass } from '../../support/compass.js';
import { realKernel, useKernel } from '../../support/kernel/guest.js';
import { describeWith } from '../../support/needs.js';
import { eventually, runArguments, scratchDirectory } from '../../support/program.js';
import { startSystemd, systemd } from './systemd.js';

const near = (value: number, digits = 3) => expect.closeTo(value, digits);
const degrees = (angle: number) => near((angle * Math.PI) / 180);

/** What each PGN must say of the compass that `feedCompass` plays. */
const EXPECTED = {
  126992: { date: '2026.06.01' },
  127250: { heading: degrees(180), reference: 'True' },
  127251: { rate: degrees(1) },
  127257: { pitch: degrees(2), roll: degrees(-3) },
  127258: { variation: degrees(12) },
  129025: { latitude: near(-33.85, 6), longitude: near(151.2, 6) },
  129026: { cog: degrees(90), sog: near((10 * 1852) / 3600, 1) },
  129027: { latitudeDelta: 0, longitudeDelta: 0 },
  129028: { altitudeDelta: 0 },
  129029: { latitude: near(-33.85, 6), altitude: near(10 + 22), numberOfSvs: 4, hdop: near(0.8) },
  129033: { date: '2026.06.01' },
  129539: { hdop: near(0.8), vdop: near(1.2) },
  129540: { satsInView: 18 },
  129542: { stdOfMajorAxis: near(0.4) },
  129545: { latitudeExpectedError: near(0.3) },
};

describeWith([...realKernel, systemd], 'the bridge on a real kernel', () => {
  const guest = useKernel();

  async function startBridge(bus = 'vcan0', ...options: string[]) {
    const pty = await guest.createPty();
    const bridge = guest.startProgram(runArguments(`${pty.path}@115200`, bus, ...options));
    feedCompass(pty.write);
    return { ...bridge, pty };
  }

  const pgnsIn = (frames: CanFrame[]) => canboatMessages(frames).map(({ pgn }) => pgn);

  it('turns what arrives on a pty into all 15 PGNs', async () => {
    const config = join(scratchDirectory(), 'all.toml');
    writeFileSync(config, '[pgn.129545]\nenabled = true\n');
    const bus = await guest.watchBus();
    const bridge = await startBridge('vcan0', '--config', config);
    await eventually(() => {
      const messages = canboatMessages(bus.frames());
      expect(Object.fromEntries(messages.map(({ pgn, fields }) => [pgn, fields]))).toMatchObject(EXPECTED);
    });
    expect(await bridge.stop()).toBe(0);
  });

  it('gets 126996 and a full 129540 whole through a 10-frame queue', async () => {
    await guest.shapeBus();
    const bus = await guest.watchBus();
    await startBridge();
    await expectFullNode(bus.frames, (frame) => guest.sendFrames([frame]));
  });

  it("is a full node through an SLCAN adapter, as the kernel's driver sees it", async () => {
    const { near, far } = await guest.createPtyPair();
    await guest.attachSlcan(far);
    const bus = await guest.watchBus('slcan0');
    await startBridge(`slcan:${near}`);
    await expectFullNode(bus.frames, (frame) => guest.sendFrames([frame], 'slcan0'));
  });

  it('has the kernel drop the data of others, but for the positions that a simulator must warn of', async () => {
    const bridge = guest.startProgram(runArguments('sim', 'vcan0'));
    await eventually(() => expect(bridge.output.stderr).toContain('claimed address'));
    const list = await guest.sh('cat /proc/net/can/rcvlist_all /proc/net/can/rcvlist_fil');
    const filterIds = [...list.matchAll(/^ +vcan0 +(\w+) /gm)].map(([, id]) => parseInt(id!, 16));
    const pgns = filterIds.map((id) => headerOf(id).pgn).sort((a, b) => a - b);
    // The first is the filter for our own address.
    expect(pgns).toEqual([
      0, 59392, 59904, 60160, 60416, 60928, 65240, 126208, 126720, 126993, 129025, 129029,
    ]);
    await eventually(async () => {
      await guest.sh('cansend vcan0 09F80107#0102030405060708; sleep 0.5');
      expect(bridge.output.stderr).toMatch(/address 7\b/);
    });
  });

  it('exits cleanly on SIGTERM with a silent bus and a silent receiver', async () => {
    const pty = await guest.createPty();
    const bus = await guest.watchBus();
    const bridge = guest.startProgram(runArguments(pty.path, 'vcan0'));
    await eventually(() => expect(pgnsIn(bus.frames())).toContain(60928));
    expect(await bridge.stop()).toBe(0);
  });

  it('claims again and resumes after its interface is deleted and recreated', async () => {
    const first = await guest.watchBus();
    const bridge = await startBridge();
    await eventually(() => expect(pgnsIn(first.frames())).toContain(129025));
    await guest.sh('ip link delete vcan0');
    await eventually(() => expect(bridge.output.stderr).toContain('Waiting: CAN interface vcan0'));
    const second = await guest.watchBus();
    await guest.sh('ip link add vcan0 up type vcan');
    await eventually(() => expect(pgnsIn(second.frames())).toContain(129025));
    expect(pgnsIn(second.frames())[0]).toBe(60928);
  });

  it('says "not available" while the receiver is unplugged, and resumes when it is back', async () => {
    const bus = await guest.watchBus();
    const { pty } = await startBridge();
    const heading = () => canboatMessages(bus.frames()).findLast(({ pgn }) => pgn === 127250)?.fields.heading;
    await eventually(() => expect(heading()).toEqual(degrees(180)));
    await pty.unplug();
    await eventually(() => expect(heading() ?? null).toBeNull());
    await pty.plug();
    await eventually(() => expect(heading()).toEqual(degrees(180)));
  });

  it('works inside the hardening of its systemd unit', async () => {
    const bus = await guest.watchBus();
    const pty = await guest.createPty();
    await guest.sh(
      `chgrp dialout ${pty.path} && chmod 660 ${pty.path} && tc qdisc add dev vcan0 root fq_codel`,
    );
    const config = `receiver = "${pty.path}"\nbus = "vcan0"`;
    const { systemctl, log } = await startSystemd(guest, config);
    await systemctl('start gnss2n2k');
    feedCompass(pty.write);
    // The warning shows that it may also read the interface's settings.
    await eventually(async () => expect(await log()).toContain('fq_codel'));
    // It would name Perl in the same line if it could not limit its frames in this queue of 1000.
    expect(await log()).not.toContain('Perl');
    await eventually(() => expect(pgnsIn(bus.frames())).toContain(129025));
    expect(await guest.sh('ls /run/test/var/lib/private/gnss2n2k')).not.toBe('');
    const status = await guest.sh('cat /proc/$(pgrep -f "[g]nss2n2k run")/status');
    expect(status).toMatch(/^Uid:\t[1-9][^]*^CapBnd:\t0+$[^]*^Seccomp:\t2$/m);
  });
});

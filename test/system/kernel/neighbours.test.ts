import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { fromHex } from '../../support/bytes.js';
import { canboatMessages, feedCompass } from '../../support/compass.js';
import { type Guest, realKernel, useKernel } from '../../support/kernel/guest.js';
import { signalK, startSignalK } from '../../support/kernel/signalk.js';
import { describeWith } from '../../support/needs.js';
import { eventually } from '../../support/program.js';
import { startSystemd, systemd } from './systemd.js';

async function doctorsFaults(guest: Guest, bus: string) {
  const { stdout } = await guest.runProgram(['doctor', '--json', '--listen', '1', '--bus', bus]);
  const findings: { check: string; status: string }[] = JSON.parse(stdout).findings;
  return findings.filter(({ status }) => status !== 'ok');
}

describeWith([...realKernel, systemd], 'bringing an interface up, on a real kernel', () => {
  const guest = useKernel();

  /** An interface with a real driver, which tells its adapter whenever it goes down or up. */
  async function attachInterface(bitrate: number) {
    const adapter = await guest.createPty();
    await guest.attachSlcan(adapter.path, `bitrate ${bitrate}`);
    await eventually(() => expect(adapter.received()).toMatch(/O\r$/));
    return adapter;
  }

  const settings = () => guest.sh('ip -details link show slcan0');

  it('our unit leaves an interface that is up at 250 kbit/s alone when it starts, restarts and stops', async () => {
    const adapter = await attachInterface(250_000);
    await guest.sh('ip link set slcan0 txqueuelen 64');
    const before = [await settings(), adapter.received()];
    const { systemctl } = await startSystemd(guest);
    for (const verb of ['start', 'is-active', 'restart', 'stop'])
      await systemctl(`${verb} gnss2n2k-can@slcan0`);
    expect([await settings(), adapter.received()]).toEqual(before);
  });

  it('our unit sets up one that is at another rate or down, and never shortens its queue', async () => {
    await attachInterface(500_000);
    await guest.sh('tc qdisc replace dev slcan0 root fq_codel');
    const { systemctl, log } = await startSystemd(guest);
    await systemctl('start gnss2n2k-can@slcan0');
    expect(await settings()).toMatch(/,UP.* pfifo_fast .* qlen 128\n[^]* bitrate 250000\b/);
    expect(await log()).toContain('Restart the programs that use it');
    // This driver is one that may refuse restart-ms, and nobody talks on its bus.
    const faults = await doctorsFaults(guest, 'slcan0');
    expect(faults.filter(({ check }) => check !== 'restart-ms' && check !== 'traffic')).toEqual([]);

    await guest.sh('ip link set slcan0 down txqueuelen 1000; ip link set slcan0 type can bitrate 125000');
    await systemctl('restart gnss2n2k-can@slcan0');
    await systemctl('stop gnss2n2k-can@slcan0');
    expect(await settings()).toMatch(/,UP.* qlen 1000\n[^]* bitrate 250000\b/);
  });

  it('systemd-networkd takes down an interface that any file names, but not with our file before it', async () => {
    const adapter = await attachInterface(250_000);
    const before = adapter.received();
    const directory = '/run/systemd/network';
    await guest.sh(`mkdir -p ${directory}; printf '[Match]\\nName=slcan0\\n' >${directory}/99-other.network`);
    await guest.sh(
      `sed s/=can0/=slcan0/ ${resolve('packaging/80-nmea2000.network')} >${directory}/80-ours.network`,
    );
    // With /sys read-only it does not wait for udev.
    const command =
      'mount -o remount,bind,ro /sys; SYSTEMD_LOG_LEVEL=debug exec /lib/systemd/systemd-networkd';
    const startNetworkd = () => guest.start(['unshare', '--mount', 'sh', '-c', command]);

    const networkd = startNetworkd();
    await eventually(() => expect(networkd.output.stderr).toMatch(/slcan0: State changed: \w+ -> unmanaged/));
    await networkd.stop();
    expect(adapter.received()).toBe(before);

    await guest.sh(`rm ${directory}/80-ours.network`);
    startNetworkd();
    // The driver closes the adapter's channel.
    await eventually(() => expect(adapter.received().slice(before.length)).toMatch(/^C\r/));
  });
});

describeWith([...realKernel, systemd, signalK], 'beside signalk-server on one interface', () => {
  const guest = useKernel();

  it('Signal K shows our position, heading and satellites after our units start, and after they restart', async () => {
    // 250 kbit/s, with a queue of 128 frames
    await guest.sh('tc qdisc add dev vcan0 root tbf rate 240kbit burst 32 limit 2048');
    const server = await startSignalK(guest, {
      type: 'NMEA2000',
      subOptions: { type: 'canbus-canboatjs', interface: 'vcan0' },
    });
    const pty = await guest.createPty();
    await guest.sh(`chgrp dialout ${pty.path} && chmod 660 ${pty.path}`);
    const { systemctl } = await startSystemd(guest, `receiver = "${pty.path}@115200"\nbus = "vcan0"`);
    feedCompass(pty.write);

    for (const verb of ['start', 'restart']) {
      await systemctl(`${verb} gnss2n2k-can@vcan0 gnss2n2k`);
      // The server may still be reading what the last bridge sent.
      const sinceMs = 1000 * Number(await guest.sh('sleep 2; date +%s.%N'));
      const fresh = (value: unknown) => ({
        value,
        timestamp: expect.toSatisfy((time: string) => Date.parse(time) > sinceMs),
      });
      await server.shows('vessels/self/navigation', (navigation) =>
        expect(navigation).toMatchObject({
          position: fresh({ latitude: expect.closeTo(-33.85, 6), longitude: expect.closeTo(151.2, 6) }),
          headingTrue: fresh(expect.closeTo(Math.PI, 3)),
          gnss: { satellites: fresh(4), satellitesInView: fresh({ count: 18 }) },
        }),
      );
    }

    await guest.sh('ip link set vcan0 txqueuelen 10');
    expect(await doctorsFaults(guest, 'vcan0')).toMatchObject([
      { cure: expect.stringMatching(/txqueuelen 128$/) },
    ]);
    await guest.sh('ip link set vcan0 txqueuelen 128');

    // Its own product information takes 20 frames, and it does not retry one that is refused.
    const bus = await guest.watchBus();
    await eventually(async () => {
      await guest.sendFrames([{ id: 0x18eaff07, data: fromHex('14F001') }]);
      await guest.sh('sleep 1');
      const products = canboatMessages(bus.frames()).filter(({ pgn }) => pgn === 126996);
      expect(products.map(({ fields }) => fields.modelId)).toContainEqual(
        expect.stringMatching(/signal ?k/i),
      );
    });
  }, 600_000);
});

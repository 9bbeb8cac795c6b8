import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { realKernel, useKernel } from '../../support/kernel/guest.js';
import { describeWith } from '../../support/needs.js';
import { eventually } from '../../support/program.js';

const PROBE = join(tmpdir(), `gnss2n2k-link-probe-${process.pid}.mjs`);

describeWith(realKernel, 'bus links on a real kernel', () => {
  const guest = useKernel();
  beforeAll(async () => {
    const entryPoints = [join(import.meta.dirname, 'link-probe.ts')];
    await build({ entryPoints, outfile: PROBE, bundle: true, format: 'esm', platform: 'node' });
  });
  afterAll(() => rmSync(PROBE, { force: true }));

  function openLink(bus = 'vcan0', ...wantedPgns: number[]) {
    const probe = guest.start([process.execPath, '--expose-gc', PROBE, bus, ...wantedPgns.map(String)], {
      env: { NODE_PATH: resolve('node_modules') },
    });
    const said = (kind: string) =>
      probe.output.stdout
        .split('\n')
        .slice(0, -1)
        .filter((line) => line.startsWith(`${kind} `))
        .map((line) => line.slice(kind.length + 1));
    const ask = async (command: string, kind: string) => {
      const before = said(kind).length;
      probe.write(`${command}\n`);
      await eventually(() => expect(said(kind).length).toBeGreaterThan(before));
      return said(kind).at(-1)!;
    };
    return {
      stop: probe.stop,
      said,
      shows: (kind: string, ...lines: unknown[]) =>
        eventually(() => expect(said(kind), probe.output.stderr).toEqual(lines)),
      /** The numbers of the frames that the link took. */
      send: async (count: number) => (await ask(`send ${count}`, 'taken')).match(/\d+/g)?.map(Number) ?? [],
      openFiles: async () => Number(await ask('files', 'files')),
    };
  }

  describe('SocketCAN', () => {
    it('hears only 29-bit data frames of other nodes, and exits on a silent bus', async () => {
      const link = openLink();
      const bus = await guest.watchBus();
      await link.shows('state', 'up');
      expect(await link.send(1)).toEqual([0]);
      await eventually(() => expect(bus.lines()).toEqual([expect.stringMatching(/ 09F80123#00$/)]));
      const ignored = ['123#01', '18EAFF07#R', `18EAFF07##0${'00'.repeat(12)}`];
      await guest.sh([...ignored, '18EAFF07#00EE00'].map((frame) => `cansend vcan0 ${frame}`).join(' && '));
      await link.shows('frame', '18EAFF07#00EE00');
      expect(await link.stop()).toBe(0);
    });

    it('hears only the wanted PGNs, whoever uses its address, and anybody after a bus-off', async () => {
      const link = openLink('vcan0', 59904, 129025);
      const put = (...frames: string[]) =>
        guest.sh(frames.map((frame) => `cansend vcan0 ${frame}`).join(' && '));
      await link.shows('state', 'up');
      // It sends from address 0x23.
      await link.send(1);
      const wanted = ['18EAFF07#01', '0CEA2307#02', '09F80107#03', '09F11223#04'];
      await put('09F11207#05', '09F80207#06', '08F80107#07', '19EAFF07#08', '023#09', ...wanted);
      await link.shows('frame', ...wanted);

      await put('20000040#0000000000000000');
      await eventually(() => expect(link.said('state')).toContain('bus-off'));
      await put('09F11207#0A');
      await link.shows('frame', ...wanted, '09F11207#0A');
      await link.send(1);
      await put('09F11207#0B', '09F80107#0C');
      await link.shows('frame', ...wanted, '09F11207#0A', '09F80107#0C');
    });

    it('leaves few of its own frames in a long queue, and room for those of a neighbour', async () => {
      // 128 frames of 16 bytes
      await guest.sh('tc qdisc add dev vcan0 root plug limit 2048');
      const release = 'tc qdisc change dev vcan0 root plug release_indefinite';
      const link = openLink();
      await link.shows('state', 'up');
      // The limit is set in the background, after the first frame.
      const taken = await eventually(async () => {
        await guest.sh(`${release}; tc qdisc change dev vcan0 root plug block`);
        const { length } = await link.send(128);
        expect(length).toBeLessThanOrEqual(16);
        return length;
      });
      expect(taken).toBeGreaterThanOrEqual(8);
      await guest.sendFrames(Array(32).fill({ id: 0x19f01407, data: new Uint8Array(8) }));
      await guest.sh(release);
      expect(await link.send(1)).toEqual([0]);
    });

    it('reports the sends that a 10-frame queue refuses, and every other frame arrives', async () => {
      await guest.sh('tc qdisc add dev vcan0 root tbf rate 1kbit burst 32 limit 160');
      const link = openLink();
      const bus = await guest.watchBus();
      await link.shows('state', 'up');
      const taken = await link.send(32);
      expect(taken.length).toBeGreaterThanOrEqual(10);
      expect(taken.length).toBeLessThan(32);
      await eventually(() => expect(bus.frames().map(({ data }) => data[0])).toEqual(taken));
    });

    it('never blocks on a backbone where nobody acknowledges', async () => {
      // A queue longer than the socket's buffer is where a blocking send would hang.
      await guest.sh('tc qdisc add dev vcan0 root tbf rate 8bit burst 32 limit 1000000');
      const link = openLink();
      await link.shows('state', 'up');
      expect((await link.send(3000)).length).toBeLessThan(3000);
      expect(await link.stop()).toBe(0);
    });

    it('waits for an interface that is absent at the start, and gives each reason once', async () => {
      await guest.sh('ip link delete vcan0');
      const link = openLink();
      await link.shows('state', 'down');
      await guest.sh('sleep 1.2; ip link add vcan0 type vcan');
      await eventually(() => expect(link.said('log')).toHaveLength(2));
      await guest.sh('ip link set vcan0 up');
      await link.shows(
        'log',
        expect.stringMatching(/^error: Waiting: CAN interface vcan0 does not exist.*dtoverlay/),
        'error: Waiting: CAN interface vcan0 is down. Run: sudo ip link set vcan0 up',
        'info: Connected to vcan0.',
      );
    });

    it.each([
      ['link down and up', 'ip link set vcan0 down; sleep 1.2; ip link set vcan0 up'],
      ['the interface is deleted and recreated', 'ip link delete vcan0; ip link add vcan0 up type vcan'],
    ])('reads and sends again after %s, with no socket left behind', async (_, fault) => {
      const link = openLink();
      await link.shows('state', 'up');
      const filesBefore = await link.openFiles();
      await guest.sh(fault);
      await link.shows('state', 'up', 'down', 'up');
      expect(await link.send(1)).toEqual([0]);
      await guest.sh('cansend vcan0 18EAFF07#00EE00');
      await link.shows('frame', '18EAFF07#00EE00');
      const connected = 'info: Connected to vcan0.';
      await link.shows(
        'log',
        connected,
        expect.stringMatching(/^error: Waiting: CAN interface vcan0 /),
        connected,
      );
      await eventually(async () => expect(await link.openFiles()).toBeLessThanOrEqual(filesBefore));
    });

    // Older releases of socketcan stop reading and are reopened; newer ones carry on.
    it('reads and sends after a bounce too quick to see', async () => {
      const link = openLink();
      await link.shows('state', 'up');
      await guest.sh('printf "link set vcan0 %s\\n" down up | ip -batch -');
      await eventually(async () => {
        await guest.sh('cansend vcan0 18EAFF07#00EE00');
        expect(link.said('frame')).toContain('18EAFF07#00EE00');
        expect(await link.send(1)).toHaveLength(1);
      });
    });

    it('takes error frames for states, not messages, and logs a bad spell once', async () => {
      const link = openLink();
      await link.shows('state', 'up');
      const [passive, busOff, restarted] = ['20000004#0020', '20000040#0000', '20000100#0000'].map(
        (frame) => `cansend vcan0 ${frame}000000000000`,
      );
      await guest.sh(`${passive}; ${busOff}; ${restarted}; ${passive}; ${busOff}; ${restarted}`);
      const spell = ['error-passive', 'bus-off', 'error-active'];
      await link.shows('state', 'up', ...spell, ...spell);
      await link.shows(
        'log',
        'info: Connected to vcan0.',
        expect.stringMatching(/^warning: vcan0 is error-passive.*terminators/),
        expect.stringMatching(/^error: vcan0 is bus-off/),
        'info: vcan0 works again.',
      );
      expect(await link.send(1)).toEqual([0]);
      expect(link.said('frame')).toEqual([]);
    });

    it('warns that fq_codel drops frames', async () => {
      await guest.sh('tc qdisc add dev vcan0 root fq_codel');
      await openLink().shows(
        'log',
        'info: Connected to vcan0.',
        expect.stringMatching(/^warning: .*fq_codel.*sudo tc qdisc replace dev vcan0 root pfifo_fast$/),
      );
    });

    it('warns of restart-ms 0, and sees a real driver go bus-off', async () => {
      const adapter = await guest.createPty();
      await guest.attachSlcan(adapter.path);
      const link = openLink('slcan0');
      await eventually(() =>
        expect(link.said('log')).toContainEqual(expect.stringContaining('restart-ms 0')),
      );
      adapter.write('sb256256\r');
      await link.shows('state', 'up', 'bus-off');
      // A driver that drops the carrier also tells when it is back, so the link waits for that.
      await guest.sh('sleep 1.5');
      expect(await link.send(1)).toEqual([]);
    });
  });

  it("SLCAN exchanges frames with the kernel's slcan driver", async () => {
    const { near, far } = await guest.createPtyPair();
    await guest.attachSlcan(far);
    const bus = await guest.watchBus('slcan0');
    const link = openLink(`slcan:${near}`);
    await link.shows('state', 'up');
    expect(await link.send(2)).toEqual([0, 1]);
    await eventually(() => expect(bus.lines().join('\n')).toMatch(/ 09F80123#00\n.* 09F80123#01$/));
    await guest.sh('for f in 123#01 18EAFF07#R 18EAFF07#00EE00 09F11207#; do cansend slcan0 $f; done');
    await link.shows('frame', '18EAFF07#00EE00', '09F11207#');
    expect(await link.stop()).toBe(0);
  });
});

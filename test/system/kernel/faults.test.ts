import { expect, it } from 'vitest';
import { useKernel, realKernel } from '../../support/kernel/guest.js';
import { describeWith } from '../../support/needs.js';
import { expectToOutlive, feedPlaces, watchFromNow } from '../../support/outage.js';
import { eventually, PROGRAM, runArguments, scratchDirectory } from '../../support/program.js';

describeWith(realKernel, 'faults of the host, on a real kernel', () => {
  const guest = useKernel();

  /** Waits until the bridge has a position and the bus has heard it send more. */
  async function flowing(run: { output: { stderr: string } }, claims: number) {
    await eventually(() => expect(run.output.stderr.match(/Connected to vcan0/g)).toHaveLength(claims));
    await eventually(() => expect(run.output.stderr).toContain('position: Sending'));
    await eventually(() => guest.sh('timeout 20 candump -n 3 vcan0,09F80123:1FFFFFFF'));
  }

  it('outlives a full disk, an interface that is absent, bounced and recreated, and a clock stepped by years', async () => {
    const disk = scratchDirectory();
    await guest.sh(
      `mount -t tmpfs -o size=4k none ${disk}; cat /dev/zero >${disk}/full; ip link delete vcan0`,
    );
    const run = guest.startProgram(runArguments('sim', 'vcan0', '--state-dir', disk, '--record', disk));
    await eventually(() => expect(run.output.stderr).toContain('Waiting: '));
    await guest.sh('ip link add vcan0 up type vcan');
    await flowing(run, 1);

    await guest.sh('ip link set vcan0 down; sleep 2; ip link set vcan0 up');
    await flowing(run, 2);
    await guest.sh('ip link delete vcan0; sleep 2; ip link add vcan0 up type vcan');
    await flowing(run, 3);
    for (const years of ['+5', '-10']) {
      await guest.sh(`date -s '${years} years'`);
      await flowing(run, 3);
    }

    expect(await run.stop()).toBe(0);
    expect(run.output.stderr.match(/Cannot save.*ENOSPC/g)).toHaveLength(1);
    expect(run.output.stderr.match(/Stopped recording.*ENOSPC/g)).toHaveLength(1);
  });

  it('outlives a bus-off whose end nothing announces, and a long queue that never drains', async () => {
    const { frames } = await guest.watchBus();
    const queue = (verb: string, setting: string) =>
      guest.sh(`tc qdisc ${verb} dev vcan0 root plug ${setting}`);
    // A thousand frames of 16 bytes
    await queue('add', 'limit 16000');
    await queue('change', 'release_indefinite');
    const run = guest.startProgram(runArguments('-', 'vcan0'));
    const bridge = { ...run, frames };
    const moveTo = feedPlaces(run.write);
    await watchFromNow(bridge).shows(0);

    // As on mcp251x: bus-off for as long as the fault lasts, and then at most an error frame with no flags.
    let fault: ReturnType<typeof guest.start>;
    await expectToOutlive(bridge, moveTo, {
      begin: () =>
        (fault = guest.start([
          'sh',
          '-c',
          'while cansend vcan0 20000040#0000000000000000; do sleep 0.1; done',
        ])),
      end: () => fault.stop().then(() => guest.sh('cansend vcan0 20000000#0000000000000000')),
      logs: { begin: 'vcan0 is bus-off', end: 'vcan0 is being tried again' },
    });
    await expectToOutlive(bridge, moveTo, {
      begin: () => queue('change', 'block'),
      end: () => queue('change', 'release_indefinite'),
      logs: { begin: 'the bus takes no frames', end: 'the bus takes frames again' },
    });
    expect(await run.stop()).toBe(0);
  });

  it('runs without Perl, and then warns of a long queue', async () => {
    await guest.sh('ip link set vcan0 txqueuelen 1000; tc qdisc add dev vcan0 root pfifo_fast');
    const run = guest.start([process.execPath, PROGRAM, ...runArguments('sim', 'vcan0')], {
      env: { PATH: '/sbin' },
    });
    await flowing(run, 1);
    await eventually(() =>
      expect(run.output.stderr).toMatch(/1000 frames, and without Perl.*txqueuelen 10$/m),
    );
  });

  it('runs with its state on a read-only disk', async () => {
    const disk = scratchDirectory();
    await guest.sh(`mount -t tmpfs -o ro none ${disk}`);
    const run = guest.startProgram(runArguments('sim', 'vcan0', '--state-dir', disk));
    await flowing(run, 1);
    expect(await run.stop()).toBe(0);
    expect(run.output.stderr.match(/Cannot save.*EROFS/g)).toHaveLength(1);
  });
});

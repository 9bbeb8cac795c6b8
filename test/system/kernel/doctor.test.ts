import { expect, it } from 'vitest';
import type { Finding } from '../../../src/tools/doctor/finding.js';
import { realKernel, useKernel } from '../../support/kernel/guest.js';
import { describeWith } from '../../support/needs.js';
import { eventually, runArguments, scratchDirectory } from '../../support/program.js';
import { repeatWhileTesting } from '../../support/repeat.js';

describeWith(realKernel, 'doctor on a real kernel', () => {
  const guest = useKernel();

  async function doctor(...args: string[]) {
    const { status, stdout } = await guest.runProgram(['doctor', '--json', '--listen', '1', ...args]);
    const { findings } = JSON.parse(stdout) as { findings: Finding[] };
    const faults = findings.filter((finding) => finding.status !== 'ok');
    return { status, findings, faults, checks: faults.map(({ check, status }) => `${status} ${check}`) };
  }

  /** A badly set up interface with a real driver, which `candump` shares, on a bus where address 7 talks. */
  async function attachBadInterface() {
    const adapter = await guest.createPty();
    await guest.attachSlcan(adapter.path, 'bitrate 500000');
    await guest.sh('ip link set slcan0 txqueuelen 10; tc qdisc replace dev slcan0 root fq_codel');
    await guest.watchBus('slcan0');
    repeatWhileTesting(() => adapter.write('T09F11207100\r'));
  }

  it('gives cures that work when typed', async () => {
    await attachBadInterface();
    const before = await doctor('--bus', 'slcan0');
    expect(before.checks).toEqual([
      'failed bitrate',
      'warning restart-ms',
      'warning queue-discipline',
      'warning queue-length',
    ]);
    expect(before.status).toBe(1);
    for (const { cure } of before.faults) await guest.sh(cure!.split(/run: /i)[1]!.replaceAll('sudo ', ''));
    const after = await doctor('--bus', 'slcan0');
    // This driver is one that may refuse restart-ms.
    expect(after.checks.filter((check) => check !== 'warning restart-ms')).toEqual([]);
    expect(after.status).toBe(0);
  });

  it('does not take a running bridge for a neighbour that needs a long queue', async () => {
    await guest.sh('ip link set vcan0 txqueuelen 10; tc qdisc add dev vcan0 root pfifo_fast');
    const bridge = guest.startProgram(runArguments('sim', 'vcan0', '--record', scratchDirectory()));
    await eventually(() => expect(bridge.output.stderr).toContain('claimed address'));
    expect((await doctor('--bus', 'vcan0')).findings).toContainEqual(
      expect.objectContaining({
        check: 'queue-length',
        status: 'ok',
        text: expect.stringMatching(/short queue.*long one/),
      }),
    );
  });

  it('sees a controller that is bus-off', async () => {
    const adapter = await guest.createPty();
    await guest.attachSlcan(adapter.path);
    adapter.write('sb256256\r');
    const { checks } = await doctor('--bus', 'slcan0');
    expect(checks).toEqual(expect.arrayContaining(['failed state', 'warning error-counters']));
  });

  it('sees that nobody acknowledges', async () => {
    await guest.sh('tc qdisc add dev vcan0 root tbf rate 8bit burst 32 limit 160');
    await guest.sh(
      'for n in 1 2 3 4 5 6 7 8; do cansend vcan0 09F11207#0$n; done; tc qdisc change dev vcan0 root tbf rate 8bit burst 8 limit 160',
    );
    const { faults } = await doctor('--bus', 'vcan0');
    expect(faults).toContainEqual(
      expect.objectContaining({ status: 'failed', text: expect.stringContaining('Nobody acknowledges') }),
    );
  });

  it('surveys the machine without writing to a port or sending a frame', async () => {
    const pty = await guest.createPty();
    await guest.sh(
      `ln -s ${pty.path} /dev/ttyUSB0; mkdir -p /dev/serial/by-id; ln -s ../../ttyUSB0 /dev/serial/by-id/usb-compass`,
    );
    await guest.sh('ip link add vcan1 type vcan');
    const bus = await guest.watchBus();
    const { findings, status } = await doctor();
    expect(findings.map(({ subject, check, status }) => `${subject} ${check} ${status}`)).toEqual([
      'serialport module ok',
      'socketcan module ok',
      '/dev/ttyUSB0 port ok',
      'vcan0 interface ok',
      'vcan0 queue-discipline ok',
      'vcan0 traffic warning',
      'vcan1 interface failed',
    ]);
    expect(findings[2]!.text).toContain('--receiver /dev/serial/by-id/usb-compass');
    expect(status).toBe(1);
    expect([bus.lines(), pty.received()]).toEqual([[], '']);
  });
});

import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { fromHex } from '../../support/bytes.js';
import { realKernel, useKernel } from '../../support/kernel/guest.js';
import { describeWith } from '../../support/needs.js';
import { eventually } from '../../support/program.js';

describeWith(realKernel, 'the guest kernel', () => {
  const guest = useKernel();

  it('has no way out to a network', async () => {
    expect((await guest.sh('ls /sys/class/net')).split('\n')).toEqual(['lo', 'vcan0', '']);
  });

  it('shows frames to candump in order, also through the shaped queue', async () => {
    await guest.shapeBus();
    const bus = await guest.watchBus();
    const frames = Array.from({ length: 300 }, (_, n) => ({ id: 0x09f80100 + n, data: fromHex('0102') }));
    await guest.sendFrames(frames);
    await eventually(() => expect(bus.frames()).toMatchObject(frames));
  });

  it('loses no output while the test is too busy to read it', async () => {
    const { output, exited } = guest.start(['sh', '-c', 'sleep 0.2; seq 200000']);
    await guest.sh('true');
    execFileSync('sleep', ['2']);
    await exited;
    expect(output.stdout.split('\n')).toHaveLength(200_001);
  });

  it('carries much data through a pty both ways without loss', async () => {
    const pty = await guest.createPty();
    guest.start(['sh', '-c', `exec 3<>${pty.path}; cat <&3 >&3`]);
    const text = Array.from({ length: 5000 }, (_, n) => `${n}\r\n`).join('');
    // In pieces, since an echo that fills both directions at once would block socat.
    for (let end = 0; end < text.length;) {
      const piece = text.slice(end, (end += 2000));
      pty.write(piece);
      await eventually(() => expect(pty.received().length).toBe(Math.min(end, text.length)));
    }
    expect(pty.received()).toBe(text);
  });
});

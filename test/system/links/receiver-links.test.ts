import { execFileSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { UserError } from '../../../src/support/errors.js';
import { describeWith } from '../../support/needs.js';
import { eventually, scratchDirectory } from '../../support/program.js';
import { createPty, socat } from '../../support/pty.js';
import { createTcpServer, watchReceiver } from '../../support/links.js';

const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
/** Long enough for several attempts to reconnect. */
const SEVERAL_RETRIES_MS = 1600;

describeWith([socat], 'a serial receiver', () => {
  it('carries every byte value unchanged in both directions', async () => {
    const pty = await createPty();
    const receiver = await watchReceiver(`${pty.path}@57600`);
    await receiver.reaches('up');
    pty.write(EVERY_BYTE);
    receiver.link.write(EVERY_BYTE);
    await eventually(() => expect(receiver.received()).toBe(EVERY_BYTE.toString('latin1')));
    await eventually(() => expect(pty.received()).toBe(EVERY_BYTE.toString('latin1')));
    expect(pty.baud()).toBe(57600);
    expect(receiver.ports).toEqual([{ writable: true, serial: { baud: 57600, baudWasGiven: true } }]);
  });

  it('does not lose a command written straight after a change of baud rate', async () => {
    const pty = await createPty();
    const receiver = await watchReceiver(pty.path);
    await receiver.reaches('up');
    receiver.link.setBaud(4800);
    receiver.link.setBaud(115200);
    receiver.link.write(Buffer.from('$JI\r\n'));
    await eventually(() => expect(pty.received()).toBe('$JI\r\n'));
    expect(pty.baud()).toBe(115200);
  });

  it('comes back after unplugging at the rate it had, sends nothing old, and says so once', async () => {
    const pty = await createPty();
    const receiver = await watchReceiver(pty.path);
    await receiver.reaches('up');
    receiver.link.setBaud(38400);
    await eventually(() => expect(pty.baud()).toBe(38400));
    await pty.unplug();
    await receiver.reaches('up', 'down');
    receiver.link.write(Buffer.from('old'));
    await sleep(SEVERAL_RETRIES_MS);
    await pty.plug();
    await receiver.reaches('up', 'down', 'up');
    receiver.link.write(Buffer.from('new'));
    await eventually(() => expect(pty.received()).toBe('new'));
    expect(receiver.ports[1]).toEqual({ writable: true, serial: { baud: 38400, baudWasGiven: false } });
    await eventually(() =>
      expect(receiver.log).toEqual([
        `info: Connected to ${pty.path}.`,
        expect.stringContaining(`error: Waiting: Serial port ${pty.path} has gone`),
        `info: Connected to ${pty.path}.`,
      ]),
    );
  });

  it('notices an unplugged adapter that emits no close', async () => {
    const [first, second] = [await createPty(), await createPty()];
    const byId = join(scratchDirectory(), 'by-id');
    symlinkSync(first.path, byId);
    const receiver = await watchReceiver(byId);
    await receiver.reaches('up');
    rmSync(byId);
    symlinkSync(second.path, byId);
    await receiver.reaches('up', 'down', 'up');
    second.write('here');
    await eventually(() => expect(receiver.received()).toBe('here'));
  });

  it('has a silence watchdog, which reopens a port that has hung', async () => {
    const pty = await createPty();
    const receiver = await watchReceiver(`${pty.path}@57600`);
    await receiver.reaches('up');
    // Only reopening sets the rate again.
    execFileSync('stty', ['-F', pty.path, '300']);
    const now = performance.now.bind(performance);
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() + 10_000);
    onTestFinished(() => clock.mockRestore());
    await eventually(() => expect(pty.baud()).toBe(57600));
    expect(receiver.states).toEqual(['up']);
  });

  it('waits for a port that is absent at the start, with one message', async () => {
    const pty = await createPty();
    await pty.unplug();
    const receiver = await watchReceiver(`${pty.path}@19200`);
    await sleep(SEVERAL_RETRIES_MS);
    await pty.plug();
    await receiver.reaches('down', 'up');
    expect(receiver.log.filter((line) => line.startsWith('error'))).toEqual([
      expect.stringMatching(/Waiting: .*does not exist.*\/dev\/serial\/by-id/),
    ]);
  });

  it('waits out a lock on the port', async () => {
    const pty = await createPty();
    const holder = await watchReceiver(pty.path, { failFast: true });
    const receiver = await watchReceiver(pty.path);
    await receiver.reaches('down');
    expect(receiver.log).toEqual([expect.stringContaining('in use by another program')]);
    await holder.link.close();
    await receiver.reaches('down', 'up');
  });

  it('fails at once when asked to', async () => {
    const opening = watchReceiver('/dev/ttyUSB-absent', { failFast: true });
    await expect(opening).rejects.toThrow(UserError);
    await expect(opening).rejects.toThrow('Serial port /dev/ttyUSB-absent does not exist.');
  });
});

describe('a TCP receiver', () => {
  it('carries data both ways, and reconnects to a server that restarts', async () => {
    const server = await createTcpServer((socket) => socket.write('hello '));
    const receiver = await watchReceiver(`tcp://${server.address}`, { failFast: true });
    await eventually(() => expect(receiver.received()).toBe('hello '));
    receiver.link.write(Buffer.from('$JI'));
    await eventually(() => expect(server.received()).toBe('$JI'));
    await server.stop();
    await receiver.reaches('up', 'down');
    await server.start();
    await eventually(() => expect(receiver.received()).toBe('hello hello '));
    expect(receiver.states).toEqual(['up', 'down', 'up']);
  });

  it('replaces a half-open connection without a word', async () => {
    const server = await createTcpServer((socket) => socket.write('hello '));
    const receiver = await watchReceiver(`tcp://${server.address}`);
    await eventually(() => expect(receiver.received()).toContain('hello hello '));
    expect(receiver.states).toEqual(['up']);
    expect(receiver.log).toHaveLength(1);
    await eventually(() => expect(server.sockets[0]!.destroyed).toBe(true));
  });

  it('names a refused connection', async () => {
    const server = await createTcpServer();
    await server.stop();
    await expect(watchReceiver(`tcp://${server.address}`, { failFast: true })).rejects.toThrow(
      `${server.address} refuses the connection`,
    );
  });
});

it('a UDP receiver waits for its port, then listens', async () => {
  const holder = createSocket('udp4');
  await once(holder.bind(0, '127.0.0.1'), 'listening');
  const { port } = holder.address();
  const receiver = await watchReceiver(`udp://127.0.0.1:${port}`);
  await receiver.reaches('down');
  expect(receiver.log).toEqual([expect.stringContaining('Another program has the port')]);
  holder.close();
  await receiver.reaches('down', 'up');
  const sender = createSocket('udp4');
  onTestFinished(() => void sender.close());
  sender.send('datagram', port, '127.0.0.1');
  await eventually(() => expect(receiver.received()).toBe('datagram'));
  expect(receiver.ports).toEqual([{ writable: false, serial: null }]);
});

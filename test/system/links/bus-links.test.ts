import { execFileSync, spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { fromHex } from '../../support/bytes.js';
import { createGateway } from '../../support/gateway.js';
import { describeWith } from '../../support/needs.js';
import { eventually, scratchDirectory } from '../../support/program.js';
import { createPty, socat } from '../../support/pty.js';
import { repeatWhileTesting } from '../../support/repeat.js';
import { createTcpServer, sendAll, watchBus } from '../../support/links.js';

const POSITION = { id: 0x09f80123, data: fromHex('0102030405060AFF') };
const numbered = (count: number) =>
  Array.from({ length: count }, (_, n) => ({ id: POSITION.id, data: Uint8Array.of(n >> 8, n) }));

describe('a RAW gateway', () => {
  it('delivers what the bus sent, and not our own echo, 11-bit frames or noise', async () => {
    const server = await createTcpServer((socket) => {
      socket.write(
        `${'x'.repeat(100_000)}\r\n10:00:00.001 T 09F80123 01\r\n10:00:00.002 R 123 02\r\n10:00:00.0`,
      );
      socket.write('03 R 18EAFF07 00 EE 00\r\n');
    });
    const bus = await watchBus(`ydraw://${server.address}`);
    await eventually(() => expect(bus.frames).toEqual(['18EAFF07#00EE00']));
  });

  it('writes the last frame before closing, as a full line', async () => {
    const gateway = await createGateway();
    const bus = await watchBus(gateway.bus);
    await sendAll(bus.link, [POSITION]);
    await bus.link.close();
    await eventually(() =>
      expect(gateway.received()).toMatch(/\n\d\d:\d\d:\d\d\.\d{3} R 09F80123 01 02 03 04 05 06 0A FF\r\n$/),
    );
  });

  it('takes frames no faster than the bus carries them', async () => {
    const gateway = await createGateway();
    const bus = await watchBus(gateway.bus);
    await sendAll(bus.link, [POSITION]);
    const startMs = performance.now();
    await sendAll(bus.link, numbered(500));
    // 250 kbit/s carries under 2 full frames a millisecond, and the gateway holds 32.
    expect(performance.now() - startMs).toBeGreaterThan((500 - 32) / 2);
    await eventually(() => expect(gateway.frames()).toHaveLength(501));
  });

  it('gives up a half-open connection, so that the node claims its address again', async () => {
    const server = await createTcpServer();
    const bus = await watchBus(`ydraw://${server.address}`);
    const stopTraffic = repeatWhileTesting(() => server.sockets[0]?.write('10:00:00.000 R 09F11207 00\r\n'));
    await eventually(() => expect(bus.frames.length).toBeGreaterThan(30));
    stopTraffic();
    await bus.reaches('up', 'down', 'up');
    expect(bus.log[1]).toContain('has fallen silent');
  });
});

describeWith([socat], 'an SLCAN adapter', () => {
  it('is set to 250 kbit/s and opened each time it is plugged in, and closed at the end', async () => {
    const pty = await createPty();
    const bus = await watchBus(`slcan:${pty.path}`);
    await eventually(() => expect(pty.received()).toBe('\rC\rS5\rO\r'));
    await bus.reaches('up');
    await pty.unplug();
    await bus.reaches('up', 'down');
    expect(bus.link.send(POSITION)).toBe(false);
    await pty.plug();
    await sendAll(bus.link, [POSITION]);
    await bus.link.close();
    await eventually(() =>
      expect(pty.received()).toBe('\rC\rS5\rO\r\rC\rS5\rO\rT09F8012380102030405060AFF\rC\r'),
    );
  });

  it('that stops taking data is reopened, which drops the old frames', async () => {
    const path = join(scratchDirectory(), 'tty');
    const deafAdapter = spawn('socat', ['-u', 'stdin', `pty,raw,echo=0,link=${path}`]);
    onTestFinished(() => void deafAdapter.kill());
    const bus = await watchBus(`slcan:${path}`);
    repeatWhileTesting(() => {
      while (bus.link.send(POSITION));
    }, 1);
    await eventually(() => expect(bus.log).toContainEqual(expect.stringContaining('takes no more data')));
    await eventually(() => expect(bus.states.at(-1)).toBe('up'));
  });
});

describe('a file as the bus', () => {
  it('is emptied, then holds every frame as a candump line with the time of day', async () => {
    const path = join(scratchDirectory(), 'bus.log');
    writeFileSync(path, 'old\n'.repeat(100_000));
    const bus = await watchBus(`file:${path}`);
    await sendAll(bus.link, [...numbered(1000), POSITION]);
    await bus.link.close();
    const lines = readFileSync(path, 'utf8').trimEnd().split('\n');
    expect(lines).toHaveLength(1001);
    const [, seconds] = /^\((\d+\.\d{6})\) can0 09F80123#0102030405060AFF$/.exec(lines.at(-1)!)!;
    expect(Math.abs(Number(seconds) - Date.now() / 1000)).toBeLessThan(60);
  });

  it('fails at once in a directory that does not exist', async () => {
    await expect(watchBus(`file:${scratchDirectory()}/absent/bus.log`)).rejects.toThrow('Cannot write to');
  });

  it.runIf(process.platform === 'linux')('does not hang on a named pipe with no reader', async () => {
    const path = join(scratchDirectory(), 'pipe');
    execFileSync('mkfifo', [path]);
    await expect(watchBus(`file:${path}`)).rejects.toThrow('Cannot write to');
  });

  it.runIf(process.platform === 'linux')('outlives a full disk', async () => {
    const bus = await watchBus('file:/dev/full');
    await sendAll(bus.link, [POSITION]);
    await bus.reaches('up', 'down', 'up');
    expect(bus.log[1]).toContain('ENOSPC');
  });
});

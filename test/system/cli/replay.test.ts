import { readFileSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { toHex } from '../../support/bytes.js';
import { isRollCall } from '../../support/gateway.js';
import { hexId } from '../../support/gateways/far-end.js';
import { frameOfRawLine, rawLine } from '../../support/gateways/raw.js';
import { createTcpServer } from '../../support/links.js';
import { sentence } from '../../support/bytes.js';
import { realKernel, useKernel } from '../../support/kernel/guest.js';
import { describeWith } from '../../support/needs.js';
import { eventually, runProgram, scratchDirectory, startProgram } from '../../support/program.js';

const FRAMES = ['09F80123#0102030405060708', '09F11224#1112131415161718', '09F80123#2122232425262728'];
const LOG = FRAMES.map((frame, at) => `(1700000000.${at * 2}00000) can0 ${frame}\n`).join('');
const ROLL_CALL = '18EAFFFE#00EE00';
const CLAIM = '00:00:01.000 R 18EEFF09 01 00 C0 FF 00 82 F0 C0\r\n';

function logFile(text = LOG) {
  const path = join(scratchDirectory(), 'trip.log');
  writeFileSync(path, text);
  return path;
}

const framesOf = (text: string) => text.match(/\w{8}#\w*/g) ?? [];

describe('replay to standard output', () => {
  it('takes no less time than the log did', () => {
    const startMs = performance.now();
    const { status, stdout } = runProgram(['replay', logFile(), '--bus', '-', '--speed', '0.25']);
    expect(performance.now() - startMs).toBeGreaterThan(400 / 0.25);
    expect([status, framesOf(stdout)]).toEqual([0, FRAMES]);
  });

  it('applies the window, the filters and the address map', () => {
    const flags = ['--from', '0:00.1', '--src', '35', '--pgn', '129025,127250', '--map-src', '35=100'];
    const { stdout } = runProgram(['replay', '-', '--bus', '-', ...flags], LOG);
    expect(framesOf(stdout)).toEqual(['09F80164#2122232425262728']);
  });

  it("converts a receiver's log as `convert` does", () => {
    const fix = (second: number) =>
      sentence(`GPRMC,12000${second}.00,A,4807.0000,N,01131.0000,E,5.0,84.0,010624,,,A`);
    const path = logFile([0, 1, 2].map(fix).join(''));
    const frames = framesOf(runProgram(['replay', path, '--bus', '-', '--speed', '100']).stdout);
    expect(frames).toEqual(framesOf(runProgram(['convert', path]).stdout));
    expect(frames.filter((frame) => frame.startsWith('09F801'))).toHaveLength(3);
  });

  it('begins a log that starts in the middle of an epoch as `convert` does', () => {
    const epoch = (second: number) =>
      sentence(`GPGGA,12000${second}.00,4807.0000,N,01131.0000,E,1,08,1.0,5.0,M,47.0,M,,`) +
      sentence(`GPVTG,8${second}.0,T,,M,5.0,N,9.3,K,A`) +
      sentence(`GPHDT,8${second}.0,T`);
    const path = logFile([0, 1, 2, 3].map(epoch).join('').slice(30));
    expect(framesOf(runProgram(['replay', path, '--bus', '-', '--speed', '100']).stdout)).toEqual(
      framesOf(runProgram(['convert', path]).stdout),
    );
  });

  it('loops until it is stopped', async () => {
    const { output, stop } = startProgram(['replay', logFile(), '--bus', '-', '--loop', '--speed', '10']);
    await eventually(() =>
      expect(framesOf(output.stdout).slice(0, 9)).toEqual([FRAMES, FRAMES, FRAMES].flat()),
    );
    expect(await stop()).toBe(0);
  });

  it('can be stopped while its input is silent', async () => {
    const { child, output, stop } = startProgram(['replay', '-', '--bus', '-']);
    child.stdin.write(LOG);
    await eventually(() => expect(framesOf(output.stdout)).toEqual(FRAMES));
    expect(await stop()).toBe(0);
  });

  it('fails, rather than loops, when the filters leave nothing', () => {
    const { status, stderr } = runProgram(['replay', logFile(), '--bus', '-', '--loop', '--pgn', '129029']);
    expect([status, stderr]).toEqual([1, expect.stringContaining('No frame of')]);
  });

  it('never writes over its own log', () => {
    const path = logFile();
    expect(runProgram(['replay', path, '--bus', `file:${path}`]).status).toBe(2);
    expect(readFileSync(path, 'utf8')).toBe(LOG);
  });

  it.each([
    [['--from', '5', '--to', '2'], 'later than --from'],
    [['--speed', '0'], 'from 0.01'],
    [['--map-src', '35=255'], 'from 0 to 251'],
    [['--loop'], 'needs a file'],
  ])('refuses %j', (flags, text) => {
    const { status, stderr } = runProgram(['replay', '-', '--bus', '-', ...flags], LOG);
    expect([status, stderr]).toEqual([2, expect.stringContaining(text)]);
  });
});

describe('replay through a gateway', () => {
  /** A gateway on loopback; `answer` plays the devices behind it. */
  async function replayTo(answer: (frame: string, socket: Socket) => void, ...flags: string[]) {
    const frames: string[] = [];
    const server = await createTcpServer((socket) => {
      let rest = '';
      socket.on('data', (bytes) => {
        const lines = (rest + bytes).split('\r\n');
        rest = lines.pop()!;
        for (const line of lines) {
          const frame = frameOfRawLine(line);
          if (frame === null) continue;
          socket.write(rawLine('T', frame));
          // The link's own trial of the gateway has another priority.
          if (isRollCall(frame) && frame.id >> 26 !== 6) continue;
          frames.push(`${hexId(frame.id)}#${toHex(frame.data)}`);
          answer(frames.at(-1)!, socket);
        }
      });
    });
    const bus = `ydraw://${server.address}`;
    const { exited, output } = startProgram(['replay', logFile(), '--bus', bus, ...flags]);
    return { status: await exited, stderr: output.stderr, frames };
  }

  it('asks who is there, and then plays to an empty bus', async () => {
    const { status, frames } = await replayTo(() => {});
    expect(status).toBe(0);
    await eventually(() => expect(frames).toEqual([ROLL_CALL, ...FRAMES]));
  });

  it('asks for --force when a silent device answers', async () => {
    const { status, stderr, frames } = await replayTo((_, socket) => socket.write(CLAIM));
    expect([status, frames]).toEqual([1, [ROLL_CALL]]);
    expect(stderr).toMatch(/address 9\).*--force/s);
  });

  it('stops when a device is switched on later', async () => {
    const { status, stderr } = await replayTo(
      (frame, socket) => frame === FRAMES[1] && socket.write(CLAIM),
      '--loop',
    );
    expect([status, stderr]).toEqual([1, expect.stringContaining('--force')]);
  });

  it('plays among live devices when forced', async () => {
    const { status, frames } = await replayTo((_, socket) => socket.write(CLAIM), '--force');
    expect(status).toBe(0);
    await eventually(() => expect(frames).toEqual(FRAMES));
  });
});

describeWith(realKernel, 'replay on a real kernel', () => {
  const kernel = useKernel();

  it('loses no frame and keeps their order through a queue of 10', async () => {
    const burst = Array.from({ length: 300 }, (_, at) => `09F80123#${String(at).padStart(16, '0')}`);
    await kernel.shapeBus();
    const bus = await kernel.watchBus();
    const log = logFile(burst.map((frame) => `(5.000000) can0 ${frame}\n`).join(''));
    expect((await kernel.runProgram(['replay', log, '--bus', 'vcan0'])).status).toBe(0);
    await eventually(() => expect(framesOf(bus.lines().join())).toEqual([ROLL_CALL, ...burst]));
  });

  it('sends nothing of the log among live devices', async () => {
    const bus = await kernel.watchBus();
    kernel.start(['cangen', 'vcan0', '-e', '-I', '09F11207', '-L', '8', '-g', '100']);
    const { status, stderr } = await kernel.runProgram(['replay', logFile(), '--bus', 'vcan0']);
    expect([status, stderr]).toEqual([1, expect.stringContaining('address 7')]);
    expect(bus.lines().filter((line) => line.includes('09F80123'))).toEqual([]);
  });
});

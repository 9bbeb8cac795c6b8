import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { formatCandumpLine } from '../../../src/formats/candump.js';
import { detectBusFormat } from '../../../src/logs/bus/detect.js';
import type { CanFrame } from '../../../src/n2k/frame.js';
import { read } from '../../logs/bus/helpers.js';
import { pcapFile } from '../../logs/bus/samples.js';
import { toHex } from '../../support/bytes.js';
import { describeWith, program } from '../../support/needs.js';
import { scratchDirectory } from '../../support/program.js';

const START_MS = 1_700_000_000_000;
/** Enough to fill more than one of a BLF file's containers. */
const FRAMES = Array.from({ length: 3000 }, (_, at): [CanFrame, number] => [
  {
    id: 0x09f80100 + (at % 200),
    data: Uint8Array.from({ length: 1 + (at % 8) }, (_, byte) => at * 7 + byte),
  },
  START_MS + at * 125,
]);
const CANDUMP = FRAMES.map(([frame, timeMs]) => formatCandumpLine(frame, timeMs)).join('');
const OTHER_KINDS = '(1700000400.000000) can0 123#01\n(1700000401.000000) can0 09F80123#R\n';
const PYTHON = '/usr/bin/python3';
const pythonCan =
  spawnSync(PYTHON, ['-c', 'import can']).status === 0 ? null : 'python3-can is not installed';

/** Runs a writer among the given files, in UTC since its formats name no zone, and gives the file that it made. */
function writtenBy(command: string[], made: string, files: Record<string, string | Buffer>) {
  const cwd = scratchDirectory();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  execFileSync(command[0], command.slice(1), { cwd, env: { ...process.env, TZ: 'UTC' }, stdio: 'pipe' });
  return readFileSync(join(cwd, made));
}

function expectFrames({ frames }: ReturnType<typeof read>, startMs = START_MS) {
  const text = ({ id, data }: CanFrame, elapsedMs: number) => `${Math.round(elapsedMs)} ${id} ${toHex(data)}`;
  expect(frames.map((frame) => text(frame, frame.timeMs! - startMs))).toEqual(
    FRAMES.map(([frame, timeMs]) => text(frame, timeMs - START_MS)),
  );
}

describeWith([pythonCan], 'logs that python-can wrote', () => {
  it.each([
    ['asc', 'Vector ASC'],
    ['blf', 'Vector BLF'],
    ['csv', 'python-can CSV'],
    ['trc', 'PCAN trace'],
  ])('gives back the frames of .%s', (ending, name) => {
    const command = [PYTHON, '-m', 'can.logconvert', 'in.log', `out.${ending}`];
    const found = read(writtenBy(command, `out.${ending}`, { 'in.log': CANDUMP + OTHER_KINDS }), 4096);
    expect(found.format).toBe(name);
    // Its traces start at the time of writing, and leave out remote frames.
    expectFrames(found, ending === 'trc' ? found.frames[0].timeMs! : START_MS);
    expect(found.skips.filter((skip) => skip.startsWith('not an NMEA 2000'))).toHaveLength(
      ending === 'trc' ? 1 : 2,
    );
    expect(found.skips.filter((skip) => !/^(not an NMEA 2000|gateway status)/.test(skip))).toEqual([]);
  });
});

describeWith([program('log2asc', 'can-utils')], 'a log that log2asc wrote', () => {
  it('gives back the frames of one channel', () => {
    const files = { 'in.log': `${CANDUMP}(1700000400.000000) can1 09F80123#01\n` };
    const log = writtenBy(['log2asc', '-I', 'in.log', '-O', 'out', 'can0', 'can1'], 'out', files);
    const found = read(log, 4096, {
      ...detectBusFormat(log.subarray(0, 65_536))!,
      choice: { interface: '1' },
    });
    expectFrames(found);
    expect(found.skips).toEqual(['other interface at 3004']);
  });
});

describeWith([program('editcap', 'wireshark-common')], 'captures that Wireshark wrote', () => {
  it.each([false, true])('gives back the frames of pcapng, with nanoseconds: %s', (nanoBigEndian) => {
    const pcap = pcapFile(FRAMES, { nanoBigEndian });
    // Version 2.4, in the file's byte order.
    if (nanoBigEndian) pcap.writeUInt32BE(0x20004, 4);
    const found = read(
      writtenBy(['editcap', '-F', 'pcapng', '-a', '1:note', 'in', 'out'], 'out', { in: pcap }),
      4096,
    );
    expectFrames(found);
    expect([found.format, found.skips]).toEqual(['SocketCAN pcapng', []]);
  });

  it('reads the CAN interface of a capture that has Ethernet too', () => {
    const files = { ethernet: pcapFile(FRAMES.slice(0, 1), { linkType: 1 }), can: pcapFile(FRAMES) };
    const log = writtenBy(['mergecap', '-a', '-w', 'out', 'ethernet', 'can'], 'out', files);
    const found = read(log, 4096, {
      ...detectBusFormat(log.subarray(0, 65_536))!,
      choice: { interface: '1' },
    });
    expectFrames(found);
    expect(found.skips).toEqual([expect.stringMatching(/^other interface/)]);
  });
});

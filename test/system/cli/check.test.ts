import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { ngt1Packet } from '../../logs/bus/samples.js';
import {
  altered,
  brief,
  linesOf,
  type Logged,
  START_MS,
  voyage,
  within,
  without,
} from '../../tools/check/voyage.js';
import { sentence } from '../../support/bytes.js';
import { runProgram, scratchDirectory } from '../../support/program.js';

function goldenFile(log: Logged[]) {
  const path = join(scratchDirectory(), 'golden.log.gz');
  writeFileSync(path, gzipSync(linesOf(log).join('')));
  return path;
}

const LINES = linesOf(voyage());
/** Where each 129029, which takes seven frames, begins. */
const PACKETS = LINES.flatMap((line, index) => (/0DF80523#[02468ACE]0/.test(line) ? [index] : []));
const check = (lines: string[], ...options: string[]) =>
  runProgram(['check', '-', ...options], lines.join(''));

it('passes a log that begins and ends inside a fast packet', () => {
  const { status, stdout, stderr } = check(LINES.slice(PACKETS[0] + 2, PACKETS[20] + 3));
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/129025 Position, rapid update +200 +10 Hz +10 Hz +0.1 s/);
  expect(stdout).toMatch(/Passed: 0 errors, 0 warnings\n$/);
});

it.each([
  [0, 'its first frame is missing'],
  [3, 'a frame is missing or out of order'],
  [6, 'its last frames never came'],
])('fails a fast packet without frame %d', (frame, detail) => {
  const { status, stdout } = check(LINES.toSpliced(PACKETS[10] + frame, 1));
  expect(status).toBe(1);
  expect(stdout).toMatch(
    new RegExp(
      `error \\[broken-packet\\] .* \\(source 35, PGN 129029\\)\n  line \\d+, at [\\d.]+ s: ${detail}`,
    ),
  );
});

it('warns of a damaged line, and fails on it when strict', () => {
  const { status, stdout } = check(LINES.toSpliced(100, 0, 'can0 \x1b[2J\n'), '--strict', '--json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    passed: false,
    positionUnit: 'line',
    findings: [{ rule: 'log', severity: 'warning', count: 1, examples: [{ position: 101 }] }],
  });
});

it('warns of noise and cut records inside a binary log, but not at its ends', () => {
  const packets = voyage().map((logged) => ngt1Packet(logged, logged.timeMs! - START_MS));
  const findings = (parts: Buffer[]) =>
    brief(JSON.parse(runProgram(['check', '-', '--json'], Buffer.concat(parts)).stdout));
  const [start, end] = [packets[0].subarray(0, 9), packets[0].subarray(9)];
  expect(findings([end, ...packets, start])).toEqual([]);
  expect(findings(packets.toSpliced(100, 0, start))).toEqual(['warning log']);
  expect(findings(packets.toSpliced(100, 0, end))).toEqual(['warning log']);
});

it('compares with a golden log within tolerances', () => {
  const golden = goldenFile(altered(voyage(), within(129026, 10), { sogMps: 5.2 }));
  const { status, stdout } = check(LINES, '--expect', golden);
  expect(status).toBe(1);
  expect(stdout).toMatch(/80 times\)\n.*at 10 s: sogMps is 5, expected 5.2 \(golden line \d+\)/);
  expect(check(LINES, '--expect', golden, '--tolerance', 'sogMps=0.2,headingRad=any').status).toBe(0);
});

it('keeps two long logs in step when one lacks a whole PGN', () => {
  const long = voyage(3000);
  const { stdout } = check(linesOf(without(long, within(127250, 0))), '--expect', goldenFile(long), '--json');
  expect(brief(JSON.parse(stdout))).toEqual(['error expect 35 127250']);
});

it('finds in a receiver log what it finds in its conversion, and its damage too', () => {
  const lines = runProgram(['simulate', '--duration', '20']).stdout.split(/(?<=\n)/);
  const at = lines.findIndex((line, index) => index > lines.length / 2 && line.includes('HDT'));
  const log = lines.with(at, lines[at].replace('HDT,', 'HDT,1')).join('');
  const direct = JSON.parse(runProgram(['check', '-', '--json'], log).stdout);
  const converted = JSON.parse(
    runProgram(['check', '-', '--json'], runProgram(['convert', '-'], log).stdout).stdout,
  );
  expect(converted.streams.length).toBeGreaterThan(5);
  expect(direct).toMatchObject({
    ...converted,
    format: 'receiver log',
    positionUnit: 'frame',
    findings: [{ rule: 'log' }],
  });
  expect(direct.findings[0].examples[0].detail).toMatch(new RegExp(`^line ${at + 1} .*wrong checksum`));
});

it('blames a packet that an outage cuts on the outage', () => {
  const { stdout } = check(LINES.toSpliced(PACKETS[10] + 3, PACKETS[15] - PACKETS[10] + 1), '--json');
  expect(brief(JSON.parse(stdout))).toEqual(['error gap 35 127250']);
});

it('checks and replays one interface of several', () => {
  const log = LINES.flatMap((line) => [line, line.replace('can0', 'can1').replace(/23#/, '24#')]);
  const sourcesIn = (...options: string[]) =>
    JSON.parse(check(log, '--json', ...options).stdout).devices.map(({ src }: { src: number }) => src);
  expect([sourcesIn(), sourcesIn('--interface', 'can1')]).toEqual([[35, 36], [36]]);
  expect(check(log).stderr).toContain('--interface');
  const replayed = runProgram(
    ['replay', '-', '--bus', '-', '--speed', '1000', '--interface', 'can1'],
    log.join(''),
  );
  expect(replayed.stdout.match(/..#/g)).toEqual(LINES.map(() => '24#'));
});

it('writes no report over a log that it reads', () => {
  const golden = goldenFile(voyage());
  expect(check(LINES, '--expect', golden, '--junit', golden).status).toBe(2);
  expect(runProgram(['check', golden, '--html', golden]).status).toBe(2);
  expect(runProgram(['check', golden]).status).toBe(0);
});

it.each([
  [['-'], '', 1, 'standard input is empty'],
  [['-'], 'Dear diary\n', 1, 'Nothing usable in standard input'],
  [['-'], sentence('GPXYZ,1.0,T'), 1, 'Nothing to check'],
  [['-', '--json', '--html', '-'], '', 2, 'a place of its own'],
  [['-', '--expect', 'absent.log'], '', 1, 'Cannot read absent.log'],
  [['-', '--expect', '-'], '', 2, 'Only one'],
  [['-', '--pgn', '129025'], '', 2, 'need --expect'],
  [['-', '--ignore', 'gaps'], '', 2, 'The rules are gap, rate'],
  [['-', '--tolerance', 'heading=1'], '', 2, 'did you mean headingRad?'],
])('refuses %j with the cause', (args, input, status, message) => {
  expect(runProgram(['check', ...args], input)).toEqual({
    status,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

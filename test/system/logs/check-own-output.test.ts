import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { checkLog } from '../../../src/tools/check/check-log.js';
import { capturePath, captures, describeWith } from '../../support/needs.js';
import { runProgram, scratchDirectory } from '../../support/program.js';
import { brief } from '../../tools/check/voyage.js';

function checkLines(lines: string[]) {
  const path = join(scratchDirectory(), 'bus.log');
  writeFileSync(path, lines.join('\n'));
  return checkLog(path);
}

const converted = (path: string, input?: string) => runProgram(['convert', path], input).stdout.split('\n');
const isMidway = (index: number, { length }: string[]) => index > length / 3 && index < length / 2;

describe("the bridge's output for a simulated voyage", () => {
  let sentences: string[];
  let lines: string[];
  beforeAll(() => {
    const across = ['--start', '2026-12-31T23:59:45', '--leap-second', '--position=-16.8,179.9995'];
    sentences = runProgram(['simulate', '--duration', '60', ...across]).stdout.split('\n');
    lines = converted('-', sentences.join('\n'));
  });

  it('has nothing to report', async () => {
    const report = await checkLines(lines);
    expect(brief(report)).toEqual([]);
    expect(report.streams).toContainEqual(expect.objectContaining({ pgn: 129029, count: 60 }));
  });

  it.each([
    ['heading', /HDT|HPR|ROT/],
    ['everything', /./],
  ])('has nothing to report when %s is lost for a while', async (_name, lost) => {
    const kept = sentences.filter((text, index) => !(isMidway(index, sentences) && lost.test(text)));
    expect(brief(await checkLines(converted('-', kept.join('\n'))))).toEqual([]);
  });

  it.each<[string, RegExp, (line: string) => string]>([
    ['gap', / 09F112/, () => ''],
    ['broken-packet', / 0DF805..#[02468ACE]3/, () => ''],
    ['position-jump', / 09F801/, (line) => line.replace(/#(......)../, '#$120')],
    ['time', / 0DF010/, (line) => line.replace(/#(....)..../, '#$10040')],
    ['request', / 0DF010/, (line) => `${line}\n${line.replace(/0DF010(..)#.*/, '18EA$107#00EF01')}`],
    [
      'address',
      / 0DF010/,
      (line) => `${line}\n${line.replace(/0DF010(..)#.*/, '18EEFF$1#0100A01C008C78C0')}`,
    ],
  ])('fails with a planted fault: %s', async (rule, chosen, plant) => {
    const report = await checkLines(
      lines.map((line, index) => (isMidway(index, lines) && chosen.test(line) ? plant(line) : line)),
    );
    expect(report).toMatchObject({
      passed: false,
      findings: expect.arrayContaining([expect.objectContaining({ rule, severity: 'error' })]),
    });
  });
});

describeWith([captures], "the bridge's output for real receivers", () => {
  it.each(['hemisphere', 'nmea0183'])(
    'passes for all logs in %s',
    { timeout: 180_000 },
    async (directory) => {
      const names = readdirSync(capturePath(`receiver/${directory}`)).filter(
        (name) => !name.endsWith('.chk'),
      );
      expect(names.length).toBeGreaterThan(1);
      for (const name of names) {
        const report = await checkLines(converted(capturePath(`receiver/${directory}/${name}`)));
        expect(report.passed, `${name}: ${brief(report)}`).toBe(true);
      }
    },
  );
});

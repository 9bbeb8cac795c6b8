import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { loadBusDecoder } from '../../../src/logs/bus/decoder.js';
import { detectBusFormat } from '../../../src/logs/bus/detect.js';
import { OUTPUT_FORMATS } from '../../../src/logs/bus/writer.js';
import { toHex } from '../../support/bytes.js';
import { capturePath, captures, describeWith } from '../../support/needs.js';
import { read, rewritten } from './helpers.js';

/** The list counts lines by how they begin, also those that a status report cut short. */
const CUT_LINES: Record<string, number> = {
  'ikonvert/ikonvert.log 127250': 2,
  'ikonvert/ikonvert.log 129540': 1,
};

const capture = (name: string) => readFileSync(capturePath(`bus/${name}`));

function listedCaptures() {
  const table = readFileSync(capturePath('README.md'), 'utf8').split('## bus/')[1];
  const rows = [...table.matchAll(/^\| `(.+?)`(.*)/gm)];
  expect(rows.length).toBeGreaterThanOrEqual(26);
  return rows.map(([, name, text]) => ({
    name,
    counts: [...text.matchAll(/(\d+)×(\d+)/g)].map(([, pgn, count]) => [Number(pgn), Number(count)]),
  }));
}

describeWith([captures], 'recordings of real buses', () => {
  it('gives the number of messages that is listed for each', () => {
    for (const { name, counts } of listedCaptures()) {
      const { messages } = read(capture(name));
      expect(messages.length, name).toBeGreaterThan(0);
      for (const [pgn, count] of counts) {
        const key = `${name} ${pgn}`;
        expect(messages.filter((message) => message.pgn === pgn).length, key).toBe(
          count - (CUT_LINES[key] ?? 0),
        );
      }
    }
  });

  it.each(OUTPUT_FORMATS)('keeps every payload of each through %s', (format) => {
    const summary = (log: string | Uint8Array) =>
      read(log).messages.map(({ pgn, priority, src, data }) => `${pgn} ${priority} ${src} ${toHex(data)}`);
    for (const { name } of listedCaptures()) {
      const original = summary(capture(name));
      const copy = summary(rewritten(capture(name), format));
      // A message too long for its PGN's framing gains the frames of ISO transport.
      const isTransport = (line: string) => /^(60160|60416) /.test(line);
      const kept = original.some(isTransport) ? copy : copy.filter((line) => !isTransport(line));
      expect(kept.join('\n'), name).toBe(original.join('\n'));
    }
  });

  it('copies candump -l frames and times exactly, broken packets too', () => {
    const original = capture('candump-l/gpsd-can.log');
    expect(rewritten(original, 'candump')).toBe(original.toString().replace(/^#.*\n/gm, ''));
  });

  it('decodes the 219-byte satellite list that came by ISO transport', async () => {
    const list = read(capture('canboat/nac3-iso-tp-bam.raw')).messages.at(-1)!;
    expect([list.pgn, list.src, list.data.length]).toEqual([129540, 23, 219]);
    const { fields } = (await loadBusDecoder()).decode(list);
    expect(fields.satsInView).toBe(18);
    expect(fields.list).toHaveLength(18);
  });

  it('reads MXPGN in the same byte order as the PCDIN beside it', () => {
    const { messages, frames } = read(capture('pcdin-mxpgn/nmea_test_log.txt'));
    expect([messages.length, frames.length]).toEqual([785 + 467, 467]);
    expect(toHex(frames[0].data)).toBe(toHex(messages.find(({ priority }) => priority === 6)!.data));
  });

  it("takes no receiver's log for a bus log", () => {
    const names = readdirSync(capturePath('receiver'), { recursive: true }) as string[];
    const logs = names.filter((name) => /\.(log|bin)$/.test(name));
    expect(logs.length).toBeGreaterThan(15);
    for (const name of logs) {
      expect(
        detectBusFormat(readFileSync(capturePath(`receiver/${name}`)).subarray(0, 65_536)),
        name,
      ).toBeNull();
    }
  });
});

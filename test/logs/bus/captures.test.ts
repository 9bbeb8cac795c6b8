import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { loadBusDecoder } from '../../../src/logs/bus/decoder.js';
import { detectBusFormat } from '../../../src/logs/bus/detect.js';
import { BusLogReader } from '../../../src/logs/bus/reader.js';
import type { N2kMessage } from '../../../src/n2k/frame.js';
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

  it('decodes each to the same text by the fast path as through canboatjs', async () => {
    const decoders = await Promise.all([loadBusDecoder(), loadBusDecoder({ fastPath: false })]);
    for (const { name } of listedCaptures()) {
      // The last of each kind from each source keeps this quick.
      const kinds = read(capture(name)).messages.map(
        (one) => [`${one.pgn} ${one.src} ${one.data.length}`, one] as const,
      );
      const messages = [...new Map(kinds).values()];
      const [fast, slow] = decoders.map((decoder) =>
        messages.map((message) => JSON.stringify(decoder.decode(message))),
      );
      expect(fast, name).toEqual(slow);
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

  it('reads every record of a Voyage Recorder, on a clock that runs on across the minutes', () => {
    const log = readFileSync(capturePath('further/00090013.DAT'));
    let [records, lastMs, longestStepMs] = [0, NaN, 0];
    const count = (_record: unknown, timeMs: number | null) => {
      records++;
      longestStepMs = Math.max(longestStepMs, Math.abs(timeMs! - lastMs) || 0);
      lastMs = timeMs!;
    };
    const reader = new BusLogReader(detectBusFormat(log.subarray(0, 65_536))!, log, {
      onFrame: count,
      onWholeRecord: count,
    });
    reader.push(log);
    reader.end();
    const { byCause } = reader.tally.skips;
    // The first record is the file's mark.
    expect(1 + records + byCause.get('gateway status')!.count).toBe(179_450);
    expect([...byCause.keys()].filter((cause) => cause !== 'broken packet')).toEqual(['gateway status']);
    expect(lastMs).toBeGreaterThan(5 * 60_000);
    expect(longestStepMs).toBeLessThan(1000);
  });

  it('finds in a PCAN trace what a Garmin plotter logged of the same bus', () => {
    const further = (name: string) => read(readFileSync(capturePath(`further/sample3_${name}`)));
    const trace = further('PCAN-View.trc');
    const garmin = further('GPSMAP820_NMEA2000_6_21_2015_16_11_8.n2klog.csv');
    expect([garmin.messages.length, garmin.skips]).toEqual([2238, []]);
    expect(trace.frames[0].timeMs).toBeCloseTo(Date.parse('2015-06-21T18:11:07.246Z') + 48.6, 2);
    // The first and last rows have the timer at 24931648 and 24998763.
    const startMs = Date.parse('2015-06-21T16:11:14Z');
    expect([garmin.messages[0].timeMs, garmin.messages.at(-1)!.timeMs]).toEqual([startMs, startMs + 67_115]);
    const key = ({ pgn, src, data }: N2kMessage) => `${pgn} ${src} ${toHex(data)}`;
    const traced = new Set(trace.messages.map(key));
    expect(garmin.messages.map(key).filter((message) => !traced.has(message))).toEqual([]);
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

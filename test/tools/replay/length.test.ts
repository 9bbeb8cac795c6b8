import { readdirSync, statSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { loadConfig } from '../../../src/service/config-file.js';
import { checkLog } from '../../../src/tools/check/check-log.js';
import { CueSheet } from '../../../src/tools/replay/cue-sheet.js';
import { feedCues } from '../../../src/tools/replay/log-cues.js';
import type { Selection } from '../../../src/tools/replay/selection.js';
import { capturePath, captures, describeWith } from '../../support/needs.js';

/** When the last frame is due in a replay of the whole log, and in one of each window; null where none is sent. */
async function lengthsMs(path: string, ...windows: Selection[]) {
  const windowed = windows.map((window) => new CueSheet({ speed: 1, ...window }));
  const sheet = new (class extends CueSheet {
    override add(...record: Parameters<CueSheet['add']>) {
      super.add(...record);
      for (const other of windowed) other.add(...record);
    }
  })({ speed: 1 });
  let lengthMs = NaN;
  const log = {
    path,
    loop: false,
    config: await loadConfig(undefined),
    signal: new AbortController().signal,
  };
  const summary = vi.spyOn(console, 'error').mockImplementation(() => {});
  await feedCues(log, sheet, async (cues) => void (lengthMs = cues.at(-1)!.offsetMs)).finally(() =>
    summary.mockRestore(),
  );
  return [lengthMs, ...windowed.map((other) => (other.endPass(), other.take().at(-1)?.offsetMs ?? null))];
}

const filesIn = (directory: string) =>
  readdirSync(capturePath(directory), { recursive: true })
    .map((name) => `${directory}/${name}`)
    .filter((name) => statSync(capturePath(name)).isFile());

describeWith([captures], "the length of a log's time", () => {
  const UNTIMED = /candumpSample[12]|candump-req/;
  const names = [...filesIn('bus'), ...filesIn('further').filter((name) => /\.(DAT|csv|trc)$/.test(name))];

  it.each(names)('is the same for replay, check and the time window: %s', async (name) => {
    const path = capturePath(name);
    const { durationSeconds } = await checkLog(path);
    if (UNTIMED.test(name)) return expect(durationSeconds).toBeNull();
    const checkedMs = durationSeconds! * 1000;
    // The report rounds to the millisecond.
    const same = expect.toSatisfy((ms: number) => Math.abs(ms - checkedMs) <= 0.501);
    expect(await lengthsMs(path, { toMs: checkedMs + 1 }, { fromMs: checkedMs + 1 })).toEqual([
      same,
      same,
      null,
    ]);
  });

  it.each([
    // From 19:57:02.364 to 19:57:20.255, among lines that are seconds late.
    ['bus/canboat/dirona-actisense-serial.raw', 17_891],
    ['../cases/bus/late-stamp.raw', 100],
  ])('of %s is %d ms', async (name, lengthMs) => {
    expect(await lengthsMs(capturePath(name))).toEqual([lengthMs]);
  });
});

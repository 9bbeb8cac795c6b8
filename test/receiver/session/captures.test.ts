import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { capturePath, captures, describeWith } from '../../support/needs.js';
import { serial, sessionHarness, USUAL_NEEDS } from './harness.js';

describeWith([captures], 'a real receiver that cannot hear us', () => {
  // The Crescent recording has a bare `$>` between two frames.
  it.each(['cres_20080526.bin', 'hemi.log'])('%s holds the baud rate, and is taken for no answer', (name) => {
    const bytes = readFileSync(capturePath(`receiver/hemisphere/${name}`));
    const { session, clock, feed, bauds, takeCommands } = sessionHarness(
      { needs: USUAL_NEEDS },
      { write() {} },
    );
    session.linkUp(serial(null), 0);
    for (let at = 0; at < bytes.length; at += 90) {
      feed(bytes.subarray(at, at + 90));
      clock.runFor(100);
    }
    expect([session.status().phase, bauds]).toEqual(['unanswered', []]);
    expect(takeCommands().join()).not.toMatch(/JASC|JBIN/);
  });
});

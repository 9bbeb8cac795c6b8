import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { realKernel, useKernel } from '../../support/kernel/guest.js';
import { describeWith, program } from '../../support/needs.js';
import { eventually, scratchDirectory } from '../../support/program.js';
import { rewritten } from '../../logs/bus/helpers.js';

// It has no times, a short frame, and a message that becomes two frames.
const MESSAGES = ',6,59904,1,255,3,00,ee,00\n,6,130816,35,255,9,01,02,03,04,05,06,07,08,09\n';
const ourCandump = () => rewritten(Buffer.from(MESSAGES), 'candump');

describeWith([program('log2asc', 'can-utils')], 'log2asc', () => {
  it('accepts our candump output', () => {
    const lines = execFileSync('log2asc', ['can0'], { input: ourCandump(), encoding: 'utf8' })
      .trim()
      .split('\n');
    expect(lines.slice(3).map((line) => line.trim().replace(/ +/g, ' '))).toEqual([
      '0.000000 1 18EAFF01x Rx d 3 00 EE 00',
      '0.000000 1 19FF0023x Rx d 8 00 09 01 02 03 04 05 06',
      '0.000000 1 19FF0023x Rx d 8 01 07 08 09 FF FF FF FF',
    ]);
  });
});

describeWith(realKernel, 'canplayer', () => {
  const kernel = useKernel();

  it('plays our candump output', async () => {
    const path = join(scratchDirectory(), 'ours.log');
    writeFileSync(path, ourCandump());
    const bus = await kernel.watchBus();
    await kernel.sh(`canplayer -I ${path} vcan0=can0`);
    await eventually(() =>
      expect(bus.lines().map((line) => line.split(' ').at(-1))).toEqual([
        '18EAFF01#00EE00',
        '19FF0023#0009010203040506',
        '19FF0023#01070809FFFFFFFF',
      ]),
    );
  });
});

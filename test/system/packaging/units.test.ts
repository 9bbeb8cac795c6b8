import { spawnSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { describeWith, program } from '../../support/needs.js';
import { scratchDirectory } from '../../support/program.js';

const analyze = (...args: string[]) => spawnSync('systemd-analyze', args, { encoding: 'utf8' });

describeWith([program('systemd-analyze', 'systemd'), program('tc', 'iproute2')], 'the systemd units', () => {
  it.each([
    ['gnss2n2k.service', 'gnss2n2k.service'],
    ['gnss2n2k-can@.service', 'gnss2n2k-can@can0.service'],
  ])('%s passes systemd-analyze verify without a remark', (file, instance) => {
    const path = join(scratchDirectory(), instance);
    copyFileSync(join('packaging', file), path);
    const { status, stderr } = analyze('verify', path);
    // It also remarks on the machine's own units.
    expect(stderr).not.toContain('gnss2n2k');
    expect(status).toBe(0);
  });

  it("the bridge's exposure is at most 2.5 on systemd's scale of 10", () => {
    const { status, stdout } = analyze(
      'security',
      '--offline=true',
      '--threshold=25',
      resolve('packaging/gnss2n2k.service'),
    );
    expect(status, stdout).toBe(0);
  });
});

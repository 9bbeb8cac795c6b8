import { join, resolve } from 'node:path';
import type { Guest } from '../../support/kernel/guest.js';
import { program } from '../../support/needs.js';
import { eventually } from '../../support/program.js';

export const systemd = program('systemd-analyze', 'systemd');

/** Starts a real systemd in the guest, which knows our units and has started none of them. */
export async function startSystemd(guest: Guest, config = '') {
  await guest.sh('rm -rf /run/test /run/systemd');
  const script = join(import.meta.dirname, 'start-systemd.sh');
  const namespaces = ['--mount-proc', '--pid', '--kill-child'];
  const { output } = guest.start(['unshare', ...namespaces, script, process.execPath, resolve('.'), config]);
  const log = () => guest.sh('cat /run/test/log 2>/dev/null || true');
  const systemctl = (args: string) =>
    guest
      .sh(`nsenter --target "$(pgrep --newest --exact systemd)" --mount --pid systemctl ${args}`)
      .catch(async (error) => Promise.reject(new Error(`${error.message}${output.stderr}${await log()}`)));
  await eventually(() => systemctl('is-active basic.target'));
  return { systemctl, log };
}

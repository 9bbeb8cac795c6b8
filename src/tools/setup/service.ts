import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { readInterfaceState } from '../../links/socketcan/interface.js';
import { readCanSettings } from '../../links/socketcan/settings.js';
import { askTool } from '../../links/system-tool.js';
import { UserError } from '../../support/errors.js';
import { replaceFile } from './replace-file.js';

/** The unit names it. */
export const SERVICE_CONFIG = '/etc/gnss2n2k.toml';

const BRIDGE_UNIT = 'gnss2n2k.service';
const CAN_UNIT = 'gnss2n2k-can@.service';
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const systemctl = (...args: string[]): { status: number | null; stdout: string; stderr: string } =>
  spawnSync('systemctl', args, { encoding: 'utf8' });

function order(...args: string[]): void {
  const { status, stderr } = systemctl(...args);
  if (status !== 0) throw new UserError(`"systemctl ${args.join(' ')}" failed: ${stderr.trim()}`);
}

/** The bridge under systemd. */
export class Service {
  private isPaused = false;

  /** `packaging` holds the units, which an installation by npm has not put in place. */
  constructor(private readonly packaging: URL) {
    const alternative = 'To write a configuration only, add --config FILE.';
    if (!existsSync('/run/systemd/system'))
      throw new UserError(
        `This computer does not run systemd, so there is no service to start. ${alternative}`,
      );
    if (process.getuid?.() !== 0)
      throw new UserError(`Setting the service up needs root. Run: sudo gnss2n2k setup\n${alternative}`);
  }

  get isRunning(): boolean {
    return systemctl('is-active', BRIDGE_UNIT).status === 0;
  }

  /** It has ended, and will not be started again. */
  get hasFailed(): boolean {
    return systemctl('is-failed', BRIDGE_UNIT).status === 0;
  }

  /** Frees the bridge's ports. However set-up then ends, even with its terminal lost, the bridge comes back. */
  pause(): void {
    this.isPaused = true;
    process.once('exit', () => this.isPaused && systemctl('start', BRIDGE_UNIT));
    for (const signal of ENDING_SIGNALS) process.once(signal, () => process.exit(1));
    order('stop', BRIDGE_UNIT);
  }

  /** Starts it anew, now and at each boot. */
  async start(canInterface: string | null): Promise<void> {
    await this.installUnits();
    if (canInterface !== null) await bringUp(canInterface);
    order('enable', BRIDGE_UNIT);
    order('restart', BRIDGE_UNIT);
    this.isPaused = false;
  }

  private async installUnits(): Promise<void> {
    for (const unit of [BRIDGE_UNIT, CAN_UNIT].filter((name) => systemctl('cat', name).status !== 0)) {
      await replaceFile(`/etc/systemd/system/${unit}`, await readFile(new URL(unit, this.packaging)));
      order('daemon-reload');
    }
  }
}

async function bringUp(name: string): Promise<void> {
  const { kind } = readInterfaceState(name);
  if ((await readCanSettings(name))?.controller === null) {
    // A virtual interface has no bit rate, and is made by whoever wants it.
    if (kind === 'down') await askTool('ip', ['link', 'set', name, 'up']);
    return;
  }
  const unit = CAN_UNIT.replace('@', `@${name.replaceAll('-', '\\x2d')}`);
  order('enable', unit);
  // The unit would wait long for one that is absent.
  if (kind !== 'absent') order('restart', unit);
}

// These are loaded together. Each further `import()` would cut the modules that `run` and `convert` need into more files.
import type { Command } from 'commander';
import { register as check } from './commands/check.js';
import { register as demo } from './commands/demo.js';
import { register as doctor } from './commands/doctor.js';
import { register as monitor } from './commands/monitor.js';
import { register as replay } from './commands/replay.js';
import { register as send } from './commands/send.js';
import { register as setup } from './commands/setup.js';
import { register as simulate } from './commands/simulate.js';

export function register(program: Command): void {
  for (const add of [setup, doctor, demo, replay, check, monitor, send, simulate]) add(program);
}

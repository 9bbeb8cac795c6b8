import { main, type Register } from '../main.js';

const SUBCOMMANDS = new Map<string, () => Promise<{ register: Register }>>([
  ['setup', () => import('../commands/setup.js')],
  ['run', () => import('../commands/run.js')],
  ['demo', () => import('../commands/demo.js')],
  ['convert', () => import('../commands/convert.js')],
  ['decode', () => import('../commands/decode.js')],
  ['replay', () => import('../commands/replay.js')],
  ['check', () => import('../commands/check.js')],
  ['monitor', () => import('../commands/monitor.js')],
  ['send', () => import('../commands/send.js')],
  ['settings', () => import('../commands/settings.js')],
  ['simulate', () => import('../commands/simulate.js')],
  ['doctor', () => import('../commands/doctor.js')],
]);

const asked = SUBCOMMANDS.get(process.argv[2] ?? '');
const loaders = asked === undefined ? [...SUBCOMMANDS.values()] : [asked];

void main(await Promise.all(loaders.map(async (load) => (await load()).register)));

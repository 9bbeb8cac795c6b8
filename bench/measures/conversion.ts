import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { compiled, describeTiming, PROGRAM, race, type Result, timesFaster, workPath } from '../harness.js';
import { receiverLog } from '../workload.js';

const NODE = process.execPath;
const HOURS = 3;

export function measureConversion(): Result[] {
  if (!existsSync('bench/peers/node_modules')) {
    execFileSync('npm', ['ci', '--ignore-scripts'], { cwd: 'bench/peers', stdio: ['ignore', 2, 2] });
  }
  const log = receiverLog(HOURS);
  const { ours, signalK, gpsdecode } = race(
    {
      ours: [NODE, PROGRAM, 'convert', log],
      signalK: [NODE, compiled('bench/peers/signalk-chain.ts'), log],
      gpsdecode: ['gpsdecode'],
    },
    log,
    5,
  );
  return [
    { measure: `convert, ${HOURS} hours`, figure: describeTiming(ours) },
    { measure: '  Signal K chain', figure: describeTiming(signalK) },
    { measure: '  gpsdecode', figure: describeTiming(gpsdecode) },
    timesFaster('  speed against the Signal K chain', ours, signalK, 6),
    timesFaster('  speed against gpsdecode', ours, gpsdecode, 1.6),
  ];
}

export function measureScaling(): Result[] {
  const command = (hours: number): string[] => [NODE, PROGRAM, 'convert', receiverLog(hours)];
  const { short, long } = race({ short: command(HOURS), long: command(10 * HOURS) }, '/dev/null', 3);
  const ratio = long.seconds / short.seconds;
  const growthMib = long.peakMib - short.peakMib;
  return [
    { measure: `convert, ${10 * HOURS} hours`, figure: describeTiming(long) },
    { measure: '  time', figure: `${ratio.toFixed(1)} times`, target: 'at most 10.5', isMet: ratio <= 10.5 },
    {
      measure: '  memory',
      figure: `${growthMib.toFixed(0)} MiB more`,
      target: 'within 10 %',
      isMet: growthMib <= short.peakMib / 10,
    },
  ];
}

export function measureBusLog(): Result[] {
  const log = workPath('voyage.candump');
  execFileSync(NODE, [PROGRAM, 'convert', receiverLog(HOURS), '-o', log], { stdio: 'ignore' });
  const { ours, canboatjs } = race(
    {
      ours: [NODE, PROGRAM, 'convert', log, '--format', 'canboat'],
      canboatjs: [NODE, compiled('bench/peers/canboatjs-chain.ts'), log],
    },
    log,
    5,
  );
  return [
    { measure: 'convert, candump to canboat', figure: describeTiming(ours) },
    { measure: '  canboatjs', figure: describeTiming(canboatjs) },
    timesFaster('  speed against canboatjs', ours, canboatjs, 3),
  ];
}

import { execFileSync } from 'node:child_process';
import { describeTiming, PROGRAM, race, type Result, timesFaster, workPath } from '../harness.js';
import { receiverLog } from '../workload.js';

const NODE = process.execPath;
const HOURS = 3;
const ANALYZER_JS = 'node_modules/@canboat/canboatjs/dist/bin/analyzerjs.js';

export function measureDecode(): Result[] {
  // Whole messages, which analyzerjs reads faster than frames.
  const log = workPath('voyage.raw');
  execFileSync(NODE, [PROGRAM, 'convert', receiverLog(HOURS), '--format', 'canboat', '-o', log], {
    stdio: 'ignore',
  });
  const { ours, analyzerJs } = race(
    { ours: [NODE, PROGRAM, 'decode', '-'], analyzerJs: [NODE, ANALYZER_JS] },
    log,
    5,
  );
  return [
    { measure: `decode, ${HOURS} hours of bus traffic`, figure: describeTiming(ours) },
    { measure: '  analyzerjs', figure: describeTiming(analyzerJs) },
    timesFaster('  speed against analyzerjs', ours, analyzerJs, 3),
  ];
}

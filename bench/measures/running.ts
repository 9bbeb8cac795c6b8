import { setTimeout as sleep } from 'node:timers/promises';
import { median, PROGRAM, type Result, workPath } from '../harness.js';
import { cpuSeconds, residentMib, type Running, start } from '../live.js';

const NODE = process.execPath;
const BARE_NODE = ['-e', 'console.log("started"); setTimeout(() => {}, 1e6)'];
const WARM_UP_MS = 60_000;
const MEASURED_MS = 60_000;

/** Gives `work` the arguments that run the bridge on a serial port with the simulated receiver behind it. */
export async function withReceiver<T>(work: (runArguments: string[]) => Promise<T>): Promise<T> {
  const [near, far] = [workPath('near'), workPath('far')];
  const cable = start('socat', ['-d', '-d', `pty,rawer,link=${near}`, `pty,rawer,link=${far}`]);
  await cable.shows(/starting data transfer/);
  const receiver = start(NODE, [PROGRAM, 'simulate', '--device', `${far}@115200`]);
  try {
    await sleep(1000);
    return await work([PROGRAM, 'run', '--receiver', `${near}@115200`, '--state-dir', workPath('state')]);
  } finally {
    await receiver.stop();
    await cable.stop();
  }
}

export async function using<T>(running: Running, work: (running: Running) => Promise<T>): Promise<T> {
  try {
    return await work(running);
  } finally {
    await running.stop();
  }
}

export function measureRunning(): Promise<Result[]> {
  return withReceiver(async (run) => {
    const bareMib = await using(start(NODE, BARE_NODE), (bare) =>
      bare.shows(/started/).then(() => residentMib(bare)),
    );
    return using(start(NODE, [...run, '--bus', 'file:/dev/null']), async (bridge) => {
      await bridge.shows(/heading: Sending/);
      await sleep(WARM_UP_MS);
      const before = cpuSeconds(bridge);
      await sleep(MEASURED_MS);
      const percent = (100_000 * (cpuSeconds(bridge) - before)) / MEASURED_MS;
      const overMib = residentMib(bridge) - bareMib;
      return [
        {
          measure: 'run: share of a core',
          figure: `${percent.toFixed(1)} %`,
          target: 'under 2 %',
          isMet: percent < 2,
        },
        {
          measure: 'run: resident memory',
          figure: `${overMib.toFixed(0)} MiB over Node's ${bareMib.toFixed(0)}`,
          target: 'within 30 MiB',
          isMet: overMib <= 30,
        },
      ];
    });
  });
}

function msUntil(args: readonly string[], pattern: RegExp): Promise<number> {
  const startMs = performance.now();
  return using(start(NODE, args), (running) =>
    running.shows(pattern).then(() => performance.now() - startMs),
  );
}

export function measureStart(): Promise<Result[]> {
  return withReceiver(async (run) => {
    const bare: number[] = [];
    const ours: number[] = [];
    for (let round = 0; round < 15; round++) {
      bare.push(await msUntil(BARE_NODE, /started/));
      ours.push(await msUntil([...run, '--bus', '-'], /18EEFF/));
    }
    const laterMs = median(ours) - median(bare);
    const figure = `${laterMs.toFixed(0)} ms after Node's ${median(bare).toFixed(0)}`;
    return [{ measure: 'start to first claim', figure, target: 'within 150 ms', isMet: laterMs <= 150 }];
  });
}

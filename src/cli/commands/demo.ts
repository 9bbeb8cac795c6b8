import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { monotonicMs } from '../../clock/real-time.js';
import { DEFAULT_CONFIG } from '../../config/config.js';
import { openSimulatedReceiver, SimulatedNetwork } from '../../sim/links.js';
import { FRESH_STATE } from '../../state/saved-state.js';
import { formatTable } from '../../text.js';
import { examples, numberBetween } from '../arguments.js';
import { Installer } from '../demo/installer.js';
import { plotterScreen } from '../demo/plotter-screen.js';
import { createLog } from '../log.js';
import { serve } from '../serve.js';
import { stopSignal } from '../stop-signal.js';

interface DemoOptions {
  readonly duration?: number;
}

export function register(program: Command): void {
  program
    .command('demo')
    .description('Show a simulated receiver, the bridge and a simulated plotter at work; needs no hardware')
    .option('--duration <SECONDS>', 'stop after this long (default: at Ctrl-C)', numberBetween(0, 86_400))
    .addHelpText('after', examples('demo', 'demo --duration 15'))
    .action(demo);
}

async function demo({ duration }: DemoOptions): Promise<void> {
  const timeUp = duration === undefined ? [] : [sleep(duration * 1000, undefined, { ref: false })];
  const stopped = Promise.race([stopSignal(), ...timeUp]);
  const network = new SimulatedNetwork();
  const installer = new Installer(network.plotter);

  function draw(): void {
    const nowMs = monotonicMs();
    installer.act(nowMs);
    const changes = installer.changes.map((row) => ['From the plotter:', ...row]);
    console.log([...plotterScreen(network.plotter, nowMs), ...formatTable(changes), ''].join('\n'));
  }

  await serve(
    {
      setup: { config: DEFAULT_CONFIG, state: FRESH_STATE, hostNumber: 1, seed: 1 },
      openBus: (events) => Promise.resolve(network.open(events)),
      openReceiver: (events) => Promise.resolve(openSimulatedReceiver(events)),
      saveState: () => undefined,
      notify: createLog(),
    },
    async () => {
      const timer = setInterval(draw, 1000);
      await stopped;
      clearInterval(timer);
    },
  );
}

import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { monotonicMs } from '../../links/host-clock.js';
import { DEFAULT_CONFIG } from '../../bridge/config/config.js';
import { openSimulatedReceiver, SimulatedNetwork } from '../../sim/links.js';
import { FRESH_STATE } from '../../bridge/state/saved-state.js';
import { formatTable } from '../../support/text.js';
import { examples, numberBetween } from '../arguments.js';
import { Installer } from '../demo/installer.js';
import { plotterScreen } from '../demo/plotter-screen.js';
import { createLog } from '../../service/log.js';
import { serve } from '../serve.js';
import { stopSignal } from '../stop-signal.js';

const USUAL_PORT = '8080';
const HOME = '\x1b[H';
const CLEAR_LINE = '\x1b[K';
const CLEAR_BELOW = '\x1b[J';

interface DemoOptions {
  readonly duration?: number;
  readonly web?: string;
}

export function register(program: Command): void {
  program
    .command('demo')
    .description('Show a simulated receiver, the bridge and a simulated plotter at work; needs no hardware')
    .option('--duration <SECONDS>', 'stop after this long (default: at Ctrl-C)', numberBetween(0, 86_400))
    .option('--web <[HOST:]PORT>', `where to serve the web page (default: ${USUAL_PORT}, or a free port)`)
    .addHelpText('after', examples('demo', 'demo --duration 15'))
    .action(demo);
}

async function demo({ duration, web }: DemoOptions): Promise<void> {
  const timeUp = duration === undefined ? [] : [sleep(duration * 1000, undefined, { ref: false })];
  const stopped = Promise.race([stopSignal(), ...timeUp]);
  const network = new SimulatedNetwork();
  const installer = new Installer(network.plotter);

  const { isTTY } = process.stdout;
  const log = createLog();

  function draw(link: string | null): void {
    const nowMs = monotonicMs();
    installer.act(nowMs);
    const lines = [
      `Web page  ${link ?? 'waiting for its port'}`,
      ...plotterScreen(network.plotter.source(nowMs)),
      '',
      ...formatTable(installer.changes.map((row) => ['From the plotter:', ...row])),
      'Ctrl-C stops the demo.',
    ];
    process.stdout.write(
      isTTY
        ? `${HOME}${lines.join(`${CLEAR_LINE}\n`)}${CLEAR_LINE}\n${CLEAR_BELOW}`
        : `${lines.join('\n')}\n\n`,
    );
  }

  await serve(
    {
      setup: {
        config: { ...DEFAULT_CONFIG, web: web ?? USUAL_PORT },
        state: FRESH_STATE,
        hostNumber: 1,
        seed: 1,
        hasFalsePositions: true,
      },
      openBus: (events) => Promise.resolve(network.open(events)),
      openReceiver: (events) => Promise.resolve(openSimulatedReceiver(events)),
      saveState: () => undefined,
      // On a terminal the screen is redrawn in place, and shows all that the log would.
      notify: (notice) => (isTTY && notice.level === 'info' ? undefined : log(notice)),
      anyPortWillDo: web === undefined,
    },
    async (_live, page) => {
      const timer = setInterval(() => draw(page?.link ?? null), isTTY ? 250 : 1000);
      await stopped;
      clearInterval(timer);
    },
  );
}

import type { Command } from 'commander';
import { examine } from '../../tools/doctor/examine.js';
import { hasFailure } from '../../tools/doctor/finding.js';
import { formatReport } from '../../tools/doctor/report.js';
import { BUS_FORMS, RECEIVER_FORMS } from '../../links/spec.js';
import { isConfiguredOn, OUTPUTS } from '../../translate/output/outputs.js';
import { parseWebAddress } from '../../web/address.js';
import { examples, numberBetween } from '../arguments.js';
import { loadConfig } from '../../service/config-file.js';

interface Options {
  readonly receiver?: string;
  readonly bus?: string;
  readonly config?: string;
  readonly listen: number;
  readonly listenOnly?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  program
    .command('doctor')
    .summary('Check an installation, and give the cure for each fault')
    .description(
      'Checks the receiver and the bus that are named, or surveys the machine, and gives the cure for each fault. It only listens, except that it asks through a gateway who is on the bus. Exits with 1 when a check fails; warnings do not count.',
    )
    .option('--receiver <SRC>', RECEIVER_FORMS)
    .option('--bus <BUS>', BUS_FORMS)
    .option('--config <FILE>', 'check this configuration, and the receiver and bus that it names')
    .option('--listen <SECONDS>', 'how long to listen', numberBetween(0.1, 600), 3)
    .option('--listen-only', 'send nothing through a gateway, which leaves its sending untested')
    .option('--json', 'print the findings as JSON')
    .addHelpText(
      'after',
      examples(
        'doctor',
        'doctor --receiver /dev/ttyUSB0 --bus can0',
        'doctor --config /etc/gnss2n2k.toml --json',
      ),
    )
    .action(doctor);
}

async function doctor(options: Options): Promise<void> {
  const config = await loadConfig(options.config);
  // An address that `run` would stop at must not pass here.
  if (config.web !== null) parseWebAddress(config.web);
  const findings = await examine({
    receiver: options.receiver ?? config.receiver,
    bus: options.bus ?? config.bus,
    outputs: OUTPUTS.filter((output) => isConfiguredOn(output, config.output)),
    listenMs: options.listen * 1000,
    listenOnly: options.listenOnly,
  });
  const ok = !hasFailure(findings);
  process.stdout.write(
    options.json ? `${JSON.stringify({ ok, findings }, null, 2)}\n` : formatReport(findings),
  );
  if (!ok) process.exitCode = 1;
}
